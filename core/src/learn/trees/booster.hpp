#pragma once

#include <functional>
#include <vector>

#include "bnnw/options.hpp"
#include "learn/trees/tree.hpp"

namespace bnnw::internal {

enum class Objective { Squared, Logistic };

/// Rows to learn from or to check on. Each frame has one column.
struct BoostingSet {
  BinnedRows features;
  Frame labels;
  Frame weights;
  /// What the trees add to: a prediction, or log odds.
  Frame scores;
};

/// Training rows in random blocks, which take turns to grow a few trees. A block is read when its
/// turn first comes.
struct TrainingBlocks {
  Size count = 1;
  std::function<BoostingSet(Size block)> read;
};

/// Gradient boosting. With rows in `heldOut` and some patience, it returns the trees up to the one
/// with the least held-out loss, which may be none.
std::vector<Tree> boost(const TrainingBlocks& training, BoostingSet heldOut, Objective objective,
                        const BoostingTuning& tuning);

inline std::vector<Tree> boost(const BoostingSet& training, BoostingSet heldOut,
                               Objective objective, const BoostingTuning& tuning) {
  return boost({1, [&](Size /*block*/) { return training; }}, std::move(heldOut), objective,
               tuning);
}

}  // namespace bnnw::internal
