#pragma once

#include "results/estimates.hpp"

namespace bnnw::internal {

/// Describes a survey's strata. For a trial it tests the randomisation, and says what the
/// covariates gained.
void describeDesign(const Estimates& mean, Result& result);

}  // namespace bnnw::internal
