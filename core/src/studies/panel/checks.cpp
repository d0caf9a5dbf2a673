#include "studies/panel/checks.hpp"

#include <algorithm>
#include <array>

#include "checks/diagnostics/balance.hpp"
#include "checks/guards/guards.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// What a batch counts for in the overall effect.
double treatedMassOf(const BatchFit& fit) {
  return fit.cells[0].mass.estimate * static_cast<double>(fit.cells[0].batch->treatedPeriods());
}

std::string cohortsText(const PanelTable& table, Rows cohorts) {
  constexpr Size maxNamed = 5;
  cohorts.erase(std::unique(cohorts.begin(), cohorts.end()), cohorts.end());
  std::string list = cohorts.size() == 1 ? "the cohort of " : "the cohorts of ";
  for (Size k = 0; k < std::min(cohorts.size(), maxNamed); ++k)
    list += text(k > 0 ? ", " : "", table.timeText(cohorts[k]));
  return cohorts.size() > maxNamed ? text(list, " and ", cohorts.size() - maxNamed, " more") : list;
}

Group describeSide(double treatment, Vector weights) {
  std::erase(weights, 0.0);
  return {treatment, static_cast<int>(weights.size()), effectiveSize(weights),
          rangeOf(weights).second / sum(weights)};
}

/// `isUsed` goes with the entries.
void warnAboutLeftOut(const PanelTable& table, const std::vector<bool>& isUsed, Result& result) {
  Rows fromStart;
  Rows withoutBase;
  Size uncompared = 0;
  Size gaps = 0;
  for (std::uint32_t unit = 0; unit < table.units(); ++unit) {
    const Size first = table.firstTreated[unit];
    const bool hasBase = !table.isNeverTreated(unit) && first > 0 && table.isSeen(unit, first - 1);
    bool isIn = false;
    for (Size period = 0; period < table.periods(); ++period) {
      if (!table.isSeen(unit, period)) {
        ++gaps;
        continue;
      }
      isIn |= isUsed[table.entry(unit, period)];
      uncompared += hasBase && period >= first && !isUsed[table.entry(unit, period)] ? 1 : 0;
    }
    result.panel->leftOut += isIn ? 0 : 1;
    if (!hasBase && !table.isNeverTreated(unit))
      (first <= table.firstPeriodOf(unit) ? fromStart : withoutBase).push_back(unit);
  }
  const auto warn = [&](bool isSo, const char* code, const auto&... parts) {
    if (isSo) result.warnings.push_back({code, text(parts...)});
  };
  warn(!fromStart.empty(), "units-left-out", "Treatment began before the first row of ",
       table.unitsText(fromStart), ". There is no period before it to measure a change from, so ",
       "the effect says nothing about such units.");
  warn(!withoutBase.empty(), "units-left-out",
       "The period just before treatment has no outcome for ", table.unitsText(withoutBase),
       ". Changes are measured from there, so the effect says ", "nothing about such units.");
  warn(uncompared > 0, "periods-left-out", "No untreated unit is left to compare with in ",
       uncompared, " of the treated units' periods, so the effect says nothing about those.");
  const double missing =
      static_cast<double>(gaps) / static_cast<double>(table.units() * table.periods());
  warn(
      missing > 0.1, "unbalanced-panel", percent(missing),
      " of the units' periods have no outcome. ",
      "Each change is measured in the units that are seen at both its ends. That is right only if ",
      "being seen does not depend on the change itself.");
}

struct WeightingFinding {
  const char* code;
  /// Of the overall effect, that must rest on the cohorts in question.
  double minShare;
  const char* before;
  const char* after;
};

constexpr std::array weightingFindings{
    WeightingFinding{"poor-overlap", 0.1, "Overlap is poor for ",
                     ": some units are like no comparison unit, and the estimate extrapolates for "
                     "them. Narrow the sample to units that have counterparts."},
    WeightingFinding{
        "calibration-relaxed", 0.1, "No weights make the comparison units like ",
        " in their predicted trend. Narrow the sample to units that have counterparts."},
    WeightingFinding{"extreme-weights", 0.1, "A few units carry the comparison for ",
                     ". Inspect the heaviest, and consider narrowing the sample."},
    WeightingFinding{"model-dependence", 0.5,
                     "The answer depends on how the covariates are adjusted for in ",
                     ". More bias may remain than the interval allows for. If you know what "
                     "decided when units were treated, add it as a covariate."}};

