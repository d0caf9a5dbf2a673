#include "checks/diagnostics/warnings.hpp"

#include <algorithm>
#include <cmath>

#include "checks/diagnostics/dose_support.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

using Warnings = std::vector<Warning>;

/// Shares of the treatment's variance from which one covariate is worth a look, and nearly decides
/// it.
constexpr double suspectShare = 0.3;
constexpr double decidingShare = 0.8;
/// The customary bar for a standardised difference, and the standard errors allowed on top of it.
constexpr double customaryImbalance = 0.1;
constexpr double chanceImbalance = 3;
/// Below these, percentile intervals are known to run narrow.
constexpr double minEffectiveRows = 20;
constexpr Size minClusters = 40;
constexpr Size minClustersAtLevel = 15;

/// A consequence of the treatment spoils the overlap itself, and another population only hides it.
std::string overlapAdvice(const Target& target, const OverlapGroup& group,
                          const Warnings& earlier) {
  for (const Warning& warning : earlier) {
    if (warning.code == "post-treatment")
      return "First leave out " + inQuotes(warning.columns[0]) + ", which may be the cause.";
  }
  return target.overlapRemedy(group.label);
}

void warnAboutOverlap(const Dataset& data, const Target& target, const Diagnostics& diagnostics,
                      Warnings& warnings) {
  const Overlap& overlap = diagnostics.overlap;
  const std::string treatment = inQuotes(data.treatment.name);
  const std::string strongest = inQuotes(overlap.strongestCovariate.value_or(""));
  if (overlap.poor &&
      (diagnostics.support.empty() || lacksOverlapWidely(data, diagnostics.support))) {
    const OverlapGroup& worst = *std::max_element(
        overlap.groups.begin(), overlap.groups.end(),
        [](const auto& a, const auto& b) { return a.unsupportedShare < b.unsupportedShare; });
    warnings.push_back(
        {"poor-overlap",
         text("Overlap is poor: ", percent(worst.unsupportedShare), " of the ", target.rowsNoun(),
              " have next to no chance of ", treatment, " being ", worst.label,
              ". The estimate extrapolates for them, and its interval does ",
              "not allow for that. ", overlapAdvice(target, worst, warnings),
              overlap.strongestShare > suspectShare
                  ? " Check that " + strongest + " was measured before the treatment."
                  : "")});
  }
  if (overlap.strongestShare >= decidingShare) {
    warnings.push_back(
        {"covariate-determines-treatment",
         text("Covariate ", strongest, " nearly determines ", treatment, ": alone it explains ",
              percent(overlap.strongestShare), " of its variance. Drop it if it follows from the ",
              "treatment. If it precedes it, these data can hardly tell their effects apart.")});
  }
}

/// Chance alone leaves imbalance of about one standard error, so only the excess counts.
void warnAboutBalance(const Dataset& data, const Diagnostics& diagnostics, Warnings& warnings) {
  const Treatment& treatment = data.treatment;
  const auto noiseOf = [&](Size arm) {
    const Group& group = diagnostics.groups[arm];
    const auto units = static_cast<double>(data.sampling.unitsIn(treatment.arms[arm].rows));
    return 1 / std::max(1.0, std::min(group.effectiveRows, units));
  };
  Vector noise;
  for (Size arm = 0; arm < treatment.arms.size(); ++arm) noise.push_back(noiseOf(arm));
  const double base =
      treatment.hasCurve() ? noise.back() : noise[*treatment.findArm(data.reference)];
  const Balance* worst = nullptr;
  Size count = 0;
  for (const Balance& row : diagnostics.balance) {
    const double variance = base + (row.treatment ? noise[*treatment.findArm(*row.treatment)] : 0);
    if (std::abs(row.after) <=
        std::min(customaryImbalance + chanceImbalance * std::sqrt(variance), 1.0))
      continue;
    ++count;
    if (worst == nullptr || std::abs(row.after) > std::abs(worst->after)) worst = &row;
  }
  if (worst == nullptr) return;
  const bool weighs = data.settings.method != Method::Unadjusted;
  warnings.push_back(
      {"imbalance",
       text("Covariate ", inQuotes(worst->covariate), weighs ? " is still" : " is",
            " out of balance, with a ",
            worst->treatment ? "standardised difference" : "correlation with the dose", " of ",
            formatted("%.2f", worst->after), count > 1 ? text(" (the worst of ", count, ")") : "",
            weighs ? ". The estimate leans on the outcome model there. Look at the overlap, and "
                     "compare other methods."
                   : ". The unadjusted comparison mixes its effect with the treatment's. Use a "
                     "method that adjusts.")});
}

void warnAboutGroups(const Dataset& data, const Diagnostics& diagnostics, Warnings& warnings) {
  const std::vector<Group>& groups = diagnostics.groups;
  const auto isCarried = [](const Group& group) {
    return group.effectiveRows < std::min(0.1 * group.rows, 200.0) ||
           group.largestShare > std::max(0.1, 5.0 / group.rows);
  };
  std::optional<Size> worst;
  Size smallest = 0;
  for (Size arm = 0; arm < groups.size(); ++arm) {
    const auto isBelow = [&](Size other) {
      return groups[arm].effectiveRows < groups[other].effectiveRows;
    };
    if (isCarried(groups[arm]) && (!worst || isBelow(*worst))) worst = arm;
    if (isBelow(smallest)) smallest = arm;
  }
  if (!worst && groups[smallest].effectiveRows >= minEffectiveRows) return;
  const Size arm = worst.value_or(smallest);
  const std::string count =
      text("The ", groups[arm].rows, " rows ", data.treatment.arms[arm].place(), " count as ",
           formatted("%.0f", groups[arm].effectiveRows), " after weighting");
  if (worst) {
    warnings.push_back(
        {"extreme-weights",
         text("A few rows carry the estimate. ", count, ", and one holds ",
              percent(groups[arm].largestShare), " of their weight. Inspect the heaviest rows, ",
              "and consider narrowing the sample.")});
  } else {
    warnings.push_back({"small-group", count + ", so intervals may be too narrow. Treat them as "
                                               "rough, merge levels, or gather more rows."});
  }
}

