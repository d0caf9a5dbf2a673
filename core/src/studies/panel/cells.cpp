#include "studies/panel/cells.hpp"

#include <algorithm>

#include "data/text.hpp"
#include "inference/linear_draws.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

PanelComparison inferComparison(const PanelTable& table) {
  constexpr Size minUnits = 10;
  Size never = 0;
  Rows cohorts;
  for (Size unit = 0; unit < table.units(); ++unit) {
    never += table.isNeverTreated(unit) ? 1 : 0;
    if (!table.isNeverTreated(unit) && table.firstTreated[unit] > 0)
      cohorts.push_back(table.firstTreated[unit]);
  }
  const bool isStaggered =
      std::adjacent_find(cohorts.begin(), cohorts.end(), std::not_equal_to()) != cohorts.end();
  const bool areEnough = never >= minUnits && 20 * never >= table.units();
  return areEnough || !isStaggered ? PanelComparison::Never : PanelComparison::NotYet;
}

}  // namespace

Size Batch::treatedPeriods() const {
  return static_cast<Size>(periods.end() -
                           std::lower_bound(periods.begin(), periods.end(), cohort));
}

std::vector<RowsView> Batch::sides() const {
  const RowsView all = periods;
  std::vector<RowsView> both{all.last(treatedPeriods()), all.first(all.size() - treatedPeriods())};
  std::erase_if(both, [](RowsView side) { return side.empty(); });
  return both;
}

Panel::Panel(const Sample& given, const Options& options)
    : table(given, options.reference),
      sampling({.treatment = Vector(table.units()),
                .weights = table.weights,
                .clusters = table.clusters}),
      settings(options) {
  if (options.reference.value_or(table.untreatedValue) != table.untreatedValue ||
      options.treated.value_or(table.treatedValue) != table.treatedValue) {
    refuse("invalid-option", "Options \"reference\" and \"treated\" do not fit how ",
           inQuotes(given.treatmentName), " was read. In a panel, give only \"reference\", as the ",
           "untreated one of two values, or mark units that are never treated by 0 or a blank.");
  }
  settings.comparison = options.comparison.value_or(inferComparison(table));
  settings.treatmentType = TreatmentType::Discrete;
  settings.link = Link::Identity;
  settings.population = Population::Treated;
  settings.missingOutcomes = MissingOutcomes::Drop;
  settings.reference = table.untreatedValue;
  settings.treated = table.treatedValue;
}

Batch Panel::frameOf(RowsView units, Size cohort) const {
  const Size lastCohort =
      settings.comparison == PanelComparison::Never ? table.periods() - 1 : cohort;
  Batch frame{cohort, {}};
  Rows others;
  for (const auto unit : units) {
    const Size first = table.firstTreated[unit];
    if ((first == cohort || first > lastCohort) && table.isSeen(unit, cohort - 1))
      (first == cohort ? frame.units : others).push_back(unit);
  }
  frame.periods = allRows(table.periods());
  std::erase(frame.periods, frame.base());
  frame.treated = frame.units.size();
  frame.units.insert(frame.units.end(), others.begin(), others.end());
  return frame;
}

std::vector<Batch> Panel::batchesOf(RowsView units) const {
  std::vector<Batch> all;
  // Each cell holds its units and its draws.
  const Size maxCells =
      rules::mostCells /
      std::max(units.size(), 5 * static_cast<Size>(std::max(settings.bootstrap, 599)));
  Size cells = 0;
  for (Size cohort = 1; cohort < table.periods(); ++cohort) {
    const Batch frame = frameOf(units, cohort);
    std::vector<Batch> own;
    if (frame.treated == 0) continue;
    for (const auto period : frame.periods) {
      Batch batch{cohort, frame.units};
      std::erase_if(batch.units, [&](Size unit) {
        const Size first = table.firstTreated[unit];
        return !table.isSeen(unit, period) || (first != cohort && first <= period);
      });
      for (const auto unit : batch.units)
        batch.treated += table.firstTreated[unit] == cohort ? 1 : 0;
      if (batch.treated == 0 || batch.comparisonUnits().empty()) continue;
      if (++cells > maxCells) {
        refuse("limit-exceeded", "The panel has over ", maxCells,
               " pairs of a cohort and a period, ",
               "which is too many for its units and draws. Use longer periods, or fewer of them.");
      }
      auto same = std::find_if(own.begin(), own.end(),
                               [&](const Batch& each) { return each.units == batch.units; });
      if (same == own.end()) {
        batch.treatedClusters = sampling.unitsIn(batch.treatedUnits());
        batch.comparisonClusters = sampling.unitsIn(batch.comparisonUnits());
        same = own.insert(same, std::move(batch));
      }
      same->periods.push_back(period);
    }
    if (std::any_of(own.begin(), own.end(),
                    [](const Batch& each) { return each.treatedPeriods() > 0; }))
      std::move(own.begin(), own.end(), std::back_inserter(all));
  }
  return all;
}

Vector Panel::changes(const Batch& batch, Size period) const {
  Vector values;
  for (const auto unit : batch.units)
    values.push_back(table.outcome(unit, period) - table.outcome(unit, batch.base()));
  return values;
}

Vector Panel::meanChanges(const Batch& batch, RowsView periods) const {
  Vector values;
  for (const auto unit : batch.units) {
    const Size first = table.firstTreated[unit];
    Double2 sums{};
    for (const auto period : periods) {
      const double change = table.outcome(unit, period) - table.outcome(unit, batch.base());
      if (!std::isnan(change) && (first == batch.cohort || first > period))
        sums += Double2{change, 1};
    }
    values.push_back(sums[0] / sums[1]);
  }
  return values;
}

Vector Panel::sharesOf(const Batch& batch) const {
  Vector shares = gather(table.weights, batch.units);
  const double treated = sum(VectorView(shares).first(batch.treated));
  const double others = sum(VectorView(shares).subspan(batch.treated));
  for (Size i = 0; i < shares.size(); ++i) shares[i] /= i < batch.treated ? treated : others;
  return shares;
}

std::vector<Statistic> Panel::drawn(RowsView units, VectorView estimates,
                                    const std::vector<Vector>& influences) const {
  const Sampling own(sampling, units);
  LinearDraws linear(own, settings.seed, estimates, static_cast<Size>(settings.bootstrap));
  for (const Vector& influence : influences) {
    // The scale stays outside single precision.
    const auto [lowest, highest] = rangeOf(influence);
    const double scale = std::max({-lowest, highest, 1e-300});
    std::vector<float> scaled;
    for (const double each : influence) scaled.push_back(static_cast<float>(each / scale));
    linear.addCoefficient(scaled, scale);
  }
  const Matrix draws = std::move(linear).finish();
  std::vector<Statistic> statistics;
  for (Size k = 0; k < estimates.size(); ++k) {
    statistics.push_back({estimates[k], Vector(draws.rows)});
    for (Size draw = 0; draw < draws.rows; ++draw) statistics[k].draws[draw] = draws[draw][k];
  }
  return statistics;
}

Statistic Panel::massOf(const Batch& batch) const {
  const Vector weights = gather(table.weights, batch.treatedUnits());
  return drawn(batch.treatedUnits(), Vector{sum(weights)}, {weights})[0];
}

}  // namespace bnnw::internal