/// The estimator speaks of rows and of a change in outcome, so most of its warnings are said anew.
void passOnWarnings(const Panel& panel, const std::vector<BatchFit>& fits,
                    const List<Answer>& answers, Result& result) {
  const auto find = [](const std::vector<Warning>& warnings, std::string_view code) {
    const auto found = std::find_if(warnings.begin(), warnings.end(),
                                    [&](const Warning& each) { return each.code == code; });
    return found == warnings.end() ? nullptr : &*found;
  };
  for (const WeightingFinding& finding : weightingFindings) {
    Rows cohorts;
    Double2 masses{};
    for (const BatchFit& fit : fits) {
      const Batch& batch = *fit.cells[0].batch;
      const bool isFound = batch.answer && batch.treatedPeriods() > 0 &&
                           find(answers[*batch.answer]->result.warnings, finding.code) != nullptr;
      masses += treatedMassOf(fit) * Double2{isFound ? 1.0 : 0.0, 1};
      if (isFound) cohorts.push_back(static_cast<std::uint32_t>(batch.cohort));
    }
    if (masses[0] < finding.minShare * masses[1]) continue;
    result.warnings.push_back(
        {finding.code, text(finding.before, cohortsText(panel.table, cohorts), finding.after)});
  }
  Overlap& overlap = result.diagnostics.overlap;
  overlap.poor = find(result.warnings, "poor-overlap") != nullptr;
  for (const auto& answer : answers) {
    const Result& own = answer->result;
    result.diagnostics.linearDraws |= own.diagnostics.linearDraws;
    for (const char* code : {"covariate-determines-treatment", "codes-as-amounts", "few-draws"}) {
      const Warning* warning = find(own.warnings, code);
      if (warning == nullptr || find(result.warnings, code) != nullptr) continue;
      result.warnings.push_back({code, warning->message, {}, warning->columns});
    }
    if (own.diagnostics.overlap.strongestShare <= overlap.strongestShare) continue;
    overlap.strongestCovariate = own.diagnostics.overlap.strongestCovariate;
    overlap.strongestShare = own.diagnostics.overlap.strongestShare;
  }
}

void warnAboutFewUnits(const Panel& panel, const std::vector<BatchFit>& fits,
                       const CellAverage& overall, Result& result) {
  constexpr Size minInCohort = 5;
  const char* noun = panel.sampling.hasClusters() ? "clusters" : "units";
  Rows small;
  for (const Cell* cell : treatedCells(fits)) {
    if (cell->batch->treatedClusters < minInCohort)
      small.push_back(static_cast<std::uint32_t>(cell->batch->cohort));
  }
  if (overall.treatedClusters < fewClusters) {
    result.warnings.push_back(
        {"few-treated-units", text("The number of treated ", noun, " is ", overall.treatedClusters,
                                   ". With fewer than about ", fewClusters,
                                   ", intervals tend to be too narrow: they take those ", noun,
                                   " to be no noisier than the untreated. Treat them as rough.")});
  } else if (!small.empty()) {
    result.warnings.push_back(
        {"few-treated-units",
         text("Fewer than ", minInCohort, " ", noun, " are treated in ",
              cohortsText(panel.table, small),
              ". Intervals for those cohorts, and for periods that only they reach, may be too "
              "narrow. The overall effect rests on ",
              overall.treatedClusters, " ", noun, ".")});
  }
  if (overall.comparisonClusters >= fewClusters) return;
  result.warnings.push_back(
      {"small-group",
       text("The number of comparison ", noun, " is ", overall.comparisonClusters,
            ", so intervals may be too narrow. Treat them as rough",
            panel.settings.comparison == PanelComparison::Never && result.cohorts.size() > 1
                ? ", or set comparison to \"not-yet\"."
                : ".")});
}

void warnAboutImbalance(const CellAverage& overall, Result& result) {
  const std::vector<Balance>& rows = result.diagnostics.balance;
  const auto worst = std::max_element(
      rows.begin(), rows.end(),
      [](const Balance& a, const Balance& b) { return std::abs(a.after) < std::abs(b.after); });
  // As for any comparison: the customary 0.1, and three standard errors of chance.
  const double noise = std::sqrt(1 / static_cast<double>(overall.treatedClusters) +
                                 1 / static_cast<double>(overall.comparisonClusters));
  if (worst == rows.end() || std::abs(worst->after) <= std::min(0.1 + 3 * noise, 1.0)) return;
  result.warnings.push_back(
      {"imbalance",
       text("Covariate ", inQuotes(worst->covariate), " differs between the cohorts and their ",
            "comparisons, with a standardised difference of ", formatted("%.2f", worst->after),
            ". If it bears on trends, the estimate mixes that with the effect. If it only records ",
            "who is treated, leave it out.")});
}

}  // namespace

void PooledBalance::add(const Panel& panel, const CohortCovariates& covariates,
                        const BatchFit& fit) {
  const Batch& batch = *fit.cells[0].batch;
  const double mass = treatedMassOf(fit);
  mass_ += mass;
  const Vector shares = panel.sharesOf(batch);
  for (Size j = 0; j < covariates.names().size() && mass > 0; ++j) {
    const Vector values = covariates.column(j, batch);
    std::array<Double2, 2> means{};
    double variance = 0;
    for (Size i = 0; i < values.size(); ++i) {
      means[i < batch.treated ? 0 : 1] += values[i] * Double2{shares[i], fit.weights[i]};
      variance += shares[i] * square(values[i]) / 2;
    }
    variance -= (square(means[0][0]) + square(means[1][0])) / 2;
    const auto at = static_cast<Size>(
        std::find(names_.begin(), names_.end(), covariates.names()[j]) - names_.begin());
    if (at == names_.size()) names_.push_back(covariates.names()[j]), sums_.emplace_back();
    sums_[at] += (means[0] - means[1]) * (mass / (variance > 1e-9 ? std::sqrt(variance) : 1));
  }
}

