#include "estimator/estimand/estimand.hpp"

#include "calibrate/blocks.hpp"
#include "data/names.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "estimator/estimand/model.hpp"
#include "inference/multipliers.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {

// Each kind is defined in a file of its own.
using MakeEstimand = std::unique_ptr<EstimandRules>(const Dataset& data, double at);
std::unique_ptr<EstimandRules> meanEstimand(const Dataset& data);
MakeEstimand quantileEstimand;
MakeEstimand expectileEstimand;
MakeEstimand distributionEstimand;

namespace {

struct EstimandKind {
  Estimand kind;
  const char* option;
  std::vector<double> Options::*values;
  MakeEstimand* make;
};

constexpr std::array estimandKinds{
    EstimandKind{Estimand::Quantile, "quantiles", &Options::quantiles, quantileEstimand},
    EstimandKind{Estimand::Expectile, "expectiles", &Options::expectiles, expectileEstimand},
    EstimandKind{Estimand::Distribution, "thresholds", &Options::thresholds, distributionEstimand},
};

constexpr Size maxOfAKind = 99;

/// Constants are balanced anyway. Without them, single precision goes to what varies.
///
/// `eachKnot` leaves only the covariates' part along the curve. The dose's own part, times b, is
/// among the products b b', and balancing it without those would bend the fit.
void centre(LearnedTable& table, const Dataset& data, bool eachKnot) {
  const Frame weights = sampleMasses(data);
  const Vector sums = table.sums(weights).values;
  const double total = longSum(weights[0], weights.stride());
  for (const Arm& arm : data.treatment.arms) {
    const double shared = mean(VectorView(sums).subspan(arm.firstSlot, arm.slots));
    for (Size slot = arm.firstSlot; slot < arm.firstSlot + arm.slots; ++slot)
      table.subtract(slot, static_cast<float>((eachKnot ? sums[slot] : shared) / total));
  }
}

}  // namespace

std::string EstimandRules::title() const {
  return text("the ", *key.at, " ", nameOf(key.estimand));
}

std::vector<std::unique_ptr<EstimandRules>> estimandsOf(const Dataset& data) {
  std::vector<std::unique_ptr<EstimandRules>> estimands;
  estimands.push_back(meanEstimand(data));
  for (const EstimandKind& kind : estimandKinds) {
    const Vector& values = data.settings.*kind.values;
    checkList(kind.option, values, maxOfAKind);
    for (const double at : values) estimands.push_back(kind.make(data, at));
  }
  return estimands;
}

const char* optionOf(Estimand kind) {
  for (const EstimandKind& each : estimandKinds) {
    if (each.kind == kind) return each.option;
  }
  return "";
}

CalibrationFunctions learnedFunctions(const Model& model, const Learning& learning) {
  const EstimandRules& estimand = model.estimand();
  CalibrationFunctions functions = estimand.calibrationFunctions(model, learning);
  const Dataset& data = estimand.data;
  const char* second = estimand.isMean() ? smoothMeanTable : meanTable;
  if (data.settings.tuning.calibration.instruments == InstrumentSet::Rich &&
      learning.mean.has(second))
    functions.push_back({learning.mean.table(second), 1, true});
  if (data.sampling.blocks > 0) respectBlocks(data, learning.weights, functions);
  for (CalibrationFunction& each : functions)
    centre(each.table, data, !model.basis(data.treatment.arms.back()).spansProducts());
  return functions;
}

}  // namespace bnnw::internal
