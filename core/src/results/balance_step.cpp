#include "results/balance_step.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "balance/neighbours.hpp"
#include "data/text.hpp"
#include "estimator/estimand/loadings.hpp"

namespace bnnw::internal {
namespace {

std::vector<BalancedFeatures> describeFeatures(const Covariates& covariates,
                                               const Dictionary& dictionary) {
  std::vector<BalancedFeatures> features;
  if (covariates.count() > 0)
    features.push_back({FeatureKind::Covariate, {}, static_cast<int>(covariates.count())});
  for (const Grouping& grouping : covariates.groupings)
    features.push_back({FeatureKind::Levels, {grouping.name}, static_cast<int>(grouping.levels())});
  features.insert(features.end(), dictionary.description.begin(), dictionary.description.end());
  return features;
}

/// A gap that is left in the covariates biases as much, for its size, as the gap that was closed.
double biasFromGaps(const Dataset& data, const Adjustments& effect, const BalanceStep& step) {
  // Balancing their levels moves the estimate too, and the two cannot be told apart.
  if (!data.covariates.groupings.empty()) return 0;
  constexpr double maxLeftOverClosed = 2;
  const double closed = std::max(step.imbalanceBefore - step.imbalanceAfter, 1e-12);
  // The gaps are the largest of many, and the typical one that is left is about half as large.
  return std::min(step.imbalanceAfter / closed / 2, maxLeftOverClosed) *
         (effect.covariatesOnly - effect.withoutStep);
}

/// The larger local bias, as far as it stands out from chance.
double biasFromNeighbours(const List<BalanceTrace>& repeats, Size at) {
  // Neighbours share only a part of what was missed.
  constexpr double unshared = 2;
  // The mean square of the larger of two standard normals is about this.
  constexpr double byChance = 1.5;
  double largest = 0;
  for (Size k = 0; k < repeats[0]->localBiases.size(); ++k) {
    Double2 own{};
    for (const auto& trace : repeats)
      own += trace->localBiases[k][at] / static_cast<double>(repeats.size());
    largest = std::max(largest, square(own[0]) - byChance * square(own[1]));
  }
  return unshared * std::sqrt(largest);
}

}  // namespace

std::vector<Double2> measureLocalBias(const Model& model, const PointFit& meanFit,
                                      const Frame& points) {
  const Dataset& data = model.data();
  if (points.columns == 0) return std::vector<Double2>(data.reported.size());
  // A few wild outcomes would drown what the other rows have to tell.
  std::vector<float> missed = meanFit.residuals;
  const double spread = Scaling::of(gather(Vector(missed.begin(), missed.end()),
                                           data.outcome.observedAmong(allRows(data.rows()))))
                            .spread;
  for (float& each : missed) each = static_cast<float>(spread * winsorise(each / spread));
  missed = meansOfNeighbours(data, points, missed);
  const Vector weights(meanFit.weights.begin(), meanFit.weights.end());
  const Loadings loadings(model, weights);
  Vector atReference(data.rows());
  loadings.add(data.reference, -1, atReference);
  std::vector<Double2> biases;
  for (const double treatment : data.reported) {
    Vector own = atReference;
    loadings.add(treatment, 1, own);
    Vector byUnit(data.sampling.units());
    for (Size row = 0; row < own.size(); ++row)
      byUnit[data.sampling.unitOf(row)] += own[row] * missed[row];
    biases.push_back(data.outcome.scaling.spread *
                     Double2{sum(byUnit), std::sqrt(dot(byUnit.data(), byUnit))});
  }
  return biases;
}

BalanceStep describeBalanceStep(const Estimates& mean, const Dictionary& dictionary,
                                const List<BalanceTrace>& repeats) {
  const Dataset& data = mean.focus.data();
  const auto average = [&](const auto& valueIn) {
    double total = 0;
    for (const auto& trace : repeats) total += valueIn(*trace);
    return total / static_cast<double>(repeats.size());
  };
  const auto averageAt = [&](Vector BalanceTrace::*list, Size at) {
    return average([&](const BalanceTrace& trace) { return (trace.*list)[at]; });
  };
  BalanceStep step{describeFeatures(data.covariates, dictionary)};
  step.imbalanceBefore = average([](const BalanceTrace& trace) { return trace.imbalanceBefore; });
  step.imbalanceAfter = average([](const BalanceTrace& trace) { return trace.imbalanceAfter; });
  for (Size arm = 0; arm < data.treatment.arms.size(); ++arm) {
    step.groups.push_back({data.treatment.arms[arm].value,
                           averageAt(&BalanceTrace::effectiveBefore, arm),
                           averageAt(&BalanceTrace::effectiveAfter, arm)});
  }
  const Size reference = data.referenceIndex();
  for (Size at = 0; at < data.reported.size(); ++at) {
    if (at == reference) continue;
    Adjustments effect{data.reported[at], averageAt(&BalanceTrace::withoutStep, at),
                       averageAt(&BalanceTrace::covariatesOnly, at),
                       averageAt(&BalanceTrace::withoutCalibration, at),
                       mean.responses[at].estimate - mean.responses[reference].estimate};
    effect.allowance =
        std::hypot(biasFromGaps(data, effect, step), biasFromNeighbours(repeats, at));
    step.effects.push_back(effect);
  }
  return step;
}

void warnAboutDependence(const Estimates& mean, const BalanceStep& step,
                         std::vector<Warning>& warnings) {
  const Dataset& data = mean.focus.data();
  const Adjustments* worst = nullptr;
  Vector risks;
  for (const Adjustments& effect : step.effects) {
    const Size at = risks.size() + (effect.treatment > data.reference ? 1 : 0);
    const double error = standardDeviation(mean.effect(at).draws);
    if (!(error > 1e-9 * data.outcome.scaling.spread)) return;
    // In standard errors: chance seldom brings the allowance to the first, or the gaps' part to the
    // second.
    const double risk =
        std::max(effect.allowance / 1.7, std::abs(biasFromGaps(data, effect, step)) / 0.3) / error;
    if (worst == nullptr || risk > *std::max_element(risks.begin(), risks.end())) worst = &effect;
    risks.push_back(risk);
  }

  if (worst == nullptr || dot(risks.data(), risks) < static_cast<double>(risks.size())) return;
  const auto arm = data.treatment.findArm(worst->treatment);
  warnings.push_back(
      {"model-dependence",
       text("The covariates may confound in ways that were not fully undone. ",
            mean.focus.isSubgroup() ? text("Where ", inQuotes(mean.focus.subgroup().column), " is ",
                                           mean.focus.subgroup().group, ", the")
                                    : "The",
            " effect on the mean at ", inQuotes(data.treatment.name), " = ",
            arm ? data.treatment.arms[*arm].label : text(worst->treatment), " is ",
            rounded(worst->withStep), ", and its bias may be about ", rounded(worst->allowance),
            ". Intervals allow for that much, but more may remain. If you know how the treatment "
            "was decided, add that score or rule as a covariate.")});
}

}  // namespace bnnw::internal
