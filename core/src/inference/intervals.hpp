#pragma once

#include <optional>
#include <vector>

#include "bnnw/result.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A quantity under the sample's own weights and under each draw.
struct Statistic {
  double estimate = 0;
  Vector draws;
  /// Set by methods that work from the influence function.
  std::optional<double> standardError{};
};

/// The percentile interval, or the normal one if the standard error is given.
Interval intervalOf(const Statistic& statistic, double confidence);

/// The p-value of Wald's test that all of `family` are zero. Empty if the draws are too few to tell
/// their covariance.
std::optional<double> testAllZero(const std::vector<Statistic>& family);

/// The multiple of their standard deviations within which all of `family` stay at once, in the
/// share `confidence` of draws.
double simultaneousMultiple(const std::vector<const Statistic*>& family, double confidence);

}  // namespace bnnw::internal
