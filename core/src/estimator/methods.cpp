#include "estimator/methods.hpp"

#include "data/names.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// What in the design the method cannot do, or nothing.
std::string obstacle(Method method, const Design& design) {
  const Options& settings = design.settings;
  const WeightSource source = recipeOf(method).weights;
  if (source == WeightSource::Propensity && design.treatment.hasCurve()) {
    return text("a ", nameOf(design.treatment.type), " treatment");
  }
  if (source == WeightSource::None && settings.repeats > 1) return "repeats, as it has no folds";
  if (method == Method::Ldml && design.treatment.arms.size() > 2) return "more than two levels";
  if (method == Method::Ldml && !settings.thresholds.empty()) return "thresholds";
  if (method == Method::Aipw && !settings.quantiles.empty()) return "quantiles";
  if (recipeOf(method).correction == Correction::Augmentation && !settings.expectiles.empty()) {
    return "expectiles";
  }
  return "";
}

}  // namespace

Recipe recipeOf(Method method) {
  switch (method) {
    case Method::Bnnw:
      return {WeightSource::Network, Correction::LearnedCalibration};
    case Method::Dnnw:
      return {WeightSource::Network, Correction::None};
    case Method::PBnnw:
      return {WeightSource::Propensity, Correction::LearnedCalibration};
    case Method::Ipw:
      return {WeightSource::Propensity, Correction::None};
    case Method::Aipw:
    case Method::Ldml:
      return {WeightSource::Propensity, Correction::Augmentation};
    case Method::Goe:
      return {WeightSource::None, Correction::SieveCalibration};
    case Method::Unadjusted:
      break;
  }
  return {};
}

void checkMethod(const Design& design) {
  const Method method = design.settings.method;
  const std::string reason = obstacle(method, design);
  if (reason.empty()) return;
  std::string others;
  for (Size k = 0; k < namesOf(method).size(); ++k) {
    const auto other = static_cast<Method>(k);
    if (obstacle(other, design).empty()) others += text(others.empty() ? "" : ", ", nameOf(other));
  }
  refuse("unsupported-method", "Method ", inQuotes(nameOf(method)), " does not apply to ", reason,
         ". These do: ", others, ".");
}

}  // namespace bnnw::internal
