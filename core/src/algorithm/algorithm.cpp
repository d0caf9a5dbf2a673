#include "algorithm/algorithm.hpp"

#include "algorithm/checking.hpp"
#include "algorithm/degree.hpp"
#include "algorithm/fitting.hpp"
#include "algorithm/learning.hpp"
#include "algorithm/targeting.hpp"
#include "results/preview.hpp"

namespace bnnw::internal {

// Algorithm 1 of Wu, Wang, Huang and Zhang. Another method leaves steps empty, or corrects its
// weights in another way.
namespace {

/// One outcome on one domain, as far as its balanced weights.
struct Weighted {
  Focus focus;
  Later<Nuisances> nuisances;
  Later<Dictionary> dictionary;
  Later<BalancedWeights> weights;
};

/// Learns each fold's functions from the other folds. The outcomes share those of the treatment.
std::vector<Weighted> learnAndBalance(Steps& steps, const std::vector<Focus>& outcomes,
                                      const Later<Folds>& folds) {
  const Focus& shared = outcomes[0];
  const auto propensity =
      steps.derive(shared, joinPropensity,
                   crossFit(steps, Step::Propensity, shared, learnFoldPropensity, folds));
  const auto network = crossFit(steps, Step::Weights, shared, learnFoldWeights, folds, propensity);
  std::vector<Later<OutOfFold>> means;
  means.reserve(outcomes.size());
  for (const Focus& focus : outcomes)
    means.push_back(crossFit(steps, Step::Mean, focus, learnFoldMean, folds));

  // Balance the weights on what those learners may have missed.
  const auto dictionary = steps.run(Step::Dictionary, shared, findDictionary, folds,
                                    steps.list(shared, means, folds.nodes.size()));
  std::vector<Weighted> all;
  for (const Focus& focus : outcomes) {
    const auto observation = crossFit(steps, Step::Observation, focus, learnFoldObservation, folds);
    const auto nuisances = steps.derive(focus, gatherNuisances, folds, propensity, network,
                                        observation, means[all.size()]);
    const bool isLikeFirst =
        !all.empty() && !shared.data().lacksOutcomes() && !focus.data().lacksOutcomes();
    all.push_back({focus, nuisances, dictionary,
                   isLikeFirst ? all[0].weights
                               : steps.run(Step::Balance, focus, balance, nuisances, dictionary)});
  }
  return all;
}

Weighted balanceWithin(Steps& steps, const Weighted& whole, const Domain& subgroup) {
  const Focus focus = whole.focus.on(subgroup);
  const auto propensity = steps.derive(focus, propensityWithin, whole.nuisances);
  const auto nuisances = steps.derive(focus, nuisancesWithin, whole.nuisances, propensity);
  return {focus, nuisances, whole.dictionary,
          steps.run(Step::Balance, focus, balance, nuisances, whole.dictionary)};
}

/// Chooses the curve that every estimand follows.
Later<CurveChoice> describeCurve(Steps& steps, const Weighted& own) {
  const Focus& focus = own.focus;
  const auto trials = steps.runEach(Step::Degree, focus, degreesToTry(focus.data()), tryDegree,
                                    own.nuisances, own.weights);
  const auto knots = steps.run(Step::Knots, focus, countKnots, own.nuisances, own.weights);
  return steps.derive(focus, chooseCurve, steps.acrossRepeats(focus, trials),
                      steps.acrossRepeats(focus, knots));
}

struct Fitted {
  Later<PointFit> fit;
  Later<Estimates> estimates;
};

/// Calibrates the weights on what was learned, and fits: once for the sample, and again in each
/// draw.
Fitted calibrateAndFit(Steps& steps, const Weighted& own, const EstimandKey& key,
                       const Later<CurveChoice>& wholeCurve, const Later<OutOfFold>& learned) {
  const Focus focus = own.focus.on(key);
  const auto curve = steps.derive(focus, curveWithin, wholeCurve);
  const auto estimator = steps.derive(focus, calibration, curve, own.nuisances, own.weights,
                                      steps.derive(focus, learnedWithin, learned));
  const auto fit = steps.run(Step::Fit, focus, fitSample, estimator, curve);
  const auto atOnce =
      steps.runEach(Step::Shortcut, focus, drawsToTryAtOnce(focus), drawAtOnce, estimator, fit);
  const auto draws =
      steps.runEach(Step::Draws, focus, drawCount(focus), fitDraws, estimator, fit, atOnce);
  return {fit, steps.derive(focus, combineRepeats, curve, steps.acrossRepeats(focus, fit),
                            steps.acrossRepeats(focus, draws))};
}

/// Every estimand of one outcome, on all rows and in each subgroup, with its checks.
Later<Answer> describeOutcome(Steps& steps, const Later<Folds>& folds, const Weighted& whole,
                              const std::vector<Weighted>& benchmarks, bool previews) {
  const Focus& focus = whole.focus;
  const auto curve = describeCurve(steps, whole);
  const auto mean = steps.derive(focus, learnedMean, whole.nuisances);
  const Fitted meanFit = calibrateAndFit(steps, whole, focus.estimand().key, curve, mean);
  if (previews)
    steps.run(Step::Preview, focus, previewEffects, curve, steps.acrossRepeats(focus, meanFit.fit));

  std::vector<Weighted> domains{whole};
  for (const Domain& subgroup : focus.endpoint().subgroups)
    domains.push_back(balanceWithin(steps, whole, subgroup));
  std::vector<Fitted> meanFits{meanFit};
  for (Size k = 1; k < domains.size(); ++k)
    meanFits.push_back(calibrateAndFit(steps, domains[k], focus.estimand().key, curve, mean));
  std::vector<std::vector<Later<Estimates>>> estimates(domains.size());

  for (const auto& estimand : focus.domain().estimands) {
    // Learn the estimand's moment function, around an initial fit with the mean's weights.
    const auto learned = estimand->isMean()
                             ? mean
                             : crossFit(steps, Step::Outcome, focus.on(estimand->key),
                                        learnFoldOutcome, folds, curve, mean, meanFit.fit);
    for (Size k = 0; k < domains.size(); ++k) {
      estimates[k].push_back(
          (estimand->isMean() ? meanFits[k]
                              : calibrateAndFit(steps, domains[k], estimand->key, curve, learned))
              .estimates);
    }
  }

  std::vector<Later<DomainFindings>> found;
  for (Size k = 0; k < domains.size(); ++k) {
    const auto& [own, nuisances, dictionary, weights] = domains[k];
    const auto ownCurve = steps.derive(own, curveWithin, curve);
    const auto trace = steps.run(Step::Trace, own, traceBalance, ownCurve, nuisances, dictionary,
                                 weights, meanFits[k].fit);
    const auto moments = steps.run(Step::Trace, own, findBiasMoments, ownCurve, nuisances);
    found.push_back(steps.derive(own, gatherFindings, steps.list(own, estimates[k]),
                                 steps.acrossRepeats(own, trace),
                                 steps.acrossRepeats(own, moments)));
  }

  // Checks, benchmarks and odds bounds use the first split into folds.
  const auto first = whole.nuisances.firstRepeat();
  std::vector<Later<ShortFit>> shortFits;
  shortFits.reserve(benchmarks.size());
  for (const Weighted& each : benchmarks)
    shortFits.push_back(
        steps.run(Step::Benchmark, each.focus, fitShort, curve, each.nuisances, each.weights));
  const auto mistakes = steps.run(Step::Guards, focus, findMistakes);
  const auto overlap = steps.run(Step::Overlap, focus, judgeOverlap, first);
  const auto shape =
      steps.run(Step::Shape, focus, checkPolynomial, curve, first, whole.weights.firstRepeat());
  const auto shifts = steps.runEach(Step::Odds, focus, oddsPasses(focus.data()), shiftByOdds, first,
                                    meanFit.fit.firstRepeat());
  const auto checks =
      steps.derive(focus, gatherChecks, mistakes, overlap, whole.dictionary.firstRepeat(), shape,
                   steps.list(focus, shortFits), shifts);
  return steps.derive(focus, summarise, curve, checks, found[0],
                      steps.list(focus, std::vector(found.begin() + 1, found.end())));
}

Result readStudy(const Focus& /*focus*/, const Study* const& study, const List<Answer>& answers) {
  return study->read(answers);
}

}  // namespace

void describeAlgorithm(const Study& study, Steps& steps) {
  std::vector<Later<Answer>> answers;
  for (const Comparison& comparison : study.comparisons) {
    std::vector<Focus> outcomes;
    for (const Endpoint& endpoint : comparison.endpoints)
      outcomes.emplace_back(comparison, endpoint);
    const auto folds = steps.derive(outcomes[0], dealFolds, steps.repeat(outcomes[0]));
    const std::vector<Weighted> wholes = learnAndBalance(steps, outcomes, folds);

    // A benchmark is the same estimator, without some covariates.
    std::vector<std::vector<Weighted>> benchmarks(outcomes.size());
    for (Size index = 0; index < comparison.data().settings.benchmarks.size(); ++index) {
      std::vector<Focus> without = outcomes;
      for (Focus& focus : without) focus = focus.on(focus.endpoint().benchmarks[index]);
      const std::vector<Weighted> shortened = learnAndBalance(steps, without, folds.firstRepeat());
      for (Size k = 0; k < outcomes.size(); ++k) benchmarks[k].push_back(shortened[k]);
    }
    for (Size k = 0; k < outcomes.size(); ++k)
      answers.push_back(describeOutcome(steps, folds, wholes[k], benchmarks[k],
                                        answers.empty() && study.hasPreview()));
    if (study.targeting)
      answers.back() = describeTargeting(steps, outcomes[0], *study.targeting, wholes[0].nuisances,
                                         wholes[0].weights, answers.back());
  }
  const Focus all;
  steps.run(Step::Summary, all, readStudy, steps.constant(all, &study), steps.list(all, answers));
}

}  // namespace bnnw::internal
