#include "algorithm/checking.hpp"

#include "balance/neighbours.hpp"
#include "checks/guards/guards.hpp"
#include "estimator/method/weighting.hpp"
#include "results/shape.hpp"
#include "results/widening.hpp"

namespace bnnw::internal {

std::vector<Warning> findMistakes(const Focus& focus) {
  const Dataset& data = focus.data();
  return guardTable(data.excerpt, data.treatment, data.settings.categorical.has_value());
}

OverlapFindings judgeOverlap(const Focus& focus, const Nuisances& nuisances) {
  return assessOverlap(focus.data(), nuisances);
}

std::vector<CurveTest> checkPolynomial(const Focus& focus, const CurveChoice& curve,
                                       const Nuisances& nuisances,
                                       const BalancedWeights& balanced) {
  if (focus.data().settings.curve != Curve::Polynomial || drawCount(focus) == 0) return {};
  // Enough to tell the covariance of the spline's coefficients.
  const Size draws = 32 * (curve.spline->size() + 2);
  const AnyEstimator estimator = focus.method().estimator(
      forMean({focus.estimand(), curve.spline}, nuisances, balanced.values));
  const auto fit = std::make_shared<const PointFit>(estimator->fit());
  if (fit->separated) return {};
  const List<DrawBlock> blocks{
      std::make_shared<DrawBlock>(estimator->drawAll(*fit, draws, closeAgreement))};
  Estimates combined(focus, curve.spline, {fit}, {std::make_shared<List<DrawBlock>>(blocks)});
  widenDraws({&combined, 1}, {});
  return testShape(combined, curve);
}

BalanceTrace traceBalance(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                          const Dictionary& dictionary, const BalancedWeights& balanced,
                          const PointFit& meanFit) {
  if (!focus.comparison().balances()) return {};
  const Dataset& data = focus.data();
  const Model model(focus.estimand(), curve.basis);
  const auto effectsUnder = [&](const std::vector<float>& weights, bool calibrates = true) {
    const Vector fit =
        (calibrates ? focus.method().estimator : uncalibrated)(forMean(model, nuisances, weights))
            ->fit()
            .coefficients;
    Vector effects;
    for (const double treatment : data.reported)
      effects.push_back(model.response(fit, treatment) - model.response(fit, data.reference));
    return effects;
  };
  BalanceTrace trace{
      effectiveRows(data, nuisances.weights),
      effectiveRows(data, balanced.values),
      balanced.imbalanceBefore,
      balanced.imbalanceAfter,
      effectsUnder(nuisances.weights),
      effectsUnder(balanced.covariatesOnly.empty() ? balanced.values : balanced.covariatesOnly),
      effectsUnder(balanced.values, false)};

  const Frame learned = focus.isSubgroup() ? gatherRows(dictionary.coordinates, focus.domain().rows)
                                           : dictionary.coordinates;
  trace.localBiases = {
      measureLocalBias(model, meanFit, weightedCoordinates(data, dictionary.importance)),
      measureLocalBias(model, meanFit, learned)};
  return trace;
}

BiasMoments findBiasMoments(const Focus& focus, const CurveChoice& curve,
                            const Nuisances& nuisances) {
  if (nuisances.mean.empty() || focus.data().settings.randomized) return {};
  BiasMoments moments = measureBiasMoments({focus.estimand(), curve.basis}, nuisances);
  if (!focus.isSubgroup())
    moments.strongest =
        strongestConfounders(focus.data(), nuisances.propensity, nuisances.mean[meanTable]);
  return moments;
}

ShortFit fitShort(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                  const BalancedWeights& balanced) {
  return {measureBiasMoments({focus.estimand(), curve.basis}, nuisances),
          calibration(focus, curve, nuisances, balanced, nuisances.mean)->fit().coefficients};
}

Size oddsPasses(const Dataset& data) {
  return data.settings.oddsBounds.empty() ? 0 : 1 + shiftDraws(data);
}

OddsShifts shiftByOdds(const Focus& focus, Part passes, const Nuisances& nuisances,
                       const PointFit& meanFit) {
  std::vector<EstimandKey> keys;
  for (const auto& estimand : focus.domain().estimands) keys.push_back(estimand->key);
  return findShifts(keys, focus.data(), nuisances.target, nuisances.propensity,
                    nuisances.mean[meanTable], meanFit.weights, passes.first, passes.count);
}

}  // namespace bnnw::internal
