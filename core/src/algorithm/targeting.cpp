#include "algorithm/targeting.hpp"

#include "learn/effects/learner.hpp"
#include "studies/targeting/model.hpp"
#include "studies/targeting/ranking.hpp"
#include "studies/targeting/rule.hpp"

namespace bnnw::internal {
namespace {

/// Each level has a model for each fold, and then one for the rule.
Size modelsOfLevel(const Dataset& data) { return data.folds() + 1; }

EffectTerms learnEffectModel(const Focus& focus, Part part, const TargetingRequest* const& request,
                             const Nuisances& nuisances, const BalancedWeights& weights) {
  constexpr Size maxRows = 200'000;
  const Dataset& data = focus.data();
  const EffectScores scores(*request, nuisances, weights.values);
  const Size level = part.first / modelsOfLevel(data);
  const Size fold = part.first % modelsOfLevel(data);
  Random random(data.settings.seed, Purpose::Effects, {level, fold});
  const Split split =
      fold < data.folds() ? nuisances.folds.split(fold) : splitForRule(nuisances.folds);
  const Rows rows = gather(split.training, subsample(split.training.size(), maxRows, random));
  Vector labels;
  Vector precisions;
  for (const auto row : rows) {
    // A score is noisier where either level is rare. So weighted, it is as steady as an R-learner.
    const Vector chances = nuisances.propensity.of(row);
    const double variance = 1 / chances[request->arms[level]] + 1 / chances[request->referenceArm];
    const double share = scores.population[row];
    labels.push_back(share > 0 ? scores.effects[level][row] / share : 0);
    precisions.push_back(share > 0 ? data.sampling.temperedMasses[row] / variance : 0);
  }
  return learnEffects(request->modifiers, data.sampling, rows, std::move(labels),
                      std::move(precisions), random);
}

Answer withTargeting(const Focus& focus, const TargetingRequest* const& request,
                     const Nuisances& nuisances, const BalancedWeights& weights,
                     const List<EffectTerms>& models, const Answer& given) {
  const EffectScores scores(*request, nuisances, weights.values);
  const Size folds = focus.data().folds();
  Answer answer = given;
  Targeting& found = answer.result.targeting.emplace();
  std::vector<EffectTerms> averages(request->levels.size());
  std::vector<EffectTerms> forRule;
  auto next = models.begin();
  for (Size level = 0; level < averages.size(); ++level) {
    std::vector<EffectTerms> byFold;
    for (Size fold = 0; fold < folds; ++fold) {
      byFold.push_back(**next++);
      for (EffectTerm term : byFold.back()) {
        term.coefficient /= static_cast<double>(folds);
        addTerm(averages[level], term);
      }
    }
    forRule.push_back(**next++);
    judgeRanking(scores, level, byFold, found);
  }
  describeModels(*request, averages, found);
  found.rule = findRule(scores, forRule);
  return answer;
}

}  // namespace

Later<Answer> describeTargeting(Steps& steps, const Focus& focus, const TargetingRequest& request,
                                const Later<Nuisances>& nuisances,
                                const Later<BalancedWeights>& weights,
                                const Later<Answer>& answer) {
  const auto asked = steps.constant(focus, &request);
  const auto models =
      steps.runEach(Step::Effects, focus, request.levels.size() * modelsOfLevel(focus.data()),
                    learnEffectModel, asked, nuisances.firstRepeat(), weights.firstRepeat());
  return steps.derive(focus, withTargeting, asked, nuisances.firstRepeat(), weights.firstRepeat(),
                      models, answer);
}

}  // namespace bnnw::internal
