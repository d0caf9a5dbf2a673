#pragma once

#include "algorithm/steps.hpp"
#include "studies/study.hpp"

namespace bnnw::internal {

/// Writes down the steps of an analysis. The last gives its `Result`.
void describeAlgorithm(const Study& study, Steps& steps);

}  // namespace bnnw::internal
