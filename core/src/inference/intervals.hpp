#pragma once

#include <cmath>
#include <optional>

#include "bnnw/result.hpp"
#include "inference/functionals.hpp"

namespace bnnw::internal {

/// The percentile interval, or the normal one from an influence function.
Interval intervalOf(const Statistic& statistic, double confidence);

struct Inference : Interval {
  std::optional<double> bandLower{};
  std::optional<double> bandUpper{};
  /// Of the test that it is zero: one less the confidence at which its interval reaches zero.
  std::optional<double> pValue{};
};

/// What a statistic cannot leave.
struct Range {
  double lowest = -HUGE_VAL;
  double highest = HUGE_VAL;
};

/// The interval and p-value of each member of a family, and a band that holds for all of them at
/// once.
std::vector<Inference> infer(const Statistics& family, double confidence, Range range = {});

/// The p-value of Wald's test that all of `family` are zero. Empty if the draws are too few to tell
/// their covariance.
std::optional<double> testAllZero(const std::vector<Statistic>& family);

/// Raises the p-values of a family so that the chance of any false finding stays within each level
/// (Romano and Wolf's step-down).
Vector adjustPValues(const Statistics& family, VectorView pValues);

/// The multiple of their standard deviations within which all of `family` stay at once, in the
/// share `confidence` of draws.
double simultaneousMultiple(const Statistics& family, double confidence);

}  // namespace bnnw::internal
