#include "algorithm/fitting.hpp"

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

[[noreturn]] void refuseSeparation(const Dataset& data, const EstimandKey& key, int degree) {
  refuse("separation", "A curve of degree ", degree, " in ", inQuotes(data.treatment.name),
         " divides the rows where ", inQuotes(data.outcome.name),
         key.at ? text(" is at most ", *key.at) : " is 1",
         " from all the others, so the chance has no finite fit. ",
         key.at ? "Choose a threshold nearer the middle" : "Use the link \"identity\"",
         degree > 1 ? ", lower the degree," : ",", " or group the doses into levels.");
}

}  // namespace

AnyEstimator calibration(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                         const BalancedWeights& weights, const OutOfFold& learned) {
  Ingredients given{Model(focus.estimand(), curve.basis),
                    nuisances.target,
                    nuisances.folds,
                    {weights.values, nuisances.mean, learned},
                    focus.scope()};
  if (focus.estimand().isMean()) given.companions = focus.data().outcome.companions;
  return focus.method().estimator(given);
}

PointFit fitSample(const Focus& focus, const AnyEstimator& estimator, const CurveChoice& curve) {
  PointFit fit = estimator->fit();
  // One subgroup's trouble must not sink the rest, and gets a warning.
  if (fit.separated && !focus.isSubgroup())
    refuseSeparation(focus.data(), focus.estimand().key,
                     static_cast<int>(curve.basis->freeFunctions()) - 1);
  return fit;
}

Size drawCount(const Focus& focus) { return static_cast<Size>(focus.data().settings.bootstrap); }

Size drawsToTryAtOnce(const Focus& focus) {
  return mayDrawAtOnce(focus.estimand()) ? drawCount(focus) : 0;
}

DrawBlock drawAtOnce(const Focus& /*focus*/, Part draws, const AnyEstimator& estimator,
                     const PointFit& fit) {
  return estimator->drawAtOnce(fit, draws.count, closeAgreement);
}

DrawBlock fitDraws(const Focus& /*focus*/, Part draws, const AnyEstimator& estimator,
                   const PointFit& fit, const List<DrawBlock>& shortcut) {
  if (shortcut.empty() || !shortcut[0]->areLinear)
    return estimator->draw(fit, draws.first, draws.count);
  const Size size = fit.coefficients.size();
  const double* first = &shortcut[0]->coefficients[draws.first * size];
  const std::vector<std::uint8_t> none(draws.count);
  return {Vector(first, first + draws.count * size), none, none, true};
}

Estimates combineRepeats(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits,
                         const List<List<DrawBlock>>& draws) {
  return {focus, curve.basis, fits, draws};
}

}  // namespace bnnw::internal
