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

double pValueOf(const Statistic& statistic, double error) {
  const double normal = error > 0 ? 2 * normalProbability(-std::abs(statistic.estimate) / error)
                                  : statistic.estimate == 0;
  if (!statistic.influence.empty() || !(error > 0)) return normal;
  const Vector ascending = sorted(statistic.draws);
  const double count = static_cast<double>(ascending.size()) + rules::drawRankOffset;
  // Beyond the last draw only the normal tail can tell.
  if (ascending.front() > 0 || ascending.back() < 0) return std::min(normal, 2 / count);
  const auto [first, end] = std::equal_range(ascending.begin(), ascending.end(), 0.0);
  const double between = first == end ? first[-1] / (first[-1] - *first) : 0;
  const double below = static_cast<double>(end - ascending.begin()) + between;
  const double above =
      static_cast<double>(ascending.end() - first) + (first == end ? 1 - between : 0);
  return std::min(1.0, 2 * std::min(below, above) / count);
}

}  // namespace

std::vector<Inference> infer(const Statistics& family, double confidence, Range range) {
  const bool hasBand = family.size() > 1 && !family[0]->draws.empty();
  const double multiple = hasBand ? simultaneousMultiple(family, confidence) : 0;
  std::vector<Inference> rows;
  for (const Statistic* statistic : family) {
    Inference& row = rows.emplace_back(Inference{intervalOf(*statistic, confidence)});
    if (!row.stdError) continue;
    row.pValue = pValueOf(*statistic, *row.stdError);
    // Percentile intervals may be lopsided, and a band is never the narrower of the two.
    const double reach = multiple * *row.stdError;
    row.bandLower = reach > 0 ? std::min(*row.lower, row.estimate - reach) : row.lower;
    row.bandUpper = reach > 0 ? std::max(*row.upper, row.estimate + reach) : row.upper;
    // An estimate outside the range is reported as it is, with a warning, and so is its interval.
    if (row.estimate < range.lowest || row.estimate > range.highest) continue;
    for (auto* end : {&row.lower, &row.upper, &row.bandLower, &row.bandUpper})
      *end = std::clamp(**end, range.lowest, range.highest);
  }
  return rows;
}

Interval intervalOf(const Statistic& statistic, double confidence) {
  if (statistic.draws.empty()) return {statistic.estimate};
  const double tail = (1 - confidence) / 2;
  if (!statistic.influence.empty()) {
    const double error = std::sqrt(dot(statistic.influence.data(), statistic.influence));
    const double reach = -normalQuantile(tail) * error;
    return {statistic.estimate, error, statistic.estimate - reach, statistic.estimate + reach};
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

Vector adjustPValues(const Statistics& family, VectorView pValues) {
  Vector spreads;
  Vector sizes;
  for (const Statistic* each : family) {
    spreads.push_back(standardDeviation(each->draws));
    sizes.push_back(spreads.back() > 0 ? std::abs(each->estimate) / spreads.back() : 0);
  }
  // From the weakest up, each is set against the largest error among itself and all weaker ones.
  const Rows order = ascendingOrder(sizes);
  Vector largest(family[0]->draws.size());
  Vector adjusted(pValues.begin(), pValues.end());
  for (Size rank = 0; rank < order.size(); ++rank) {
    const Size k = order[rank];
    double beyond = 0;
    for (Size draw = 0; draw < largest.size() && spreads[k] > 0; ++draw) {
      largest[draw] = std::max(largest[draw],
                               std::abs(family[k]->draws[draw] - family[k]->estimate) / spreads[k]);
      beyond += largest[draw] >= sizes[k] ? 1 : 0;
    }
    // Bonferroni's bound tells where the draws run out.
    adjusted[k] = std::clamp((beyond + 1) / static_cast<double>(largest.size() + 1), pValues[k],
                             static_cast<double>(rank + 1) * pValues[k]);
  }
  double floor = 0;
  for (Size rank = order.size(); rank-- > 0;)
    floor = adjusted[order[rank]] = std::max(floor, adjusted[order[rank]]);
  return adjusted;
}

double simultaneousMultiple(const Statistics& family, double confidence) {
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
