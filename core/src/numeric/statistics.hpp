#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "bnnw/result.hpp"
#include "numeric/linear.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {

constexpr double square(double value) { return value * value; }

double sum(VectorView values);
double mean(VectorView values);
/// With the divisor n - 1; 0 for fewer than two values.
double standardDeviation(VectorView values);
/// The lowest and the highest value. Ignores NaN.
std::pair<double, double> rangeOf(VectorView values);
/// Interpolates between order statistics, as R's default does.
double sortedQuantile(VectorView ascending, double probability);
/// Kish's effective sample size.
double effectiveSize(VectorView weights);
/// Equal bins from `from` to `to`. Values outside go to the end bins.
std::vector<HistogramBin> histogram(VectorView values, double from, double to, Size bins);
/// 0, 1, ..., count - 1.
Rows allRows(Size count);

template <typename Values>
auto gather(const Values& values, RowsView rows) {
  std::vector<typename Values::value_type> picked(rows.size());
  for (Size i = 0; i < rows.size(); ++i) picked[i] = values[rows[i]];
  return picked;
}

/// With zeros after them, for the SIMD kernels.
template <typename Number>
std::vector<Number> gatherPadded(const Number* values, RowsView rows) {
  std::vector<Number> picked(padded(rows.size()));
  for (Size i = 0; i < rows.size(); ++i) picked[i] = values[rows[i]];
  return picked;
}

double normalDensity(double x);
double normalProbability(double x);
double normalQuantile(double probability);
/// The chance that a chi-square variable exceeds `value`.
double chiSquareTail(double value, Size degrees);
/// Student's quantile over the normal one, by Fisher's expansion: within 1% from 4 degrees on.
double studentFactor(double probability, double degrees);

/// Where values sit and how far they spread, little moved by a few wild ones. Ignores NaN.
struct Scaling {
  double centre = 0;
  double spread = 1;

  static Scaling of(VectorView values);
  [[nodiscard]] double operator()(double value) const { return (value - centre) / spread; }
};

/// Leaves a standardised value alone within 4, and lets it grow only slowly beyond. NaN gives 0.
template <typename Number>
Number winsorise(Number value) {
  constexpr Number limit = 4;
  const Number size = std::abs(value);
  if (size <= limit) return value;
  if (std::isnan(value)) return 0;
  return std::copysign(limit + limit * (1 - limit / size), value);
}

inline Float4 winsorise(Float4 value) {
  const Float4 size = value < 0 ? -value : value;
  const Float4 far = 4.0F + 4.0F * (1.0F - 4.0F / size);
  return size <= 4 ? value : (value < 0 ? -far : (value > 0 ? far : Float4{}));
}

/// Centres each function, removes its part in those before, and scales it to variance 1, under the
/// distribution that `counts` give. One with under `tolerance` of its spread left is skipped.
Matrix standardisedInTurn(std::vector<Vector> functions, VectorView counts, double tolerance);

}  // namespace bnnw::internal
