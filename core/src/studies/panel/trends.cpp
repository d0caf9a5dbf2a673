#include "studies/panel/trends.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "inference/intervals.hpp"

namespace bnnw::internal {
namespace {

/// The chance of a standardised effect as large as the largest that is seen.
std::optional<double> testLargest(const std::vector<CellAverage>& family) {
  Vector largest(family[0].effect.draws.size());
  std::optional<double> seen;
  bool areFew = false;
  for (const CellAverage& each : family) {
    const Statistic& effect = each.effect;
    const double error = standardDeviation(effect.draws);
    if (!(error > 0)) continue;
    seen = std::max(seen.value_or(0), each.normalScore());
    areFew |= each.hasFewClusters();
    for (Size draw = 0; draw < largest.size(); ++draw)
      largest[draw] =
          std::max(largest[draw], std::abs(effect.draws[draw] - effect.estimate) / error);
  }
  if (!seen) return {};
  if (areFew)
    return 1 - std::pow(1 - 2 * normalProbability(-*seen), static_cast<double>(family.size()));
  const auto beyond =
      std::count_if(largest.begin(), largest.end(), [&](double each) { return each >= *seen; });
  return static_cast<double>(beyond + 1) / static_cast<double>(largest.size() + 1);
}

void testEarlierCells(const Panel& panel, const std::map<int, Cells>& byPeriod, PreTrends& trends) {
  // Wald's test rejects far too often where a few units must give the covariance of many cells.
  constexpr Size minClustersForEachCell = 15;
  std::vector<CellAverage> periods;
  std::vector<Statistic> cells;
  std::map<Size, Size> cellsOfCohort;
  bool areLarge = true;
  for (auto own = byPeriod.begin(); own != byPeriod.lower_bound(0); ++own) {
    periods.emplace_back(panel, own->second);
    for (const Cell* cell : own->second) {
      const Batch& batch = *cell->batch;
      areLarge &= std::min(batch.treatedClusters, batch.comparisonClusters) >=
                  minClustersForEachCell * ++cellsOfCohort[batch.cohort];
      if (areLarge) cells.push_back(CellAverage(panel, {cell}).effect);
    }
  }
  if (periods.empty()) return;
  const std::optional<double> wald = areLarge ? testAllZero(cells) : std::nullopt;
  trends.pValue = wald ? wald : testLargest(periods);
  if (trends.pValue) trends.test = wald ? TrendTest::Wald : TrendTest::Largest;
}

/// For each time before treatment: the gap in trend, per period, from then to the next. Each cohort
/// is set against itself, so that a change in who is averaged is not taken for a step.
std::vector<Statistic> earlierSteps(const Panel& panel, const std::map<int, Cells>& byPeriod) {
  const std::vector<int>& numbers = panel.table.steps;
  std::map<Size, const Cell*> nextOfCohort;
  std::vector<Statistic> steps;
  for (auto own = std::make_reverse_iterator(byPeriod.lower_bound(0)); own != byPeriod.rend();
       ++own) {
    std::deque<Cell> gaps;
    Cells all;
    for (const Cell* cell : own->second) {
      const Cell* next = std::exchange(nextOfCohort[cell->batch->cohort], cell);
      const double length =
          numbers[next != nullptr ? next->period : cell->batch->base()] - numbers[cell->period];
      Cell& gap = gaps.emplace_back(*cell);
      gap.effect = weightedSum({&cell->effect, &(next != nullptr ? next : cell)->effect},
                               Vector{-1 / length, next != nullptr ? 1 / length : 0});
      for (Size draw = 0; draw < gap.borrowed.size(); ++draw) {
        const double later = next != nullptr && !next->borrowed.empty() ? next->borrowed[draw] : 0;
        gap.borrowed[draw] = (later - gap.borrowed[draw]) / length;
      }
      all.push_back(&gap);
    }
    steps.push_back(CellAverage(panel, all).effect);
  }
  return steps;
}

}  // namespace

PreTrends judgeTrends(const Panel& panel, const std::map<int, Cells>& byPeriod,
                      const Statistic& overall) {
  PreTrends trends;
  testEarlierCells(panel, byPeriod, trends);

  // A gap in trend adds up over the periods since the base.
  Double2 sums{};
  for (auto own = byPeriod.lower_bound(0); own != byPeriod.end(); ++own) {
    for (const Cell* cell : own->second) {
      const double span = panel.table.steps[cell->period] - panel.table.steps[cell->batch->base()];
      sums += cell->mass.estimate * Double2{span, 1};
    }
  }
  const auto atLimit = [&](const Statistic& statistic) {
    const std::optional<double> lower = intervalOf(statistic, panel.settings.confidence).lower;
    return lower ? std::optional(std::max(*lower, 0.0)) : lower;
  };
  const Statistic drift =
      weightedSum({&overall}, Vector{std::copysign(sums[1] / sums[0], overall.estimate)});
  trends.drift = drift.estimate;
  trends.driftAtLimit = atLimit(drift);

  // Rambachan and Roth's relative magnitudes. The largest step is found anew in each draw.
  const std::vector<Statistic> steps = earlierSteps(panel, byPeriod);
  if (steps.empty()) return trends;
  Statistics each;
  for (const Statistic& step : steps) each.push_back(&step);
  const Statistic largest = functionOf(each, [](VectorView values) {
    const auto [lowest, highest] = rangeOf(values);
    return std::max(-lowest, highest);
  });
  trends.largestStep = largest.estimate;
  const double least =
      std::min(largest.estimate, largest.draws.empty() ? HUGE_VAL : rangeOf(largest.draws).first);
  if (!(least > 1e-12 * drift.estimate)) return trends;
  trends.breakdown = drift.estimate / largest.estimate;
  trends.breakdownAtLimit = atLimit(ratio(drift, largest));
  return trends;
}

}  // namespace bnnw::internal
