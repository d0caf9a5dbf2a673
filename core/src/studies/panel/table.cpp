#include "studies/panel/table.hpp"

#include <algorithm>
#include <map>

#include "data/text.hpp"
#include "data/validation.hpp"
#include "data/working_sample.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

Vector differentValues(Vector values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  values = sorted(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

void checkPanel(const Sample& given) {
  const PanelColumns& panel = given.panel;
  const Size rows = given.treatment.size();
  const auto isUnit = [&](int unit) { return unit >= 0 && static_cast<Size>(unit) < rows; };
  const auto isTime = [](double time) { return std::abs(time) <= rules::largestValue; };
  if (panel.units.size() != rows || panel.times.size() != rows ||
      !std::all_of(panel.units.begin(), panel.units.end(), isUnit) ||
      !std::all_of(panel.times.begin(), panel.times.end(), isTime)) {
    refuse("invalid-data", "A panel needs a unit, numbered from 0, and a finite time in each row.");
  }
  checkSample(given);
  const auto [lowest, highest] = rangeOf(given.outcome);
  if (!(lowest < highest)) {
    refuse("constant-outcome", "Outcome ", inQuotes(given.outcomeName),
           " is the same in every row, so there is no effect to find. Choose a column that "
           "varies.");
  }
}

/// The weighted mean of the values that are there. Of a category, the commonest level.
double mergedValue(const double* values, RowsView rows, VectorView weights, bool isCategory) {
  if (rows.size() == 1) return values[rows[0]];
  std::map<double, double> masses;
  for (const auto row : rows) {
    if (!std::isnan(values[row])) masses[values[row]] += weights.empty() ? 1 : weights[row];
  }
  double merged = NAN;
  double seen = 0;
  for (const auto& [value, mass] : masses) {
    if (!isCategory)
      seen += mass, merged = seen > mass ? merged + (value - merged) * mass / seen : value;
    if (isCategory && mass > seen) seen = mass, merged = value;
  }
  return merged;
}

}  // namespace

PanelTable::PanelTable(const Sample& given, std::optional<double> untreated)
    : names_{{},
             {},
             given.panel.unitName,
             given.panel.timeName,
             given.panel.unitLabels,
             given.panel.timeLabels} {
  checkPanel(given);
  findPeriods(given.panel.times);
  const std::vector<int>& unitOf = given.panel.units;
  std::vector<Rows> rowsByUnit(static_cast<Size>(*std::max_element(unitOf.begin(), unitOf.end())) +
                               1);
  if (rowsByUnit.size() > rules::mostCells / 4 / periods()) {
    refuse("limit-exceeded", "The panel has ", rowsByUnit.size(), " units and ", periods(),
           " different times in ", inQuotes(names_.timeName), ", which is too many. Round the ",
           "times to periods that the units share, such as years or months.");
  }
  for (const auto row : ascendingOrder(given.panel.times))
    rowsByUnit[static_cast<Size>(unitOf[row])].push_back(row);
  holdsFirstTreated = std::all_of(rowsByUnit.begin(), rowsByUnit.end(), [&](const Rows& rows) {
    return differentValues(gather(given.treatment, rows)).size() < 2;
  });
  if (holdsFirstTreated) {
    readFirstTimes(given, rowsByUnit);
  } else {
    const Vector values = differentValues(given.treatment);
    untreatedValue = untreated.value_or(given.controlLevel ? *given.controlLevel : values[0]);
    treatedValue = values[untreatedValue == values[0] ? 1 : 0];
    if (values.size() > 2 || !std::isfinite(values[1] - values[0])) {
      refuse("invalid-value", "Treatment ", inQuotes(given.treatmentName), " has ", values.size(),
             " values, and changes within a unit. In a panel it must say yes or no in each ",
             "period, or hold each unit's first treated period in all its rows. Recode it.");
    }
    if (untreatedValue != values[0] && untreatedValue != values[1]) {
      refuse("invalid-option", "Option \"reference\" is ", untreatedValue,
             ", which is no value of ", inQuotes(given.treatmentName),
             ". Give the value that means untreated.");
    }
    for (Rows& rows : rowsByUnit)
      std::erase_if(rows, [&](Size row) { return std::isnan(given.treatment[row]); });
    readSwitches(given, rowsByUnit);
  }
  gatherEntries(given, rowsByUnit);
  readClusters(given, rowsByUnit);
}

void PanelTable::findPeriods(VectorView given) {
  times = differentValues({given.begin(), given.end()});
  if (periods() < 2) {
    refuse("too-few-rows", "Column ", inQuotes(names_.timeName), " has one period, and a panel ",
           "needs one before treatment and one after. Check that it is the right column.");
  }
  Vector gaps;
  for (Size k = 1; k < periods(); ++k) gaps.push_back(times[k] - times[k - 1]);
  // Months and years differ a little in their number of days.
  Vector shortest = gaps;
  const double least = rangeOf(gaps).first;
  std::erase_if(shortest, [&](double gap) { return gap > 1.2 * least; });
  const double step = mean(shortest);
  for (double& gap : gaps) gap = std::round(gap / step);
  // Times that leave most steps empty, as 200112 and 200201 do, are only an order.
  const bool isRegular = sum(gaps) < 2 * static_cast<double>(gaps.size());
  steps.push_back(0);
  for (const double gap : gaps)
    steps.push_back(steps.back() + (isRegular ? static_cast<int>(gap) : 1));
}

std::uint32_t PanelTable::periodFrom(double time) const {
  return static_cast<std::uint32_t>(std::lower_bound(times.begin(), times.end(), time) -
                                    times.begin());
}

void PanelTable::readSwitches(const Sample& given, const std::vector<Rows>& rowsByUnit) {
  Rows switchedOff;
  Rows mixed;
  for (const Rows& rows : rowsByUnit) {
    double firstOn = HUGE_VAL;
    double lastOff = -HUGE_VAL;
    for (const auto row : rows) {
      if (given.treatment[row] == untreatedValue) lastOff = given.panel.times[row];
      if (given.treatment[row] == treatedValue) firstOn = std::min(firstOn, given.panel.times[row]);
    }
    if (lastOff >= firstOn)
      (lastOff > firstOn ? switchedOff : mixed).push_back(static_cast<std::uint32_t>(units()));
    firstTreated.push_back(periodFrom(firstOn));
  }
  if (!switchedOff.empty()) {
    refuse("invalid-value", "Treatment ", inQuotes(given.treatmentName), " switches off again for ",
           unitsText(switchedOff), ", and must stay on once it starts. Drop those units, or their ",
           "rows from then on, or ask about ever having been treated, with a column of first ",
           "treated periods. If the two values are the wrong way round, name the untreated one ",
           "with \"reference\".");
  }
  if (!mixed.empty()) {
    refuse("invalid-value", "Treatment ", inQuotes(given.treatmentName),
           " is both on and off within one period for ", unitsText(mixed),
           ". Choose the unit at which treatment is given, or shorter periods.");
  }
}

void PanelTable::readFirstTimes(const Sample& given, const std::vector<Rows>& rowsByUnit) {
  const Vector values = differentValues(given.treatment);
  const bool isYesOrNo = !given.levelNames.empty() ||
                         std::all_of(values.begin(), values.end(),
                                     [](double value) { return value == 0 || value == 1; });
  if (values.empty() || (isYesOrNo && (times != Vector{0, 1} || !given.levelNames.empty()))) {
    refuse("constant-treatment", "Treatment ", inQuotes(given.treatmentName),
           " never changes within a unit, so it does not say when treatment began. Give a column ",
           "that is 0 before and 1 from then on, or that holds each unit's first treated period.");
  }
  Vector firsts;
  for (const Rows& rows : rowsByUnit) {
    const Vector own = differentValues(gather(given.treatment, rows));
    firsts.push_back(own.empty() ? HUGE_VAL : own[0]);
  }
  // By custom 0 means never, unless it is a period and something else may mean that.
  const bool isZeroATime = times[0] < 0 || (times[0] == 0 && rangeOf(firsts).second > times.back());
  for (const double first : firsts)
    firstTreated.push_back(periodFrom(first == 0 && !isZeroATime ? HUGE_VAL : first));
}

void PanelTable::gatherEntries(const Sample& given, const std::vector<Rows>& rowsByUnit) {
  const Size rows = given.treatment.size();
  entryAt_.assign(units() * periods(), none);
  entryOfRow.assign(rows, none);
  std::vector<Rows> members;
  for (Size unit = 0; unit < units(); ++unit) {
    for (const auto row : rowsByUnit[unit]) {
      std::uint32_t& at = entryAt_[unit * periods() + periodFrom(given.panel.times[row])];
      if (at == none) at = static_cast<std::uint32_t>(members.size()), members.emplace_back();
      members[entryOfRow[row] = at].push_back(row);
    }
  }
  entries = {.treatment = Vector(members.size()),
             .treatmentName = given.treatmentName,
             .outcomeName = given.outcomeName,
             .covariateNames = given.covariateNames,
             .covariateLevels = given.covariateLevels};
  for (const Rows& own : members) {
    entries.outcome.push_back(mergedValue(given.outcome.data(), own, given.weights, false));
    if (!given.weights.empty())
      entries.weights.push_back(mergedValue(given.weights.data(), own, {}, false));
  }
  for (Size j = 0; j < given.covariates.size() / rows; ++j) {
    const bool isCategory = !given.covariateLevels.empty() && !given.covariateLevels[j].empty();
    for (const Rows& own : members)
      entries.covariates.push_back(
          mergedValue(&given.covariates[j * rows], own, given.weights, isCategory));
  }
  for (Size unit = 0; unit < units(); ++unit) {
    const bool isWeighted = !given.weights.empty() && !rowsByUnit[unit].empty();
    weights.push_back(isWeighted ? entries.weights[entry(unit, firstPeriodOf(unit))] : 1);
  }
}

void PanelTable::readClusters(const Sample& given, const std::vector<Rows>& rowsByUnit) {
  if (given.clusters.empty()) return;
  // They are numbered in the order of the units, so that the order of the rows changes nothing.
  std::map<int, int> numbers;
  Rows movers;
  for (std::uint32_t unit = 0; unit < units(); ++unit) {
    const std::vector<int> own = gather(given.clusters, rowsByUnit[unit]);
    if (std::adjacent_find(own.begin(), own.end(), std::not_equal_to()) != own.end())
      movers.push_back(unit);
    clusters.push_back(own.empty() ? 0 : numbers.emplace(own[0], numbers.size()).first->second);
  }
  if (movers.empty()) return;
  refuse("invalid-value", "The cluster changes over time for ", unitsText(movers),
         ". A cluster must hold whole units: give each unit the one that it started in.");
}

Size PanelTable::firstPeriodOf(Size unit) const {
  Size period = 0;
  while (period < periods() && entry(unit, period) == none) ++period;
  return period;
}

Sample PanelTable::sampleOf(RowsView some, std::optional<Size> period) const {
  Rows rows;
  for (const auto unit : some) rows.push_back(entry(unit, period ? *period : firstPeriodOf(unit)));
  Sample sample = withRows(entries, rows);
  if (!sample.weights.empty()) sample.weights = gather(weights, some);
  if (!clusters.empty()) sample.clusters = gather(clusters, some);
  return sample;
}

std::string PanelTable::timeText(Size period) const {
  return period < names_.timeLabels.size() ? names_.timeLabels[period] : text(times[period]);
}

std::string PanelTable::unitsText(RowsView some) const {
  constexpr Size maxNamed = 5;
  std::string list = text(some.size(), some.size() == 1 ? " unit of " : " units of ",
                          inQuotes(names_.unitName), " (");
  for (Size k = 0; k < std::min(some.size(), maxNamed); ++k) {
    list += text(k > 0 ? ", " : "",
                 some[k] < names_.unitLabels.size() ? names_.unitLabels[some[k]] : text(some[k]));
  }
  return list + (some.size() > maxNamed ? ", and more)" : ")");
}

}  // namespace bnnw::internal
