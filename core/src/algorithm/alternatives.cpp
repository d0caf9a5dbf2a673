#include "algorithm/alternatives.hpp"

#include "estimator/method/weighting.hpp"
#include "results/shape.hpp"
#include "results/widening.hpp"

namespace bnnw::internal {

std::vector<CurveTest> checkPolynomial(const Focus& focus, const Folds& folds,
                                       const CurveChoice& curve, const BalancedWeights& balanced,
                                       const OutOfFold& mean) {
  if (focus.data().settings.curve != Curve::Polynomial || drawCount(focus) == 0) return {};
  // Enough to tell the covariance of the spline's coefficients.
  const Size draws = 32 * (curve.spline->size() + 2);
  const AnyEstimator estimator = focus.method().estimator({Model(focus.estimand(), curve.spline),
                                                           focus.target(),
                                                           folds,
                                                           {balanced.values, mean, mean}});
  const auto fit = std::make_shared<const PointFit>(estimator->fit());
  if (fit->separated) return {};
  const List<DrawBlock> blocks{
      std::make_shared<DrawBlock>(estimator->drawAll(*fit, draws, closeAgreement))};
  Estimates combined(focus, curve.spline, {fit}, {std::make_shared<List<DrawBlock>>(blocks)});
  widenDraws({&combined, 1}, {});
  return testShape(combined, curve);
}

BalanceTrace traceBalance(const Focus& focus, const Folds& folds, const CurveChoice& curve,
                          const OutOfFold& learned, const BalancedWeights& balanced,
                          const OutOfFold& mean) {
  if (!focus.question.balances()) return {};
  const Dataset& data = focus.data();
  const Model model(focus.estimand(), curve.basis);
  const auto effectsUnder = [&](const std::vector<float>& weights, bool calibrates = true) {
    const Ingredients given{model, focus.target(), folds, {weights, mean, mean}};
    const Vector fit =
        (calibrates ? focus.method().estimator : uncalibrated)(given)->fit().coefficients;
    Vector effects;
    for (const double treatment : data.reported)
      effects.push_back(model.response(fit, treatment) - model.response(fit, data.reference));
    return effects;
  };
  const std::vector<float> weights = weightsOf(focus, learned);
  return {effectiveRows(data, weights),
          effectiveRows(data, balanced.values),
          balanced.imbalanceBefore,
          balanced.imbalanceAfter,
          effectsUnder(weights),
          effectsUnder(balanced.covariatesOnly.empty() ? balanced.values : balanced.covariatesOnly),
          effectsUnder(balanced.values, false)};
}

}  // namespace bnnw::internal
