#include "estimator/method/method.hpp"

#include <algorithm>
#include <array>

#include "data/names.hpp"
#include "data/text.hpp"
#include "estimator/method/augmented.hpp"
#include "estimator/method/weighting.hpp"

namespace bnnw::internal {

// These two need more than the others, and have files of their own.
MethodRules ldmlMethod();
MethodRules goeMethod();

namespace {

using Estimands = std::vector<std::unique_ptr<EstimandRules>>;

FoldTables learnAsAsked(const EstimandRules& estimand, CutOffLearner& learner) {
  return estimand.learn(learner);
}

/// What in the analysis the method cannot do, or nothing.
std::string obstacle(const MethodRules& method, const Dataset& data, const Estimands& estimands) {
  const Treatment& treatment = data.treatment;
  if (!method.takesDoses && treatment.hasCurve()) {
    return text("a ", nameOf(treatment.type), " treatment");
  }
  if (!method.usesFolds() && data.settings.repeats > 1) return "repeats, as it has no folds";
  if (method.learnOutcome == nullptr && !data.settings.benchmarks.empty()) return "benchmarks";
  if (method.learnOutcome == nullptr && !data.settings.oddsBounds.empty()) return "oddsBounds";
  if (!method.takesCompanions && !data.outcome.companions.empty()) return "this kind of study";
  if (method.twoLevelsOnly && treatment.arms.size() > 2) return "more than two levels";
  const std::vector<Estimand>& taken = method.estimands;
  for (const auto& estimand : estimands) {
    const Estimand kind = estimand->key.estimand;
    if (estimand->isMean() || taken.empty()) continue;
    if (std::find(taken.begin(), taken.end(), kind) == taken.end()) return optionOf(kind);
  }
  return "";
}

}  // namespace

MethodRules rulesOf(Method method) {
  using enum WeightSource;
  switch (method) {
    case Method::Bnnw:
    case Method::PBnnw:
      return {.weights = method == Method::Bnnw ? Network : Propensity,
              .learnOutcome = learnAsAsked,
              .estimator = calibratedOnLearners,
              .calibrates = true,
              .balances = true,
              .takesDoses = method == Method::Bnnw};
    case Method::Dnnw:
      return {.weights = Network, .estimator = uncalibrated};
    case Method::Ipw:
      return {.weights = Propensity, .estimator = uncalibrated, .takesDoses = false};
    case Method::Aipw:
      return {.weights = Propensity,
              .learnOutcome = learnAsAsked,
              .estimator = augmentedMean,
              .takesDoses = false,
              .takesCompanions = false,
              .estimands = {Estimand::Distribution}};
    case Method::Ldml:
      return ldmlMethod();
    case Method::Goe:
      return goeMethod();
    case Method::Unadjusted:
      break;
  }
  return {.estimator = uncalibrated};
}

void checkMethod(const Dataset& data, const Estimands& estimands) {
  const Method method = data.settings.method;
  const std::string reason = obstacle(rulesOf(method), data, estimands);
  if (reason.empty()) return;
  std::string others;
  for (Size k = 0; k < namesOf(method).size(); ++k) {
    const auto other = static_cast<Method>(k);
    if (!obstacle(rulesOf(other), data, estimands).empty()) continue;
    others += text(others.empty() ? "" : ", ", nameOf(other));
  }
  refuse("unsupported-method", "Method ", inQuotes(nameOf(method)), " does not apply to ", reason,
         ". These do: ", others, ".");
}

}  // namespace bnnw::internal
