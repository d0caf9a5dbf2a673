#include "checks/diagnostics/dose_support.hpp"

#include <algorithm>
#include <cmath>

#include "checks/diagnostics/overlap.hpp"
#include "data/folds.hpp"
#include "data/text.hpp"
#include "estimator/estimand/loadings.hpp"

namespace bnnw::internal {
namespace {

/// With fewer effective rows, a response's interval cannot be relied on.
constexpr double minRowsAtDose = 20;
/// Some rows are far from any dose in the tails, so a dose is allowed more of them than a level.
constexpr double maxUnsupportedAtDose = 2 * mostUnsupportedShare;

}  // namespace

Vector unsupportedByDose(const Dataset& data, const Target& target, const Propensity& propensity) {
  const Treatment& treatment = data.treatment;
  if (!treatment.hasCurve()) return {};
  constexpr Size maxRows = 3000;
  Random random(data.settings.seed, Purpose::Overlap, {1});
  const Rows rows = subsample(data.rows(), maxRows, random);
  Vector shares;
  for (const double dose : data.reported) {
    const double score = treatment.normalScore(dose);
    Vector densities;
    for (const auto row : rows) densities.push_back(propensity.doseDensity(row, score));
    const double least = minRelativeChance * mean(densities);
    Double2 masses{};
    for (Size i = 0; i < rows.size(); ++i)
      masses += data.sampling.masses[rows[i]] * target.share(rows[i]) *
                Double2{densities[i] > least ? 0.0 : 1.0, 1};
    shares.push_back(treatment.findArm(dose) || !(masses[1] > 0) ? 0 : masses[0] / masses[1]);
  }
  return shares;
}

std::vector<DoseSupport> judgeSupport(const Model& local, const Vector& weights,
                                      const Overlap& overlap, const Vector& unsupported) {
  const Dataset& data = local.data();
  const Treatment& treatment = data.treatment;
  const Loadings loadings(local, weights);
  std::vector<DoseSupport> support;
  for (Size at = 0; at < data.reported.size(); ++at) {
    const double dose = data.reported[at];
    const auto atom = treatment.findArm(dose);
    const bool isObserved =
        atom || (dose >= treatment.doses.front() && dose <= treatment.doses.back());
    const double rows = isObserved ? loadings.effectiveRows(dose) : 0;
    const double share = atom ? overlap.groups[*atom].unsupportedShare : unsupported[at];
    support.push_back({dose, rows, share, rows < minRowsAtDose || share > maxUnsupportedAtDose});
  }
  return support;
}

bool lacksOverlapWidely(const Dataset& data, const std::vector<DoseSupport>& support) {
  const auto lacks = [](const DoseSupport& dose) {
    return dose.unsupportedShare > maxUnsupportedAtDose;
  };
  const auto count = static_cast<Size>(std::count_if(support.begin(), support.end(), lacks));
  return lacks(support[data.referenceIndex()]) ||
         (!data.areDosesGiven && 2 * count > support.size());
}

void warnAboutThinDoses(const Dataset& data, const std::vector<DoseSupport>& support,
                        std::vector<Warning>& warnings) {
  std::vector<DoseSupport> thin = support;
  // A dose outside the data has a warning of its own.
  std::erase_if(thin,
                [](const DoseSupport& dose) { return !dose.thin || dose.effectiveRows == 0; });
  if (thin.empty()) return;
  const DoseSupport& reference = support[data.referenceIndex()];
  const bool atReference = reference.thin && reference.effectiveRows > 0;
  if (!atReference && !data.areDosesGiven && 2 * thin.size() <= support.size()) return;
  const DoseSupport& first = atReference ? reference : thin[0];
  warnings.push_back(
      {"thin-support",
       text(
           "The data say little about ", inQuotes(data.treatment.name), " = ", first.treatment,
           atReference ? ", the reference" : "",
           thin.size() > 1 ? text(", and ", thin.size() - 1, " more of the doses") : "", ": ",
           first.effectiveRows < minRowsAtDose
               ? text("it rests on about ", formatted("%.0f", first.effectiveRows),
                      " effective rows")
               : text(percent(first.unsupportedShare), " of the rows have next to no chance of it"),
           ". Intervals there may be too narrow. Ask for doses nearer the middle.")});
}

}  // namespace bnnw::internal
