#include "data/dataset.hpp"

#include <algorithm>
#include <cmath>

#include "data/dose_grid.hpp"
#include "data/sites.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"

namespace bnnw::internal {
namespace {

const Options& checked(const Sample& sample, const Options& options) {
  checkOptions(options);
  checkSample(sample);
  return options;
}

}  // namespace

Dataset::Dataset(const Sample& sample, const Options& options, bool usesFolds,
                 const Sampling* drawn)
    : settings(checked(sample, options)),
      treatment(sample, options),
      coding(treatment, options.tuning.curve.flexible),
      covariates(sample),
      excerpt(sample),
      outcome(sample.outcomeName, sample.outcome, options),
      sampling(drawn != nullptr ? *drawn : Sampling(sample)),
      usesFolds_(usesFolds) {
  isTypeInferred = !options.treatmentType;
  areDosesGiven = options.doses.has_value();
  if (sampling.hasClusters())
    sampling.splitsClusters = adjustsForClusters(sample, sampling, covariates);
  // A lot leaves nothing for sets to confound.
  const bool isTrial =
      options.randomized || !sample.blocks.values.empty() || !sample.probability.values.empty();
  if (const Grouping* sets = isTrial ? nullptr : findMatchedSets(treatment, covariates)) {
    sampling.splitsClusters = false;
    // A set's own level then cancels in every draw.
    const bool isPlain = sample.clusters.empty() && sample.strata.empty() && !sampling.hasCounts();
    if (isPlain && drawn == nullptr)
      sampling.clusterBy({sets->levelOf.begin(), sets->levelOf.end()});
  }
  checkUnits();
  checkArms();
  randomization = Randomization::of(sample, options, treatment, sampling);
  settings.randomized = randomization.has_value();
  sampling.keepsBlocks = sampling.dealsUnits && sampling.blocks >= minUnits();
  if (treatment.hasCurve()) {
    resolveDoses();
  } else {
    resolveLevels(sample);
  }
  settings.treatmentType = treatment.type;
  settings.reference = reference;
  settings.link = outcome.link;
}

Dataset::Dataset(Dataset first, const Column& further, const Options& options)
    : Dataset(std::move(first)) {
  outcome = {further.name, further.values, options};
  settings.link = outcome.link;
  treatment.gatherArms(outcome.values);
  excerpt.setOutcome(outcome.name, outcome.values);
  checkArms();
}

Dataset::Dataset(const Dataset& whole, RowsView rows)
    : settings(whole.settings),
      treatment(whole.treatment, rows, gather(whole.outcome.values, rows)),
      coding(whole.coding),
      covariates(whole.covariates, rows),
      outcome(whole.outcome, rows),
      sampling(whole.sampling, rows),
      reference(whole.reference),
      reported(whole.reported),
      usesFolds_(whole.usesFolds_) {
  const Vector& doses = treatment.doses;
  std::erase_if(reported, [&](double dose) {
    return rows.size() < whole.rows() && !treatment.findArm(dose) &&
           (doses.empty() || dose < doses.front() || dose > doses.back());
  });
}

bool Dataset::lacksOutcomes() const {
  Size present = 0;
  for (const Arm& arm : treatment.arms) present += arm.rows.size();
  return present < rows();
}

Size Dataset::referenceIndex() const {
  return static_cast<Size>(std::find(reported.begin(), reported.end(), reference) -
                           reported.begin());
}

Vector Dataset::armShares() const {
  Vector shares(treatment.arms.size());
  for (Size row = 0; row < rows(); ++row) shares[treatment.armOf[row]] += sampling.masses[row];
  const double total = sum(shares);
  for (double& share : shares) share /= total;
  return shares;
}

Vector Dataset::typicalDoses() const {
  constexpr Size count = 200;
  const Rows& own = treatment.arms.back().rows;
  const bool areEqual = std::all_of(own.begin(), own.end(), [&](Size row) {
    return sampling.masses[row] == sampling.masses[own[0]];
  });
  const Rows order = areEqual ? own : gather(own, ascendingOrder(gather(treatment.values, own)));
  double total = 0;
  for (const auto row : own) total += sampling.masses[row];
  Vector doses;
  double below = 0;
  for (Size rank = 0; rank < order.size(); ++rank) {
    below += sampling.masses[order[rank]] / total * count;
    while (static_cast<double>(doses.size()) + 0.5 < below) doses.push_back(treatment.doses[rank]);
  }
  return doses;
}

double Dataset::rowsPerAssignment() const {
  if (!sampling.hasClusters()) return 1;
  Double2 squares{};
  for (Size k = 0; k < coding.plain; ++k) {
    Vector byUnit(sampling.units());
    for (Size row = 0; row < rows(); ++row) {
      const double input = coding.observed(treatment, k, row);
      byUnit[sampling.unitOf(row)] += input;
      squares[1] += square(input);
    }
    squares[0] += dot(byUnit.data(), byUnit);
  }
  return std::max(1.0, squares[0] / squares[1]);
}

Size Dataset::supportedDegree() const {
  if (!treatment.hasCurve()) return 0;
  return std::min(treatment.distinctDoses - 1, treatment.doses.size() / 4);
}

Size Dataset::minUnits() const { return 2 * static_cast<Size>(usesFolds_ ? settings.folds : 2); }

std::string Dataset::whoNeeds(Size count) const {
  return text(usesFolds_ ? text(settings.folds, " folds need") : "an interval needs", " at least ",
              count);
}

void Dataset::checkUnits() const {
  if (rows() < 2 * minUnits()) {
    refuse("too-few-rows", "The number of usable rows is ", rows(), ", and ",
           whoNeeds(2 * minUnits()), ". Give more rows, or use fewer folds.");
  }
  if (sampling.units() < minUnits()) {
    refuse("too-few-rows", "The number of clusters is ", sampling.units(), ", and ",
           whoNeeds(minUnits()),
           usesFolds_ ? ". Use fewer folds or finer clusters." : ". Use finer clusters.");
  }
}

void Dataset::checkArms() const {
  for (const Arm& arm : treatment.arms) {
    const char* remedy = treatment.hasCurve() ? "Choose another treatmentType."
                                              : "Merge that level with another, or drop it.";
    if (arm.rows.size() < minUnits()) {
      refuse("rare-level", "Treatment ", inQuotes(treatment.name), " has ", arm.rows.size(),
             arm.rows.size() == 1 ? " row " : " rows ", arm.place(),
             lacksOutcomes() ? " that have an outcome" : "", ", and ", whoNeeds(minUnits()), ". ",
             remedy);
    }
    if (sampling.hasClusters() && sampling.unitsIn(arm.rows) < minClustersInArm) {
      refuse("rare-level", "Treatment ", inQuotes(treatment.name), " has rows ", arm.place(),
             " in only ", sampling.unitsIn(arm.rows),
             " of the clusters, and an interval needs at least ", minClustersInArm, ". ", remedy);
    }
  }
}

void Dataset::resolveLevels(const Sample& sample) {
  if (settings.degree || settings.doses || settings.curve) {
    refuse("invalid-option", "Option ",
           inQuotes(settings.degree  ? "degree"
                    : settings.doses ? "doses"
                                     : "curve"),
           " describes a curve, but treatment ", inQuotes(treatment.name),
           " is discrete. Leave it out, or set treatmentType to \"continuous\".");
  }
  reported = treatment.slotValues;
  const std::optional<int> control = sample.levelNames.empty() ? 0 : sample.controlLevel;
  const bool hasControl = control && treatment.findArm(*control);
  const double lowest = reported[settings.treated == reported[0] ? 1 : 0];
  reference = settings.reference.value_or(hasControl ? *control : lowest);
  reference = reported[treatment.requireLevel("reference", reference)];
}

void Dataset::resolveDoses() {
  const Vector& doses = treatment.doses;
  checkSpread("Treatment", treatment.name, doses.back() - doses.front());
  if (settings.degree && static_cast<Size>(*settings.degree) > supportedDegree()) {
    refuse("invalid-option", "Option \"degree\" is ", *settings.degree, ", but ", doses.size(),
           " rows with ", treatment.distinctDoses, " different doses of ", inQuotes(treatment.name),
           " support at most ", supportedDegree(), ". Lower the degree.");
  }
  const bool isFlexible = settings.tuning.curve.flexible && !settings.degree;
  settings.curve = settings.curve.value_or(isFlexible ? Curve::Spline : Curve::Polynomial);
  const bool isMixed = treatment.type == TreatmentType::Mixed;
  reference = settings.reference.value_or(isMixed ? *treatment.arms[0].value
                                                  : sortedQuantile(treatment.observedDoses(), 0.5));
  if (!settings.doses)
    settings.doses = doseGrid(treatment.observedDoses(), settings.curve == Curve::Spline);
  reported = *settings.doses;
  reported.push_back(reference);
  for (const Arm& arm : treatment.arms) {
    if (arm.value) reported.push_back(*arm.value);
  }
  reported = sorted(reported);
  reported.erase(std::unique(reported.begin(), reported.end()), reported.end());
}

}  // namespace bnnw::internal
