#pragma once

#include <vector>

#include "data/folds.hpp"
#include "data/target.hpp"

namespace bnnw::internal {

/// As `networkWeights`, for a discrete treatment, from boosted propensity scores.
std::vector<float> propensityWeights(const Dataset& data, const Target& target, const Split& split,
                                     Random& random);

}  // namespace bnnw::internal
