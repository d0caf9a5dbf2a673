#include "studies/instrument/ratio_set.hpp"

#include <algorithm>

#include "numeric/statistics.hpp"

namespace bnnw::internal {

Statistic linearRatio(const Statistic& top, const Statistic& bottom) {
  const double value = top.estimate / bottom.estimate;
  return functionOf({&top, &bottom}, [&](VectorView both) {
    return value + (both[0] - value * both[1]) / bottom.estimate;
  });
}

void inferRatio(const Statistic& top, const Statistic& bottom, double confidence, Effect& row) {
  row.estimate = top.estimate / bottom.estimate;
  if (top.draws.empty()) return;
  const Vector errors = linearRatio(top, bottom).draws;
  const double error = standardDeviation(errors);
  const double spread = standardDeviation(top.draws);
  row.stdError = error;
  row.pValue =
      spread > 0 ? 2 * normalProbability(-std::abs(top.estimate) / spread) : top.estimate == 0;

  // With v = estimate + u z error, the set is (1 - doubt^2) u^2 + 2 lean u <= 1.
  const double z = normalQuantile((1 + confidence) / 2);
  const double doubt = z * standardDeviation(bottom.draws) / bottom.estimate;
  const double centre = mean(errors);
  double lean = 0;
  for (Size draw = 0; draw < errors.size() && error > 0; ++draw)
    lean += (errors[draw] - centre) / error * (bottom.draws[draw] / bottom.estimate - 1);
  lean *= z / static_cast<double>(errors.size() - 1);
  const double bend = 1 - square(doubt);
  const double discriminant = square(lean) + bend;
  if (discriminant <= 0 || bend == 0) {
    row.shape = SetShape::Line;
    return;
  }
  const double first = row.estimate + z * error * (-lean - std::sqrt(discriminant)) / bend;
  const double second = row.estimate + z * error * (-lean + std::sqrt(discriminant)) / bend;
  row.shape = bend > 0 ? SetShape::Interval : SetShape::Rays;
  (bend > 0 ? row.lower : row.gapLower) = std::min(first, second);
  (bend > 0 ? row.upper : row.gapUpper) = std::max(first, second);
}

}  // namespace bnnw::internal
