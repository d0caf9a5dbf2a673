#include "algorithm/algorithm.hpp"

#include "algorithm/alternatives.hpp"
#include "algorithm/degree.hpp"
#include "algorithm/hidden.hpp"
#include "algorithm/stages.hpp"
#include "results/preview.hpp"

namespace bnnw::internal {

// Algorithm 1 of Wu, Wang, Huang and Zhang. Another method leaves steps empty, or corrects its
// weights in another way.
void describeAlgorithm(const Question& question, Steps& steps) {
  const Focus whole{question};

  // Deal the rows into folds, and learn each fold's weights and mean outcome from the others.
  const auto folds = steps.derive(whole, dealFolds, steps.repeat(whole));
  const auto learned = crossFit(steps, Step::Weights, whole, learnWeights, folds);
  const auto mean = crossFit(steps, Step::Mean, whole, learnMeanOutcome, folds);

  // For each target, balance the weights on what both learners may have missed.
  const auto predictors = steps.run(Step::Predictors, whole, findPredictors);
  std::vector<Later<BalancedWeights>> weights;
  for (Size target = 0; target < question.domains.size(); ++target) {
    const Focus focus{question, 0, target};
    const auto own = steps.derive(focus, withinTarget, learned);
    const auto tilts = steps.run(Step::Tilts, focus, tiltWeights, own, predictors);
    weights.push_back(steps.run(Step::Balance, focus, balanceWeights, folds, own, predictors, tilts,
                                steps.derive(focus, withinTarget, mean)));
  }

  // Choose the curve that every estimand follows.
  const auto trials = steps.runEach(Step::Degree, whole, degreesToTry(whole.data()), tryDegree,
                                    folds, weights[0], mean);
  const auto knots = steps.run(Step::Knots, whole, countKnots, weights[0], mean);
  const auto curve = steps.derive(whole, chooseCurve, steps.acrossRepeats(whole, trials),
                                  steps.acrossRepeats(whole, knots));

  Later<PointFit> meanFit;
  std::vector<Later<Estimates>> estimates;
  for (Size estimand = 0; estimand < question.estimands(); ++estimand) {
    // Learn the estimand's moment function, around an initial fit with the mean's weights.
    const auto outcome = estimand == 0 ? mean
                                       : crossFit(steps, Step::Outcome, {question, estimand},
                                                  learnOutcome, folds, curve, mean, meanFit);

    for (Size target = 0; target < question.domains.size(); ++target) {
      // Calibrate the weights on it and fit: once for the sample, and again in each draw.
      const Focus focus{question, estimand, target};
      const auto own = steps.derive(focus, curveWithinTarget, curve);
      const auto estimator = steps.derive(focus, calibration, folds, own, weights[target],
                                          steps.derive(focus, withinTarget, mean),
                                          steps.derive(focus, withinTarget, outcome));
      const auto fit = steps.run(Step::Fit, focus, fitSample, estimator, own);
      const auto atOnce =
          steps.runEach(Step::Shortcut, focus, drawsToTryAtOnce(focus), drawAtOnce, estimator, fit);
      const auto draws =
          steps.runEach(Step::Draws, focus, drawCount(focus), fitDraws, estimator, fit, atOnce);
      estimates.push_back(steps.derive(focus, combineRepeats, own, steps.acrossRepeats(focus, fit),
                                       steps.acrossRepeats(focus, draws)));
      if (estimates.size() > 1) continue;
      meanFit = fit;
      steps.run(Step::Preview, whole, previewEffects, curve, steps.acrossRepeats(whole, fit));
    }
  }

  // Check the table, the overlap, the balance step, the curve and hidden confounding; then report.
  const auto mistakes = steps.run(Step::Guards, whole, findMistakes);
  const auto overlap = steps.run(Step::Overlap, whole, judgeOverlap, predictors);
  const auto trace =
      steps.run(Step::Trace, whole, traceBalance, folds, curve, learned, weights[0], mean);
  const auto shape = steps.run(Step::Shape, whole, checkPolynomial, folds.firstRepeat(), curve,
                               weights[0].firstRepeat(), mean.firstRepeat());
  const auto findings = steps.derive(whole, gatherFindings, mistakes, overlap, predictors,
                                     steps.acrossRepeats(whole, trace), shape);
  const auto hidden = describeSensitivity(steps, question, folds, curve, predictors, mean, meanFit);
  steps.run(Step::Summary, whole, summarise, curve, findings, hidden, steps.list(whole, estimates));
}

}  // namespace bnnw::internal
