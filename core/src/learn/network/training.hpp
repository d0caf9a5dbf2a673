#pragma once

#include <vector>

#include "data/folds.hpp"
#include "data/target.hpp"

namespace bnnw::internal {

/// Trains a network for the stabilised weight, dF(t) / dF(t | x), on `split.training`, and gives
/// it for each row of `split.heldOut`.
std::vector<float> networkWeights(const Dataset& data, const Target& target, const Split& split,
                                  Random& random);

}  // namespace bnnw::internal