std::vector<Balance> PooledBalance::rows(double treatment) const {
  std::vector<Balance> all;
  for (Size j = 0; j < names_.size(); ++j)
    all.push_back({names_[j], BalanceMeasure::Difference, treatment, sums_[j][0] / mass_,
                   sums_[j][1] / mass_});
  return all;
}

std::vector<Warning> guardPanel(const Sample& given, const PanelTable& table) {
  std::vector<Warning> warnings;
  Sample amounts = given;
  amounts.treatment.assign(given.treatment.size(), 0);
  const Excerpt excerpt(amounts);
  warnAboutOutliers(RankedTable(excerpt), warnings);
  const Rows& entryOf = table.entryOfRow;
  const Size rows = entryOf.size() -
                    static_cast<Size>(std::count(entryOf.begin(), entryOf.end(), PanelTable::none));
  if (rows > table.entries.outcome.size()) {
    warnings.push_back(
        {"rows-averaged",
         text("Some units have several rows in a period, so ", rows, " rows were averaged into ",
              table.entries.outcome.size(), ". A unit counts once, however many rows it has. If ",
              "that is a surprise, check that ", inQuotes(given.panel.unitName), " and ",
              inQuotes(given.panel.timeName), " are the right columns.")});
  }
  return warnings;
}

void describePanel(const Panel& panel, const std::vector<BatchFit>& fits, Result& result) {
  const PanelTable& table = panel.table;
  Vector byEntry(table.entries.outcome.size());
  std::vector<bool> isUsed(byEntry.size());
  std::array byUnit{Vector(table.units()), Vector(table.units())};
  for (const BatchFit& fit : fits) {
    for (const Cell& cell : fit.cells) {
      const Batch& batch = *cell.batch;
      for (Size i = 0; i < batch.units.size(); ++i) {
        const Size entry = table.entry(batch.units[i], cell.period);
        isUsed[entry] = isUsed[table.entry(batch.units[i], batch.base())] = true;
        const double weight = cell.isTreated() ? cell.mass.estimate * fit.weights[i] : 0;
        byEntry[entry] += weight;
        byUnit[i < batch.treated ? 1 : 0][batch.units[i]] += weight;
      }
    }
  }
  Vector weights = byEntry;
  std::erase(weights, 0.0);
  const double average = mean(weights);
  for (double& weight : weights) weight /= average;
  Diagnostics& diagnostics = result.diagnostics;
  diagnostics.weights = summariseWeights(weights);
  diagnostics.groups = {describeSide(table.untreatedValue, byUnit[0]),
                        describeSide(table.treatedValue, byUnit[1])};
  if (panel.sampling.hasClusters()) diagnostics.clusters = static_cast<int>(panel.sampling.units());
  diagnostics.binaryOutcome =
      std::none_of(table.entries.outcome.begin(), table.entries.outcome.end(),
                   [](double value) { return std::abs(value * (value - 1)) > 0; });

  PanelSummary& summary = result.panel.emplace();
  summary.units = static_cast<int>(table.units());
  summary.periods = static_cast<int>(table.periods());
  summary.neverTreated = static_cast<int>(
      std::count(table.firstTreated.begin(), table.firstTreated.end(), table.periods()));
  summary.holdsFirstTreated = table.holdsFirstTreated;
  for (const auto entry : table.entryOfRow) {
    const bool isIn = entry != PanelTable::none && isUsed[entry];
    summary.rows += isIn ? 1 : 0;
    result.weights.push_back(isIn ? byEntry[entry] / average : 0);
  }
  warnAboutLeftOut(table, isUsed, result);
}

void warnAboutCells(const Panel& panel, const std::vector<BatchFit>& fits,
                    const List<Answer>& answers, const CellAverage& overall, Result& result) {
  const std::optional<double> pValue = result.preTrends->pValue;
  if (pValue && *pValue < 1 - panel.settings.confidence) {
    result.warnings.push_back(
        {"pre-trends",
         text("The cohorts were already moving apart from their comparisons before treatment (p ",
              *pValue < 0.001 ? "< 0.001" : "= " + formatted("%.3f", *pValue),
              "). If that went on, it is counted as an effect. Look at the event study, add ",
              "covariates that explain the trends, and check whether units acted in "
              "anticipation.")});
  }
  passOnWarnings(panel, fits, answers, result);
  warnAboutImbalance(overall, result);
  warnAboutFewUnits(panel, fits, overall, result);
}

}  // namespace bnnw::internal
