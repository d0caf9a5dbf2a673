#include "algorithm/stages.hpp"

#include <algorithm>

#include "checks/diagnostics/dose_support.hpp"
#include "checks/guards/guards.hpp"
#include "data/text.hpp"
#include "estimator/estimand/cut_off.hpp"
#include "learn/observation.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* weightTable = "weight";

/// A stream does not depend on the estimand's place, so asking for others changes nothing.
Random streamOf(const Focus& focus, Purpose purpose, const Folds& folds, Part fold) {
  return {focus.data().settings.seed, purpose, {folds.repeat(), fold.first}};
}

Dictionary dictionaryFor(const Focus& focus, const Predictors& predictors) {
  return focus.isWhole() ? predictors.dictionary
                         : predictors.dictionary.within(focus.domain().rows);
}

[[noreturn]] void refuseSeparation(const Dataset& data, const EstimandKey& key, int degree) {
  refuse("separation", "A curve of degree ", degree, " in ", inQuotes(data.treatment.name),
         " divides the rows where ", inQuotes(data.outcome.name),
         key.at ? text(" is at most ", *key.at) : " is 1",
         " from all the others, so the chance has no finite fit. ",
         key.at ? "Choose a threshold nearer the middle" : "Use the link \"identity\"",
         degree > 1 ? ", lower the degree," : ",", " or group the doses into levels.");
}

}  // namespace

Folds dealFolds(const Focus& focus, const Size& repeat) { return {focus.data(), repeat}; }

Size foldsToLearn(const Focus& focus, Step step) {
  const MethodRules& method = focus.method();
  const bool learns = step == Step::Weights ? method.usesFolds() : method.learnOutcome != nullptr;
  return learns ? static_cast<Size>(focus.data().settings.folds) : 0;
}

OutOfFold joinFolds(const Focus& /*focus*/, const Folds& folds, const List<FoldTables>& parts) {
  return {folds, parts};
}

FoldTables learnWeights(const Focus& focus, Part fold, const Folds& folds) {
  Random random = streamOf(focus, Purpose::Weights, folds, fold);
  const Split split = folds.split(fold.first);
  std::vector<float> weights =
      focus.method().learnWeights(focus.data(), focus.target(), split, random);
  if (focus.data().lacksOutcomes()) {
    const std::vector<float> more = observationWeights(focus.data(), split, random);
    for (Size i = 0; i < weights.size(); ++i) weights[i] *= more[i];
  }
  FoldTables tables{{weightTable, Frame(1, weights.size())}};
  std::copy(weights.begin(), weights.end(), tables[0].table[0]);
  return tables;
}

std::vector<float> weightsOf(const Focus& focus, const OutOfFold& learned) {
  std::vector<float> weights = learned.empty() ? std::vector<float>() : learned[weightTable].values;
  weights.resize(focus.data().rows(), 1);
  return weights;
}

Predictors findPredictors(const Focus& focus) {
  const Dataset& data = focus.data();
  if (focus.method().learnOutcome == nullptr && !data.treatment.hasCurve()) return {};
  const std::vector<AssignmentFit> fits = fitAssignment(data);
  return {focus.question.balances() ? chooseDictionary(data, fits) : Dictionary{}, {data, fits}};
}

OutOfFold withinTarget(const Focus& focus, const OutOfFold& learned) {
  return learned.within(focus.domain().rows);
}

Tilts tiltWeights(const Focus& focus, const OutOfFold& learned, const Predictors& predictors) {
  if (!focus.question.balances()) return {{weightsOf(focus, learned)}};
  return tiltToBalance(focus.data(), focus.target(), dictionaryFor(focus, predictors),
                       weightsOf(focus, learned));
}

BalancedWeights balanceWeights(const Focus& focus, const Folds& folds, const OutOfFold& learned,
                               const Predictors& predictors, const Tilts& tilts,
                               const OutOfFold& mean) {
  if (tilts.size() == 1) return tilts[0];
  // What the outcome needs balanced, calibration would pay for anyway. So the cost is taken after
  // it.
  const Treatment& treatment = focus.data().treatment;
  const Model line(focus.estimand(),
                   treatment.hasCurve() ? polynomialBasis(treatment.doses, 1) : nullptr);
  return chooseTilt(
      focus.data(), focus.target(), dictionaryFor(focus, predictors), weightsOf(focus, learned),
      tilts, [&](const std::vector<float>& start) {
        const PointFit fit =
            focus.method().estimator({line, focus.target(), folds, {start, mean, mean}})->fit();
        const Vector calibrated(fit.weights.begin(), fit.weights.end());
        double variance = 0;
        for (const Arm& arm : treatment.arms)
          variance += 1 / effectiveSize(gather(calibrated, arm.rows));
        return variance;
      });
}

FoldTables learnMeanOutcome(const Focus& focus, Part fold, const Folds& folds) {
  Random random = streamOf(focus, Purpose::Outcome, folds, fold);
  return learnMean(focus.data(), folds.split(fold.first), random);
}

FoldTables learnOutcome(const Focus& focus, Part fold, const Folds& folds, const CurveChoice& curve,
                        const OutOfFold& mean, const PointFit& meanFit) {
  Random random = streamOf(focus, Purpose::Outcome, folds, fold);
  CutOffLearner learner(focus.data(), curve.basis, folds.split(fold.first), mean[meanTable],
                        meanFit.weights, random);
  return focus.method().learnOutcome(focus.estimand(), learner);
}

OverlapFindings judgeOverlap(const Focus& focus, const Predictors& predictors) {
  const Dataset& data = focus.data();
  return joinOverlap(data, assessOverlap(data, focus.target()),
                     unsupportedByDose(data, focus.target(), predictors.assignment));
}

std::vector<Warning> findMistakes(const Focus& focus) {
  const Dataset& data = focus.data();
  return guardTable(data.excerpt, data.treatment, data.settings.categorical.has_value());
}

AnyEstimator calibration(const Focus& focus, const Folds& folds, const CurveChoice& curve,
                         const BalancedWeights& weights, const OutOfFold& mean,
                         const OutOfFold& outcome) {
  return focus.method().estimator({Model(focus.estimand(), curve.basis),
                                   focus.target(),
                                   folds,
                                   {weights.values, mean, outcome},
                                   focus.scope()});
}

PointFit fitSample(const Focus& focus, const AnyEstimator& estimator, const CurveChoice& curve) {
  PointFit fit = estimator->fit();
  // One subgroup's trouble must not sink the rest, and gets a warning.
  if (fit.separated && focus.isWhole())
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

Findings gatherFindings(const Focus& /*focus*/, const std::vector<Warning>& mistakes,
                        const OverlapFindings& overlap, const Predictors& predictors,
                        const List<BalanceTrace>& traces,
                        const std::vector<CurveTest>& polynomialCheck) {
  return {mistakes, overlap, predictors.dictionary, traces, polynomialCheck};
}

Estimates combineRepeats(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits,
                         const List<List<DrawBlock>>& draws) {
  return {focus, curve.basis, fits, draws};
}

}  // namespace bnnw::internal
