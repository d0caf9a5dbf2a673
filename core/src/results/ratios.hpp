#pragma once

#include <vector>

#include "results/estimates.hpp"

namespace bnnw::internal {

/// For a positive `base`. A limit is empty where it is infinite.
Interval ratioInterval(RatioMeasure measure, const Statistic& own, const Statistic& base,
                       double confidence);

/// Ratios of the mean to that at the reference, and for an outcome of 0s and 1s of the odds.
std::vector<Ratio> ratiosOf(const Estimates& mean);

}  // namespace bnnw::internal
