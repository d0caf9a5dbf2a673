#pragma once

#include "data/random.hpp"
#include "learn/regression/problem.hpp"

namespace bnnw::internal {

/// Predictions, or probabilities. Each table has a row for each row asked for, and a column for
/// each slot, or a single one when the problem does not use the treatment.
struct Learned {
  /// From the start alone.
  Frame start;
  /// With the boosted trees added.
  Frame full;
};

/// Fits a start and boosts trees from it, then predicts for `rows`.
Learned learn(const Dataset& data, const Problem& problem, RowsView rows,
              const BoostingTuning& tuning, Random& random);

}  // namespace bnnw::internal
