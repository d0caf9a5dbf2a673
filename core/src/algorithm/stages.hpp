#pragma once

#include <memory>
#include <vector>

#include "algorithm/steps.hpp"
#include "balance/balance.hpp"
#include "results/summary.hpp"

namespace bnnw::internal {

// What each step of algorithm.cpp does.

using AnyEstimator = std::unique_ptr<Estimator>;

/// What predicts the treatment.
struct Predictors {
  Dictionary dictionary;
  Assignment assignment;
};

Folds dealFolds(const Focus& focus, const Size& repeat);
FoldTables learnWeights(const Focus& focus, Part fold, const Folds& folds);
/// 1 for a method that learns none.
std::vector<float> weightsOf(const Focus& focus, const OutOfFold& learned);
Predictors findPredictors(const Focus& focus);
/// For the rows of the focus's target.
OutOfFold withinTarget(const Focus& focus, const OutOfFold& learned);
/// Leaves the weights as they are for a method without the balance step.
Tilts tiltWeights(const Focus& focus, const OutOfFold& learned, const Predictors& predictors);
BalancedWeights balanceWeights(const Focus& focus, const Folds& folds, const OutOfFold& learned,
                               const Predictors& predictors, const Tilts& tilts,
                               const OutOfFold& mean);
FoldTables learnMeanOutcome(const Focus& focus, Part fold, const Folds& folds);
FoldTables learnOutcome(const Focus& focus, Part fold, const Folds& folds, const CurveChoice& curve,
                        const OutOfFold& mean, const PointFit& meanFit);
OverlapFindings judgeOverlap(const Focus& focus, const Predictors& predictors);
std::vector<Warning> findMistakes(const Focus& focus);
AnyEstimator calibration(const Focus& focus, const Folds& folds, const CurveChoice& curve,
                         const BalancedWeights& weights, const OutOfFold& mean,
                         const OutOfFold& outcome);
/// Throws `Error` when the curve has no finite fit.
PointFit fitSample(const Focus& focus, const AnyEstimator& estimator, const CurveChoice& curve);
Size drawCount(const Focus& focus);
/// All of them or none.
Size drawsToTryAtOnce(const Focus& focus);
/// Every draw, or none if they are not linear in their multipliers.
DrawBlock drawAtOnce(const Focus& focus, Part draws, const AnyEstimator& estimator,
                     const PointFit& fit);
DrawBlock fitDraws(const Focus& focus, Part draws, const AnyEstimator& estimator,
                   const PointFit& fit, const List<DrawBlock>& shortcut);
Estimates combineRepeats(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits,
                         const List<List<DrawBlock>>& draws);

Findings gatherFindings(const Focus& focus, const std::vector<Warning>& mistakes,
                        const OverlapFindings& overlap, const Predictors& predictors,
                        const List<BalanceTrace>& traces,
                        const std::vector<CurveTest>& polynomialCheck);

/// No folds, if the method does not take this step.
Size foldsToLearn(const Focus& focus, Step step);
OutOfFold joinFolds(const Focus& focus, const Folds& folds, const List<FoldTables>& parts);

/// Learns for each fold from the other folds.
template <typename Learn, typename... Inputs>
Later<OutOfFold> crossFit(Steps& steps, Step step, const Focus& focus, Learn learn,
                          const Later<Folds>& folds, const Later<Inputs>&... inputs) {
  const auto parts = steps.runEach(step, focus, foldsToLearn(focus, step), learn, folds, inputs...);
  return steps.derive(focus, joinFolds, folds, parts);
}

}  // namespace bnnw::internal
