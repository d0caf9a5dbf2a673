#include "results/balance_step.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

FeatureKind kindOf(const Term& term) {
  const bool isWindow = term.first.kind == Factor::Kind::Window;
  if (term.isProduct())
    return term.second.kind == Factor::Kind::Window ? FeatureKind::Corner : FeatureKind::Product;
  if (isWindow) return FeatureKind::Threshold;
  return term.first.shape > 0 ? FeatureKind::Curve : FeatureKind::Covariate;
}

std::vector<BalancedFeatures> describeFeatures(const Covariates& covariates,
                                               const Dictionary& dictionary) {
  std::map<std::pair<FeatureKind, std::vector<std::string>>, int> counts;
  for (const Feature& feature : dictionary.features) {
    const FeatureKind kind = kindOf(feature.term);
    std::vector<std::string> names;
    for (const Factor& factor : {feature.term.first, feature.term.second, feature.term.third}) {
      if (kind != FeatureKind::Covariate && factor.readsCovariate())
        names.push_back(covariates.names[factor.index]);
    }
    for (auto next = names.begin(); next != names.end(); ++next)
      std::iter_swap(next, std::min_element(next, names.end()));
    ++counts[{kind, names}];
  }
  for (const Grouping& grouping : covariates.groupings)
    counts[{FeatureKind::Levels, {grouping.name}}] = static_cast<int>(grouping.levels());
  if (dictionary.scores.columns > 0)
    counts[{FeatureKind::Score, {}}] = static_cast<int>(dictionary.scores.columns);
  std::vector<BalancedFeatures> features;
  features.reserve(counts.size());
  for (const auto& [key, count] : counts) features.push_back({key.first, key.second, count});
  return features;
}

/// Each correction leaves a part of what it removed. For the covariates that part is known from the
/// gap that is left. The other two are typical of simulations in which the truth is of no shape
/// that the search or the learners know.
double allowanceFor(const Adjustments& effect, const BalanceStep& step) {
  constexpr double leftBySearch = 1.0 / 3;
  constexpr double leftByCalibration = 1.0 / 20;
  constexpr double maxLeftByCovariates = 2;
  const double removed = std::max(step.imbalanceBefore - step.imbalanceAfter, 1e-12);
  // The gaps are the largest of many, and the typical one that is left is about half as large.
  const double leftByCovariates = std::min(step.imbalanceAfter / removed / 2, maxLeftByCovariates);
  return std::hypot(leftByCovariates * (effect.covariatesOnly - effect.withoutStep),
                    leftBySearch * (effect.withStep - effect.covariatesOnly),
                    leftByCalibration * (effect.withStep - effect.withoutCalibration));
}

}  // namespace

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
    // Draws are spread by the allowance, which is too crude for more than three standard errors.
    const Vector draws = mean.effect(at).draws;
    effect.allowance = std::min(allowanceFor(effect, step),
                                draws.empty() ? HUGE_VAL : 3 * standardDeviation(draws));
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
    const double risk = effect.allowance / error;
    if (worst == nullptr || risk > *std::max_element(risks.begin(), risks.end())) worst = &effect;
    risks.push_back(risk);
  }
  // By chance alone the allowance is about a tenth of the standard error.
  constexpr double notableRisk = 0.3;
  if (worst == nullptr ||
      dot(risks.data(), risks) < square(notableRisk) * static_cast<double>(risks.size()))
    return;
  const auto arm = data.treatment.findArm(worst->treatment);
  warnings.push_back(
      {"model-dependence",
       text("The answer depends on how the covariates are adjusted for. The effect on the mean at ",
            inQuotes(data.treatment.name), " = ",
            arm ? data.treatment.arms[*arm].label : text(worst->treatment), " is ",
            rounded(worst->withStep), ", but ", rounded(worst->withoutStep),
            " without the balance step, ", rounded(worst->covariatesOnly),
            " with only the covariates balanced, and ", rounded(worst->withoutCalibration),
            " without the outcome model. More bias may remain than the interval allows for. If you "
            "know how the treatment was decided, add that score or rule as a covariate.")});
}

}  // namespace bnnw::internal
