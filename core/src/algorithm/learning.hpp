#pragma once

#include "algorithm/steps.hpp"
#include "balance/balance.hpp"
#include "results/curve_choice.hpp"

namespace bnnw::internal {

// The steps that learn and balance.

Folds dealFolds(const Focus& focus, const Size& repeat);

FoldTables learnFoldPropensity(const Focus& focus, Part fold, const Folds& folds);
FoldTables learnFoldWeights(const Focus& focus, Part fold, const Folds& folds,
                            const Propensity& propensity);
FoldTables learnFoldObservation(const Focus& focus, Part fold, const Folds& folds);
FoldTables learnFoldMean(const Focus& focus, Part fold, const Folds& folds);
FoldTables learnFoldOutcome(const Focus& focus, Part fold, const Folds& folds,
                            const CurveChoice& curve, const OutOfFold& mean,
                            const PointFit& meanFit);

Propensity joinPropensity(const Focus& focus, const OutOfFold& learned);
Nuisances gatherNuisances(const Focus& focus, const Folds& folds, const Propensity& propensity,
                          const OutOfFold& network, const OutOfFold& observation,
                          const OutOfFold& mean);
inline OutOfFold learnedMean(const Focus& /*focus*/, const Nuisances& nuisances) {
  return nuisances.mean;
}

/// For the rows of the focus's subgroup.
Propensity propensityWithin(const Focus& focus, const Nuisances& whole);
Nuisances nuisancesWithin(const Focus& focus, const Nuisances& whole, const Propensity& propensity);
OutOfFold learnedWithin(const Focus& focus, const OutOfFold& learned);

/// `means` go with the comparison's outcomes.
Dictionary findDictionary(const Focus& focus, const Folds& folds, const List<OutOfFold>& means);
/// Leaves the weights as they are for a method without the balance step.
BalancedWeights balance(const Focus& focus, const Nuisances& nuisances,
                        const Dictionary& dictionary);

/// No folds, if there is no call for this step.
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
