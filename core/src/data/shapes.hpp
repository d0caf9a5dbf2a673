#pragma once

#include "data/covariates.hpp"

namespace bnnw::internal {

/// Smooth functions of one covariate, as a row of values by bin for each. They are standardised,
/// uncorrelated with each other and with the covariate itself, and go from simple to wavy.
Matrix smoothShapes(const float* values, const BinnedColumn& column);

}  // namespace bnnw::internal