void warnAboutClusters(const Dataset& data, Warnings& warnings) {
  if (!data.sampling.hasClusters()) return;
  Size fewest = data.sampling.units();
  for (const Arm& arm : data.treatment.arms)
    fewest = std::min(fewest, data.sampling.unitsIn(arm.rows));
  // A survey's intervals have its degrees of freedom.
  constexpr double minDegrees = 12;
  const bool isEnough = data.sampling.isSurvey ? data.sampling.degreesOfFreedom() >= minDegrees
                                               : data.sampling.units() >= minClusters;
  if (isEnough && fewest >= minClustersAtLevel) return;
  warnings.push_back(
      {"few-clusters",
       text("There are ", data.sampling.units(), " clusters",
            fewest < data.sampling.units() ? text(", and one level occurs in only ", fewest) : "",
            ". With fewer than about 40, or 15 for a level, intervals tend to be too narrow. ",
            "Treat them as rough, or use finer clusters if the design allows.")});
}

void warnAboutLoss(const Dataset& data, const std::vector<OutcomeLoss>& losses,
                   Warnings& warnings) {
  constexpr double notableLoss = 0.1;
  const auto shareOf = [](const OutcomeLoss& loss) {
    return static_cast<double>(loss.missing) / loss.rows;
  };
  const auto worst =
      std::max_element(losses.begin(), losses.end(),
                       [&](const auto& a, const auto& b) { return shareOf(a) < shareOf(b); });
  if (worst == losses.end() || shareOf(*worst) <= notableLoss) return;
  warnings.push_back(
      {"missing-outcomes",
       text(
           percent(shareOf(*worst)), " of the rows ",
           data.treatment.arms[static_cast<Size>(worst - losses.begin())].place(), " have no ",
           inQuotes(data.outcome.name),
           ". They stay in the population, and like rows stand for them. That is right only if the "
           "loss depends on the treatment and covariates alone, and not on the outcome itself.")});
}

void warnAboutSets(const Dataset& data, const Target& target, Warnings& warnings) {
  Rows rows = allRows(data.rows());
  std::erase_if(rows, [&](Size row) { return target.isComparable(row); });
  for (const Grouping& sets : data.covariates.groupings) {
    if (!sets.isMatched || rows.empty()) continue;
    warnings.push_back(
        {"unmatched-sets",
         text("The levels of ", inQuotes(sets.name),
              " are small, so rows were compared within them. ", data.sampling.peopleIn(rows),
              " of the ", data.sampling.peopleIn(allRows(data.rows())),
              " rows are in levels where ", inQuotes(data.treatment.name),
              " does not vary enough for that, and the effect is not for them. If it is no "
              "confounder, leave it out of the covariates."),
         {},
         {sets.name}});
  }
}

void warnAboutFewDoses(const Dataset& data, Warnings& warnings) {
  constexpr Size maxCodes = 20;
  const Treatment& treatment = data.treatment;
  const Size count = treatment.distinctDoses + treatment.arms.size() - 1;
  if (!data.isTypeInferred || !treatment.hasCurve() || count > maxCodes) return;
  if (std::any_of(treatment.values.begin(), treatment.values.end(),
                  [](double dose) { return dose != std::floor(dose); }))
    return;
  warnings.push_back(
      {"few-doses", text("Treatment ", inQuotes(treatment.name), " has ", count,
                         " whole values, which were taken as doses on a curve. If they only number "
                         "the arms, set treatmentType to \"discrete\".")});
}

void warnAboutSettings(const Dataset& data, Warnings& warnings) {
  const Vector& doses = data.treatment.doses;
  Vector outside;
  for (const double dose : data.reported) {
    if (data.treatment.findArm(dose)) continue;
    if (dose < doses.front() || dose > doses.back()) outside.push_back(dose);
  }
  if (!outside.empty()) {
    warnings.push_back(
        {"dose-outside-data",
         text("Dose ", outside[0],
              outside.size() > 1 ? text(" and ", outside.size() - 1, " more lie") : " lies",
              " outside the observed doses, which run from ", doses.front(), " to ", doses.back(),
              ". There the curve is only continued by its formula. Ask for doses inside the "
              "range.")});
  }
  const Options& settings = data.settings;
  const double tail = (1 - settings.confidence) / 2;
  if (settings.bootstrap > 0 && (settings.bootstrap + 1) * tail < 2) {
    warnings.push_back(
        {"few-draws", text(settings.bootstrap, " draws are too few to place the ends of a ",
                           100 * settings.confidence, "% interval. Use at least ",
                           std::ceil(5 / tail - 1e-6), ".")});
  }
}

}  // namespace

Warnings datasetWarnings(const Dataset& data, const Target& target, const Diagnostics& diagnostics,
                         const Warnings& mistakes) {
  Warnings warnings = mistakes;
  warnAboutOverlap(data, target, diagnostics, warnings);
  warnAboutThinDoses(data, diagnostics.support, warnings);
  if (!data.randomization) warnAboutBalance(data, diagnostics, warnings);
  warnAboutGroups(data, diagnostics, warnings);
  warnAboutClusters(data, warnings);
  warnAboutSets(data, target, warnings);
  warnAboutLoss(data, diagnostics.outcomeLoss, warnings);
  warnAboutFewDoses(data, warnings);
  warnAboutSettings(data, warnings);
  return warnings;
}

}  // namespace bnnw::internal
