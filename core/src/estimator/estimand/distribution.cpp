#include <algorithm>

#include "data/text.hpp"
#include "estimator/estimand/cut_off.hpp"
#include "estimator/estimand/probability.hpp"

namespace bnnw::internal {
namespace {

/// The chance that the outcome is at most a threshold.
class DistributionEstimand : public EstimandRules {
 public:
  DistributionEstimand(const Dataset& given, double threshold)
      : EstimandRules(given, {Estimand::Distribution, threshold}) {}

  [[nodiscard]] std::string title() const override { return text("the threshold ", *key.at); }
  [[nodiscard]] bool isAverage() const override { return true; }
  [[nodiscard]] bool isProbability() const override { return true; }
  [[nodiscard]] Link link() const override {
    return data.outcome.link == Link::Probit ? Link::Probit : Link::Logit;
  }
  [[nodiscard]] Vector outcomes(RowsView rows) const override {
    Vector values = gather(data.outcome.values, rows);
    for (double& value : values) value = static_cast<double>(value <= *key.at);
    return values;
  }

  [[nodiscard]] FoldTables learn(CutOffLearner& learner) const override {
    learner.cutAt(*key.at);
    FoldTables tables;
    tables.push_back({belowTable, learner.chanceBelow()});
    return tables;
  }

  [[nodiscard]] CalibrationFunctions calibrationFunctions(const Model& model,
                                                          const Learning& learning) const override {
    return probabilityFunctions(model, learning, learning.own, belowTable);
  }

  [[nodiscard]] std::unique_ptr<Fitter> fitter(Regression regression) const override {
    return probabilityFitter(std::move(regression), link());
  }

  [[nodiscard]] std::vector<Warning> check(const Support& support) const override {
    return checkEvents(support, "Choose a threshold nearer the middle.");
  }
};

}  // namespace

std::unique_ptr<EstimandRules> distributionEstimand(const Dataset& data, double at) {
  if (at < data.outcome.lowest || at >= data.outcome.highest) {
    refuse("invalid-option", "Threshold ", at, " has every value of ", inQuotes(data.outcome.name),
           " on one side. Choose one from ", data.outcome.lowest, " to below ",
           data.outcome.highest, ".");
  }
  return std::make_unique<DistributionEstimand>(data, at);
}

}  // namespace bnnw::internal
