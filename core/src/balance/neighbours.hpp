#pragma once

#include "data/dataset.hpp"

namespace bnnw::internal {

/// For each row, the mean of `values` over its few nearest rows that have an outcome and are of
/// other units. `points` has a column for each coordinate.
std::vector<float> meansOfNeighbours(const Dataset& data, const Frame& points,
                                     const std::vector<float>& values);

/// The covariates' most important columns, each scaled by the root of its importance. All count
/// equally if that is empty.
Frame weightedCoordinates(const Dataset& data, Vector importance);

}  // namespace bnnw::internal
