#include "numeric/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace bnnw::internal {

double sum(VectorView values) { return std::accumulate(values.begin(), values.end(), 0.0); }

double mean(VectorView values) { return sum(values) / static_cast<double>(values.size()); }

double standardDeviation(VectorView values) {
  if (values.size() < 2) return 0;
  // Measuring from the first value makes the spread of equal values exactly zero.
  double offset = 0;
  for (const double value : values) offset += value - values[0];
  offset /= static_cast<double>(values.size());
  double squares = 0;
  for (const double value : values) squares += square(value - values[0] - offset);
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

std::pair<double, double> rangeOf(VectorView values) {
  // The second lane holds the negatives, so that one minimum serves for both.
  Double2 least = splat(HUGE_VAL);
  for (const double value : values) {
    const Double2 both{value, -value};
    least = both < least ? both : least;
  }
  return {double{least[0]}, -least[1]};
}

double sortedQuantile(VectorView ascending, double probability) {
  const double position =
      std::clamp(probability, 0.0, 1.0) * static_cast<double>(ascending.size() - 1);
  const auto below = static_cast<Size>(position);
  const Size above = std::min(below + 1, ascending.size() - 1);
  return ascending[below] +
         (position - static_cast<double>(below)) * (ascending[above] - ascending[below]);
}

double effectiveSize(VectorView weights) {
  const double squares = dot(weights.data(), weights);
  return squares > 0 ? square(sum(weights)) / squares : 0;
}

std::vector<HistogramBin> histogram(VectorView values, double from, double to, Size bins) {
  const double width = (to - from) / static_cast<double>(bins);
  std::vector<HistogramBin> counted(bins);
  for (Size k = 0; k < bins; ++k) {
    counted[k].from = from + width * static_cast<double>(k);
    counted[k].to = from + width * static_cast<double>(k + 1);
  }
  for (const double value : values) {
    const double position = width > 0 ? (value - from) / width : 0;
    ++counted[static_cast<Size>(std::clamp(position, 0.0, static_cast<double>(bins - 1)))].count;
  }
  return counted;
}

Rows allRows(Size count) {
  Rows rows(count);
  std::iota(rows.begin(), rows.end(), 0U);
  return rows;
}

double normalDensity(double x) {
  return std::exp(-x * x / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

double normalProbability(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

double normalQuantile(double probability) {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  // The log of the distribution function is concave, so Newton's method cannot diverge.
  double x = -std::sqrt(-2 * std::log(2 * probability));
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double below = normalProbability(x);
    const double step = std::log(below / probability) * below / normalDensity(x);
    x -= step;
    if (std::abs(step) < 1e-13) break;
  }
  return x;
}

double chiSquareTail(double value, Size degrees) {
  if (!(value > 0)) return 1;
  if (std::isinf(value)) return 0;
  // Each two more degrees add one term of a Poisson series.
  const bool isOdd = degrees % 2 == 1;
  double tail = isOdd ? 2 * normalProbability(-std::sqrt(value)) : 0;
  for (Size twice = isOdd ? 1 : 0; twice < degrees; twice += 2) {
    const double power = static_cast<double>(twice) / 2;
    tail += std::exp(power * std::log(value / 2) - value / 2) / std::tgamma(power + 1);
  }
  return std::min(tail, 1.0);
}

double studentFactor(double probability, double degrees) {
  const double z2 = square(normalQuantile(probability));
  const double first = (z2 + 1) / 4;
  const double second = ((5 * z2 + 16) * z2 + 3) / 96;
  const double third = (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384;
  return 1 + (first + (second + third / degrees) / degrees) / degrees;
}

Scaling Scaling::of(VectorView values) {
  constexpr Size maxRows = 2048;
  const Size step = (values.size() / maxRows) | 1U;
  Vector sample;
  for (Size i = 0; i < values.size(); i += step) {
    if (!std::isnan(values[i])) sample.push_back(values[i]);
  }
  Scaling scaling{0, 0};
  if (!sample.empty()) {
    sample = sorted(sample);
    const Size trimmed = (sample.size() + 98) / 200;
    const double low = sample[trimmed];
    const double high = sample[sample.size() - 1 - trimmed];
    for (double& value : sample) value = std::clamp(value, low, high);
    // A power of two changes no digit, and keeps the squares of tiny values from vanishing.
    const int exponent = low == high ? 0 : std::ilogb(high - low);
    // In two steps, as the inverse of a subnormal range is too large to hold.
    const double first = std::ldexp(1.0, -exponent / 2);
    const double second = std::ldexp(1.0, exponent / 2 - exponent);
    for (double& value : sample) value = value * first * second;
    scaling = {low == high ? low : std::ldexp(mean(sample), exponent),
               std::ldexp(standardDeviation(sample), exponent)};
  }
  if (scaling.spread > 0) return scaling;
  // Nearly every value is the same, as in the indicator of a rare category.
  double farthest = 0;
  for (const double value : values)
    farthest = std::fmax(farthest, std::abs(value - scaling.centre));
  double squares = 0;
  for (const double value : values) {
    if (!std::isnan(value) && farthest > 0) squares += square((value - scaling.centre) / farthest);
  }
  const double spread = farthest * std::sqrt(squares / static_cast<double>(values.size()));
  scaling.spread = spread > 0 ? spread : 1;
  return scaling;
}

Matrix standardisedInTurn(std::vector<Vector> functions, VectorView counts, double tolerance) {
  const double total = sum(counts);
  const auto average = [&](const double* left, const double* right) {
    double weighted = 0;
    for (Size i = 0; i < counts.size(); ++i) weighted += counts[i] * left[i] * right[i];
    return weighted / total;
  };
  const auto remove = [&](Vector& function, const double* unit) {
    const double part = average(function.data(), unit);
    for (Size i = 0; i < counts.size(); ++i) function[i] -= part * unit[i];
  };
  const Vector ones(counts.size(), 1);
  Matrix kept(0, counts.size());
  kept.values.reserve(functions.size() * counts.size());
  for (Vector& given : functions) {
    Vector function = std::move(given);
    remove(function, ones.data());
    const double variance = average(function.data(), function.data());
    for (Size k = 0; k < kept.rows; ++k) remove(function, kept[k]);
    const double left = average(function.data(), function.data());
    if (!(left > square(tolerance) * variance + 1e-20)) continue;
    for (const double value : function) kept.values.push_back(value / std::sqrt(left));
    ++kept.rows;
  }
  return kept;
}

}  // namespace bnnw::internal
