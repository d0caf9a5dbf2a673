#include <cmath>

#include "data/validation.hpp"
#include "estimator/estimand/cut_off.hpp"
#include "estimator/estimand/tails.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* excessTable = "asymmetric excess";

/// Asymmetric squared loss. With a = |level - 1(Y <= g)|, the moment is E[a (Y - g) | t, x] b, and
/// its derivative holds P(Y <= g | t, x).
class ExpectileEstimand : public EstimandRules {
 public:
  ExpectileEstimand(const Dataset& given, double level)
      : EstimandRules(given, {Estimand::Expectile, level}) {}

  [[nodiscard]] FoldTables learn(CutOffLearner& learner) const override {
    const double level = *key.at;
    // Dividing by the mean of a keeps the labels of order 1.
    const double scale = std::sqrt(level * (1 - level));
    const auto asymmetric = [&](double excess) {
      return (excess > 0 ? level : 1 - level) * excess / scale;
    };
    learner.cutAtInitialFit(*this);
    FoldTables tables;
    tables.push_back({excessTable, learner.expectation(asymmetric)});
    tables.push_back({belowTable, learner.chanceBelow()});
    return tables;
  }

  [[nodiscard]] CalibrationFunctions calibrationFunctions(const Model& /*model*/,
                                                          const Learning& learning) const override {
    CalibrationFunctions both;
    both.push_back({learning.own.table(excessTable)});
    both.push_back({learning.own.table(belowTable), 2, true});
    return both;
  }

  [[nodiscard]] std::unique_ptr<Fitter> fitter(Regression regression) const override {
    return expectileFitter(std::move(regression), *key.at);
  }

  [[nodiscard]] std::vector<Warning> check(const Support& support) const override {
    return checkTail(support);
  }
};

}  // namespace

std::unique_ptr<EstimandRules> expectileEstimand(const Dataset& data, double at) {
  checkProbability("expectiles", at);
  return std::make_unique<ExpectileEstimand>(data, at);
}

}  // namespace bnnw::internal
