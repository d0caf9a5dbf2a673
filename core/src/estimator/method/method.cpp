#include "estimator/method/method.hpp"

#include <algorithm>
#include <array>

#include "data/names.hpp"
#include "data/text.hpp"

namespace bnnw::internal {

// Each is defined in a file of its own.
MethodRules bnnwMethod();
MethodRules dnnwMethod();
MethodRules pBnnwMethod();
MethodRules ipwMethod();
MethodRules aipwMethod();
MethodRules ldmlMethod();
MethodRules goeMethod();
MethodRules unadjustedMethod();

namespace {

using Estimands = std::vector<std::unique_ptr<EstimandRules>>;

/// What in the analysis the method cannot do, or nothing.
std::string obstacle(const MethodRules& method, const Dataset& data, const Estimands& estimands) {
  const Treatment& treatment = data.treatment;
  if (!method.takesDoses && treatment.hasCurve()) {
    return text("a ", nameOf(treatment.type), " treatment");
  }
  if (!method.usesFolds() && data.settings.repeats > 1) return "repeats, as it has no folds";
  if (method.learnOutcome == nullptr && !data.settings.benchmarks.empty()) return "benchmarks";
  if (method.learnOutcome == nullptr && !data.settings.oddsBounds.empty()) return "oddsBounds";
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
  constexpr std::array inOrder{bnnwMethod, dnnwMethod, pBnnwMethod, ipwMethod,
                               aipwMethod, ldmlMethod, goeMethod,   unadjustedMethod};
  static_assert(inOrder.size() == namesOf(Method{}).size());
  return inOrder.at(static_cast<Size>(method))();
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
