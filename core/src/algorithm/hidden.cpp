#include "algorithm/hidden.hpp"

#include "algorithm/knots.hpp"
#include "estimator/method/weighting.hpp"

namespace bnnw::internal {
namespace {

BiasMoments findBiasMoments(const Focus& focus, const CurveChoice& curve,
                            const Predictors& predictors, const OutOfFold& mean) {
  if (mean.empty()) return {};
  const Model model(focus.estimand(), curve.basis);
  const Frame table = mean[meanTable];
  if (!focus.isWhole())
    return measureBiasMoments(model, focus.target(),
                              predictors.assignment.within(focus.domain().rows), table);
  BiasMoments moments = measureBiasMoments(model, focus.target(), predictors.assignment, table);
  moments.strongest = strongestConfounders(focus.data(), predictors.assignment, table);
  return moments;
}

/// The analysis of the mean again, with the balance step in place of the network.
ShortFit fitWithout(const Focus& focus, Part benchmark, const Folds& folds,
                    const CurveChoice& curve) {
  const Dataset& whole = focus.data();
  const Domain domain(
      Dataset(whole, allRows(whole.rows()), whole.settings.benchmarks[benchmark.first]));
  const Dataset& data = domain.data;
  List<FoldTables> parts;
  for (Size fold = 0; fold < folds.count(); ++fold) {
    Random random(data.settings.seed, Purpose::Outcome, {folds.repeat(), fold});
    parts.push_back(std::make_shared<FoldTables>(learnMean(data, folds.split(fold), random)));
  }
  const OutOfFold mean(folds, parts);
  const std::vector<AssignmentFit> fits = fitAssignment(data);
  const std::vector<float> weights =
      tiltToBalance(data, *domain.target, chooseDictionary(data, fits),
                    std::vector<float>(data.rows(), 1))
          .back()
          .values;
  const Model model(*domain.estimands[0], curve.basis);
  return {measureBiasMoments(model, *domain.target, Assignment(data, fits), mean[meanTable]),
          calibratedOnLearners({model, *domain.target, folds, {weights, mean, mean}})
              ->fit()
              .coefficients};
}

OddsShifts shiftByOdds(const Focus& focus, Part passes, const Predictors& predictors,
                       const OutOfFold& mean, const PointFit& meanFit) {
  std::vector<EstimandKey> keys;
  for (const auto& estimand : focus.domain().estimands) keys.push_back(estimand->key);
  return findShifts(keys, focus.data(), focus.target(), predictors.assignment, mean[meanTable],
                    meanFit.weights, passes.first, passes.count);
}

SensitivityFindings gatherSensitivity(const Focus& /*focus*/,
                                      const List<List<BiasMoments>>& moments,
                                      const List<ShortFit>& benchmarks,
                                      const List<OddsShifts>& shifts) {
  return {moments, benchmarks, shifts};
}

}  // namespace

Later<SensitivityFindings> describeSensitivity(Steps& steps, const Question& question,
                                               const Later<Folds>& folds,
                                               const Later<CurveChoice>& curve,
                                               const Later<Predictors>& predictors,
                                               const Later<OutOfFold>& mean,
                                               const Later<PointFit>& meanFit) {
  const Focus whole{question};
  const Options& settings = whole.data().settings;
  std::vector<Later<List<BiasMoments>>> moments;
  for (Size target = 0; target < question.domains.size(); ++target) {
    const Focus focus{question, 0, target};
    moments.push_back(
        steps.acrossRepeats(focus, steps.run(Step::Trace, focus, findBiasMoments,
                                             steps.derive(focus, curveWithinTarget, curve),
                                             predictors, steps.derive(focus, withinTarget, mean))));
  }
  const auto benchmarks = steps.runEach(Step::Benchmark, whole, settings.benchmarks.size(),
                                        fitWithout, folds.firstRepeat(), curve);
  const Size passes = settings.oddsBounds.empty() ? 0 : 1 + shiftDraws(whole.data());
  const auto shifts = steps.runEach(Step::Odds, whole, passes, shiftByOdds, predictors,
                                    mean.firstRepeat(), meanFit.firstRepeat());
  return steps.derive(whole, gatherSensitivity, steps.list(whole, moments), benchmarks, shifts);
}

}  // namespace bnnw::internal
