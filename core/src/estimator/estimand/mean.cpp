#include "estimator/estimand/probability.hpp"

namespace bnnw::internal {
namespace {

/// Squared loss, or cross-entropy for an outcome of 0s and 1s. The moment is (g - E[Y | t, x]) b.
class MeanEstimand : public EstimandRules {
 public:
  explicit MeanEstimand(const Dataset& given) : EstimandRules(given, {Estimand::Mean}) {}

  [[nodiscard]] std::string title() const override { return "the mean"; }
  [[nodiscard]] bool isAverage() const override { return true; }
  [[nodiscard]] bool isProbability() const override { return data.outcome.isBinary; }
  [[nodiscard]] Link link() const override {
    return isProbability() ? data.outcome.link : Link::Identity;
  }

  [[nodiscard]] FoldTables learn(CutOffLearner& /*learner*/) const override { return {}; }

  [[nodiscard]] CalibrationFunctions calibrationFunctions(const Model& model,
                                                          const Learning& learning) const override {
    return probabilityFunctions(model, learning, learning.mean, meanTable);
  }

  [[nodiscard]] std::unique_ptr<Fitter> fitter(Regression regression) const override {
    return probabilityFitter(std::move(regression), link());
  }

  [[nodiscard]] std::vector<Warning> check(const Support& support) const override {
    if (!isProbability()) return {};
    return checkEvents(support, "Merge levels, or gather more rows.");
  }
};

}  // namespace

std::unique_ptr<EstimandRules> meanEstimand(const Dataset& data) {
  return std::make_unique<MeanEstimand>(data);
}

}  // namespace bnnw::internal
