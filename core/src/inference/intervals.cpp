#include "inference/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

/// The order statistic of rank (B + offset) p, interpolated: of 599 draws, the 15th for 2.5%.
double drawQuantile(const Vector& ascending, double probability) {
  const auto count = static_cast<double>(ascending.size());
  return sortedQuantile(ascending,
                        ((count + rules::drawRankOffset) * probability - 1) / (count - 1));
}

}  // namespace

Interval intervalOf(const Statistic& statistic, double confidence) {
  if (statistic.draws.empty()) return {statistic.estimate};
  const double tail = (1 - confidence) / 2;
  if (statistic.standardError) {
    const double reach = -normalQuantile(tail) * *statistic.standardError;
    return {statistic.estimate, statistic.standardError, statistic.estimate - reach,
            statistic.estimate + reach};
  }
  const Vector ascending = sorted(statistic.draws);
  return {statistic.estimate, standardDeviation(statistic.draws), drawQuantile(ascending, tail),
          drawQuantile(ascending, 1 - tail)};
}

std::optional<double> testAllZero(const std::vector<Statistic>& family) {
  constexpr Size minDrawsForEach = 4;
  if (family.empty() || family[0].draws.size() < minDrawsForEach * (family.size() + 2)) return {};
  const auto draws = static_cast<double>(family[0].draws.size());
  DoubleFrame deviations(family.size(), family[0].draws.size());
  Vector estimates;
  for (Size k = 0; k < family.size(); ++k) {
    const double centre = mean(family[k].draws);
    for (Size draw = 0; draw < deviations.rows; ++draw)
      deviations[k][draw] = family[k].draws[draw] - centre;
    estimates.push_back(family[k].estimate);
  }
  const Matrix covariance =
      weightedGram(deviations, Vector(deviations.stride(), 1 / (draws - 1)).data());
  const Vector scores =
      multiply(orthonormalCombinations(covariance, Vector(family.size(), 1e-3)), estimates);
  if (scores.empty()) return {};
  // The inverse of an estimated covariance is too large by this factor on average.
  const double excess = (draws - 1) / (draws - static_cast<double>(scores.size()) - 2);
  return chiSquareTail(dot(scores.data(), scores) / excess, scores.size());
}

double simultaneousMultiple(const std::vector<const Statistic*>& family, double confidence) {
  Vector largest(family[0]->draws.size());
  for (const Statistic* statistic : family) {
    const double spread = standardDeviation(statistic->draws);
    for (Size draw = 0; draw < largest.size() && spread > 0; ++draw) {
      largest[draw] =
          std::max(largest[draw], std::abs(statistic->draws[draw] - statistic->estimate) / spread);
    }
  }
  return drawQuantile(sorted(largest), confidence);
}

}  // namespace bnnw::internal
