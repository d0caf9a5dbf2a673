#pragma once

#include <vector>

#include "bnnw/options.hpp"
#include "boosting/tree.hpp"

namespace bnnw::internal {

enum class Objective { Squared, Logistic };

/// Rows to learn from or to check on. Each panel has one column.
struct BoostingSet {
  BinnedRows features;
  Panel targets;
  Panel weights;
  /// What the trees add to: a prediction, or log odds.
  Panel scores;
};

/// Gradient boosting. With rows in `heldOut` and some patience, it returns the trees up to the one
/// with the least held-out loss, which may be none.
std::vector<Tree> boost(BoostingSet training, BoostingSet heldOut, Objective objective,
                        const BoostingTuning& tuning);

}  // namespace bnnw::internal
