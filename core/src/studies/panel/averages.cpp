#include "studies/panel/averages.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "inference/intervals.hpp"
#include "studies/panel/trends.hpp"

namespace bnnw::internal {
namespace {

Rows unitsOf(const Panel& panel, const Cells& cells, RowsView (Batch::*side)() const) {
  std::vector<bool> isIn(panel.table.units());
  const Batch* last = nullptr;
  for (const Cell* cell : cells) {
    if (std::exchange(last, cell->batch) == cell->batch) continue;
    for (const auto unit : (cell->batch->*side)()) isIn[unit] = true;
  }
  Rows units = allRows(isIn.size());
  std::erase_if(units, [&](Size unit) { return !isIn[unit]; });
  return units;
}

/// A row for each group of cells, under one band.
std::map<int, PanelEffect> tableOf(const Panel& panel, const std::map<int, Cells>& groups) {
  std::vector<CellAverage> averages;
  averages.reserve(groups.size());
  for (const auto& [key, cells] : groups) averages.emplace_back(panel, cells);
  Statistics family;
  for (const CellAverage& each : averages) family.push_back(&each.effect);
  const std::vector<Inference> found = infer(family, panel.settings.confidence);
  const double sidak = normalQuantile(
      (1 + std::pow(panel.settings.confidence, 1 / static_cast<double>(groups.size()))) / 2);
  std::map<int, PanelEffect> rows;
  for (const auto& [key, cells] : groups) {
    Inference own = found[rows.size()];
    const CellAverage& average = averages[rows.size()];
    if (own.stdError && groups.size() > 1 && average.hasFewClusters()) {
      own.bandLower = std::min(*own.bandLower, own.estimate - average.errorAt(sidak));
      own.bandUpper = std::max(*own.bandUpper, own.estimate + average.errorAt(sidak));
    }
    // One cluster against one says nothing of its own error.
    const bool isKnown = average.treatedClusters + average.comparisonClusters != 2;
    rows[key] = isKnown ? PanelEffect{own.estimate, own.stdError,  own.lower,
                                      own.upper,    own.bandLower, own.bandUpper}
                        : PanelEffect{own.estimate};
    rows[key].units = static_cast<int>(average.units);
  }
  return rows;
}

/// The row of a base, from which changes are measured.
PanelEffect zeroEffect(const Panel& panel, int units) {
  const auto zero = panel.settings.bootstrap > 0 ? std::optional(0.0) : std::nullopt;
  return {0, zero, zero, zero, zero, zero, units};
}

double meanOfTreated(const Panel& panel, const Batch& batch, VectorView values) {
  return dot(panel.sharesOf(batch).data(), values.first(batch.treated));
}

void addCells(const Panel& panel, const std::vector<BatchFit>& fits, Result& result) {
  const PanelTable& table = panel.table;
  const auto keyOf = [&](Size cohort, Size period) {
    return static_cast<int>(cohort * table.periods() + period);
  };
  std::map<int, Cells> groups;
  for (const BatchFit& fit : fits) {
    for (const Cell& cell : fit.cells) groups[keyOf(cell.batch->cohort, cell.period)] = {&cell};
  }
  const std::map<int, PanelEffect> effects = tableOf(panel, groups);
  std::map<int, CellEffect> rows;
  const auto add = [&](const Batch& batch, Size period, const PanelEffect& effect, double observed,
                       CellAdjustment adjustment) {
    rows[keyOf(batch.cohort, period)] = {{effect, table.times[batch.cohort]},
                                         table.times[period],
                                         table.steps[period] - table.steps[batch.cohort],
                                         static_cast<int>(batch.comparisonUnits().size()),
                                         observed,
                                         adjustment};
  };
  for (const BatchFit& fit : fits) {
    const Batch& batch = *fit.cells[0].batch;
    const int base = keyOf(batch.cohort, batch.base());
    if (!rows.contains(base)) {
      const Batch frame = panel.frameOf(allRows(table.units()), batch.cohort);
      Vector levels;
      for (const auto unit : frame.treatedUnits())
        levels.push_back(table.outcome(unit, frame.base()));
      add(frame, frame.base(), zeroEffect(panel, static_cast<int>(frame.treated)),
          meanOfTreated(panel, frame, levels), fit.adjustment);
    }
    for (const Cell& cell : fit.cells) {
      add(batch, cell.period, effects.at(keyOf(batch.cohort, cell.period)),
          rows[base].observed + meanOfTreated(panel, batch, panel.changes(batch, cell.period)),
          fit.adjustment);
    }
  }
  for (const auto& [key, row] : rows) result.cells.push_back(row);
}

}  // namespace

CellAverage::CellAverage(const Panel& panel, const Cells& cells) {
  const Rows treated = unitsOf(panel, cells, &Batch::treatedUnits);
  units = treated.size();
  treatedClusters = panel.sampling.unitsIn(treated);
  comparisonClusters = panel.sampling.unitsIn(unitsOf(panel, cells, &Batch::comparisonUnits));
  double total = 0;
  for (const Cell* cell : cells) total += cell->mass.estimate;
  for (const Cell* cell : cells)
    effect.estimate += cell->mass.estimate / total * cell->effect.estimate;

  // The spread of n errors about their own mean lacks 1 / n^2 of one's variance: all of it for a
  // single unit. That part is borrowed from the other side (after Conley and Taber).
  const double lacking = std::hypot(1 / static_cast<double>(treatedClusters),
                                    1 / static_cast<double>(comparisonClusters));
  constexpr Size minDegrees = 4;
  degrees_ =
      static_cast<double>(std::max(std::min(treatedClusters, comparisonClusters) - 1, minDegrees));
  const double student = panel.settings.tuning.bootstrap.widen
                             ? studentFactor((1 + panel.settings.confidence) / 2, degrees_)
                             : 1;
  effect.draws.assign(cells[0]->effect.draws.size(), effect.estimate);
  for (const Cell* cell : cells) {
    // The estimator has widened its own draws.
    const bool widens = !cell->batch->answer;
    const double share = cell->mass.estimate / total;
    for (Size draw = 0; draw < effect.draws.size(); ++draw) {
      const double error = cell->effect.draws[draw] - cell->effect.estimate +
                           (cell->borrowed.empty() ? 0 : lacking * cell->borrowed[draw]);
      // Linear in the sizes, since a draw may leave no unit of a small cohort.
      const double shift =
          (cell->mass.draws[draw] / total - share) * (cell->effect.estimate - effect.estimate);
      effect.draws[draw] += (widens ? student : 1) * (share * error + shift);
    }
  }
  stdError_ = standardDeviation(effect.draws) / student;
}

// Both are Wallace's approximation to Student's distribution.
double CellAverage::normalScore() const {
  if (!(stdError_ > 0)) return 0;
  return std::sqrt(degrees_ * std::log1p(square(effect.estimate / stdError_) / degrees_)) *
         (8 * degrees_ + 1) / (8 * degrees_ + 3);
}

double CellAverage::errorAt(double score) const {
  const double raised = score * (8 * degrees_ + 3) / (8 * degrees_ + 1);
  return stdError_ * std::sqrt(degrees_ * std::expm1(square(raised) / degrees_));
}

Cells treatedCells(const std::vector<BatchFit>& fits) {
  Cells cells;
  for (const BatchFit& fit : fits) {
    for (const Cell& cell : fit.cells) {
      if (cell.isTreated()) cells.push_back(&cell);
    }
  }
  return cells;
}

Statistic treatedMean(const Panel& panel, const Cells& cells) {
  const PanelTable& table = panel.table;
  std::vector<Double2> byUnit(table.units());
  Double2 total{};
  for (const Cell* cell : cells) {
    for (const auto unit : cell->batch->treatedUnits()) {
      const Double2 own = table.weights[unit] * Double2{table.outcome(unit, cell->period), 1};
      byUnit[unit] += own;
      total += own;
    }
  }
  const double estimate = total[0] / total[1];
  Vector influence;
  for (const Double2& own : byUnit) influence.push_back((own[0] - estimate * own[1]) / total[1]);
  return panel.drawn(allRows(table.units()), Vector{estimate}, {influence})[0];
}

void addPanelTables(const Panel& panel, const std::vector<BatchFit>& fits, const Statistic& overall,
                    Result& result) {
  const PanelTable& table = panel.table;
  std::map<int, Cells> byPeriod;
  std::map<int, Cells> byCohort;
  for (const BatchFit& fit : fits) {
    for (const Cell& cell : fit.cells) {
      const Size cohort = cell.batch->cohort;
      byPeriod[table.steps[cell.period] - table.steps[cohort]].push_back(&cell);
      if (cell.isTreated()) byCohort[static_cast<int>(cohort)].push_back(&cell);
    }
  }
  addCells(panel, fits, result);
  for (const auto& [cohort, row] : tableOf(panel, byCohort))
    result.cohorts.push_back({row, table.times[static_cast<Size>(cohort)]});
  std::map<int, PanelEffect> periods = tableOf(panel, byPeriod);
  for (const CellEffect& cell : result.cells) {
    if (!byPeriod.contains(cell.period))
      periods[cell.period] = zeroEffect(panel, periods[cell.period].units + cell.units);
  }
  for (const auto& [period, row] : periods) result.eventStudy.push_back({row, period});
  result.preTrends = judgeTrends(panel, byPeriod, overall);
}

}  // namespace bnnw::internal
