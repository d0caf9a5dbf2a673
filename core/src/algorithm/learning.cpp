#include "algorithm/learning.hpp"

#include "estimator/estimand/cut_off.hpp"
#include "learn/network/training.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* weightTable = "weight";

/// A stream does not depend on the estimand's place, so asking for others changes nothing.
Random streamOf(const Focus& focus, Purpose purpose, const Folds& folds, Part fold) {
  return {focus.data().settings.seed, purpose, {folds.repeat(), fold.first}};
}

}  // namespace

Folds dealFolds(const Focus& focus, const Size& repeat) { return {focus.data(), repeat}; }

Size foldsToLearn(const Focus& focus, Step step) {
  const MethodRules& method = focus.method();
  bool learns = method.learnOutcome != nullptr;
  if (step == Step::Propensity) learns = !focus.data().randomization;
  if (step == Step::Weights) learns = method.weights == WeightSource::Network;
  if (step == Step::Observation) learns = method.usesFolds() && focus.data().lacksOutcomes();
  return learns ? focus.data().folds() : 0;
}

OutOfFold joinFolds(const Focus& /*focus*/, const Folds& folds, const List<FoldTables>& parts) {
  return {folds, parts};
}

FoldTables learnFoldPropensity(const Focus& focus, Part fold, const Folds& folds) {
  Random random = streamOf(focus, Purpose::Propensity, folds, fold);
  return learnPropensity(focus.data(), folds.split(fold.first),
                         focus.method().weights == WeightSource::Propensity, random);
}

FoldTables learnFoldWeights(const Focus& focus, Part fold, const Folds& folds,
                            const Propensity& propensity) {
  Random random = streamOf(focus, Purpose::Weights, folds, fold);
  const std::vector<float> weights = networkWeights(
      focus.data(), Target(focus.data(), propensity.arms), folds.split(fold.first), random);
  FoldTables tables{{weightTable, Frame(1, weights.size())}};
  std::copy(weights.begin(), weights.end(), tables[0].table[0]);
  return tables;
}

FoldTables learnFoldObservation(const Focus& focus, Part fold, const Folds& folds) {
  Random random = streamOf(focus, Purpose::Observation, folds, fold);
  return learnObservation(focus.data(), folds.split(fold.first), random);
}

FoldTables learnFoldMean(const Focus& focus, Part fold, const Folds& folds) {
  Random random = streamOf(focus, Purpose::Outcome, folds, fold);
  return learnMean(focus.data(), folds.split(fold.first), random);
}

FoldTables learnFoldOutcome(const Focus& focus, Part fold, const Folds& folds,
                            const CurveChoice& curve, const OutOfFold& mean,
                            const PointFit& meanFit) {
  Random random = streamOf(focus, Purpose::Outcome, folds, fold);
  CutOffLearner learner(focus.data(), curve.basis, folds.split(fold.first), mean[meanTable],
                        meanFit.weights, random);
  return focus.method().learnOutcome(focus.estimand(), learner);
}

Propensity joinPropensity(const Focus& focus, const OutOfFold& learned) {
  return focus.data().randomization ? Propensity(focus.data()) : Propensity(focus.data(), learned);
}

Nuisances gatherNuisances(const Focus& focus, const Folds& folds, const Propensity& propensity,
                          const OutOfFold& network, const OutOfFold& observation,
                          const OutOfFold& mean) {
  const Dataset& data = focus.data();
  std::vector<float> weights;
  if (focus.method().weights == WeightSource::Network) weights = network[weightTable].values;
  if (focus.method().weights == WeightSource::Propensity || data.randomization)
    weights = inversePropensityWeights(data, Target(data, propensity.arms), propensity);
  weights.resize(data.rows(), 1);
  return joinNuisances(data, folds, propensity, std::move(weights), observation, mean);
}

Propensity propensityWithin(const Focus& focus, const Nuisances& whole) {
  return {whole.propensity, focus.domain().rows};
}

Nuisances nuisancesWithin(const Focus& focus, const Nuisances& whole,
                          const Propensity& propensity) {
  const Rows& rows = focus.domain().rows;
  return {whole.folds,
          Target(focus.data(), propensity.arms),
          propensity,
          gatherRows(whole.observation, rows),
          gather(whole.weights, rows),
          whole.mean.within(rows)};
}

OutOfFold learnedWithin(const Focus& focus, const OutOfFold& learned) {
  return learned.within(focus.domain().rows);
}

Dictionary findDictionary(const Focus& focus, const Folds& folds, const List<OutOfFold>& means) {
  if (!focus.comparison().balances()) return {};
  std::vector<LearnedOutcome> outcomes{{focus.data(), *means[0]}};
  for (Size k = 1; k < means.size(); ++k)
    outcomes.push_back({focus.comparison().endpoints[k].whole.data, *means[k]});
  Random random = streamOf(focus, Purpose::Dictionary, folds, {});
  return learnDictionary(outcomes, random);
}

BalancedWeights balance(const Focus& focus, const Nuisances& nuisances,
                        const Dictionary& dictionary) {
  if (!focus.comparison().balances()) return {nuisances.weights};
  const Dictionary own = focus.isSubgroup() ? dictionary.within(focus.domain().rows) : Dictionary();
  // What the outcome needs balanced, calibration would pay for anyway. So the cost is taken after
  // it.
  const Treatment& treatment = focus.data().treatment;
  const Model line(focus.estimand(),
                   treatment.hasCurve() ? polynomialBasis(treatment.doses, 1) : nullptr);
  return balanceWeights(focus.data(), nuisances.target, focus.isSubgroup() ? own : dictionary,
                        nuisances.weights, [&](const std::vector<float>& start) {
                          const PointFit fit =
                              focus.method().estimator(forMean(line, nuisances, start))->fit();
                          const Vector calibrated(fit.weights.begin(), fit.weights.end());
                          double variance = 0;
                          for (const Arm& arm : treatment.arms)
                            variance += 1 / effectiveSize(gather(calibrated, arm.rows));
                          return variance;
                        });
}

}  // namespace bnnw::internal
