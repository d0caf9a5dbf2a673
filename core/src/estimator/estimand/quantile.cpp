#include <algorithm>
#include <cmath>

#include "data/text.hpp"
#include "data/validation.hpp"
#include "estimator/estimand/cut_off.hpp"
#include "estimator/estimand/tails.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* lowerTable = "below the lower fit";
constexpr const char* upperTable = "below the upper fit";
/// The two initial fits lie this far from the level: near enough for their difference to be a
/// density, and far enough apart for rows to fall between them.
constexpr double widestLevelStep = 0.05;

/// Ties matter when they hold more weight than the sampling error of the level itself.
std::optional<Warning> checkTies(const Support& support) {
  const auto& [model, arm, coefficients, weights] = support;
  const Dataset& data = model.data();
  const double level = *model.estimand().key.at;
  const Vector own = gather(weights, arm.rows);
  const double error = std::sqrt(level * (1 - level) / effectiveSize(own));
  // The rows nearest to the fit show whether it sits on a heap of equal outcomes.
  Vector distances;
  for (const auto row : arm.rows) {
    distances.push_back(std::abs(data.outcome.values[row] -
                                 model.response(coefficients, data.treatment.values[row])));
  }
  const auto nearest = std::min_element(distances.begin(), distances.end()) - distances.begin();
  const double value = data.outcome.values[arm.rows[static_cast<Size>(nearest)]];
  double tied = 0;
  Size count = 0;
  for (Size i = 0; i < own.size(); ++i) {
    if (data.outcome.values[arm.rows[i]] != value) continue;
    tied += own[i];
    ++count;
  }
  const double share = tied / sum(own);
  if (count < 3 || share < std::max(0.02, 2 * error)) return {};
  return Warning{
      "tied-outcomes",
      text(percent(share), " of the rows ", arm.place(), " have ", inQuotes(data.outcome.name),
           " equal to ", formatted("%.10g", value), ", where ", model.estimand().title(),
           " lies. A quantile sticks to such a heap, and its ",
           "interval can be too narrow. Use thresholds to see how the shares move.")};
}

/// The check loss. The moment is (P(Y <= g | t, x) - level) b, and its derivative holds the density
/// at g. Chances at two nearby fits give both: their mean, and their difference.
class QuantileEstimand : public EstimandRules {
 public:
  QuantileEstimand(const Dataset& given, double level)
      : EstimandRules(given, {Estimand::Quantile, level}) {}

  [[nodiscard]] bool isSmooth() const override { return false; }

  [[nodiscard]] FoldTables learn(CutOffLearner& learner) const override {
    const double level = *key.at;
    const double step = std::min({widestLevelStep, level / 3, (1 - level) / 3});
    FoldTables tables;
    learner.cutAtInitialFit(QuantileEstimand(data, level - step));
    tables.push_back({lowerTable, learner.chanceBelow()});
    learner.cutAtInitialFit(QuantileEstimand(data, level + step));
    tables.push_back({upperTable, learner.chanceBelow()});
    return tables;
  }

  [[nodiscard]] CalibrationFunctions calibrationFunctions(const Model& /*model*/,
                                                          const Learning& learning) const override {
    Frame middle = learning.own[lowerTable];
    Frame density = learning.own[upperTable];
    for (Size k = 0; k < middle.values.size(); ++k) {
      const float lower = middle.values[k];
      middle.values[k] = (lower + density.values[k]) / 2;
      density.values[k] -= lower;
    }
    CalibrationFunctions both;
    both.push_back({std::move(middle)});
    both.push_back({std::move(density), 2, true});
    return both;
  }

  [[nodiscard]] std::unique_ptr<Fitter> fitter(Regression regression) const override {
    return quantileFitter(std::move(regression), *key.at);
  }

  [[nodiscard]] std::vector<Warning> check(const Support& support) const override {
    std::vector<Warning> warnings = checkTail(support);
    if (const auto ties = checkTies(support)) warnings.push_back(*ties);
    return warnings;
  }
};

}  // namespace

std::unique_ptr<EstimandRules> quantileEstimand(const Dataset& data, double at) {
  checkProbability("quantiles", at);
  return std::make_unique<QuantileEstimand>(data, at);
}

}  // namespace bnnw::internal
