#pragma once

#include <vector>

#include "data/folds.hpp"

namespace bnnw::internal {

/// For each row of `split.heldOut`, 1 over its chance of having an outcome.
std::vector<float> observationWeights(const Dataset& data, const Split& split, Random& random);

}  // namespace bnnw::internal
