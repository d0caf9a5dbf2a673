#include "estimator/engine.hpp"

#include <algorithm>

#include "data/text.hpp"
#include "diagnostics/overlap.hpp"
#include "estimator/augmented.hpp"
#include "estimator/degree.hpp"
#include "estimator/outcomes.hpp"
#include "weights/propensity.hpp"
#include "weights/training.hpp"

namespace bnnw::internal {
namespace {

/// Whether the fit, and all but one in a hundred trial draws, calibrate and fit in every fold.
bool worksByFold(WeightedEstimator& estimator) {
  if (!estimator.point().calibration.feasible || estimator.separated()) return false;
  int failures = 0;
  for (Size first = 0; first < 100 && failures <= 1; first += 10) {
    const DrawBlock block = estimator.draw(first, 10);
    for (Size draw = 0; draw < 10; ++draw) failures += block.relaxed[draw] | block.separated[draw];
  }
  return failures <= 1;
}

[[noreturn]] void refuseSeparation(const Design& design, const EstimandKey& key, Size degree) {
  refuse("separation", "A curve of degree ", degree, " in ", inQuotes(design.treatment.name),
         " divides the rows where ", inQuotes(design.outcomeName),
         key.at ? text(" is at most ", *key.at) : " is 1",
         " from all the others, so the chance has no finite fit. ",
         key.at ? "Choose a threshold nearer the middle" : "Use the link \"identity\"",
         degree > 1 ? ", lower the degree," : ",", " or group the doses into levels.");
}

}  // namespace

Output Engine::run(Size task) {
  const Design& design = analysis_.design;
  const TaskKey& key = analysis_.plan.tasks.at(task).key;
  switch (key.work) {
    case Work::Weights: {
      Random random(design.settings.seed, Purpose::Weights, {key.repeat, key.part});
      const Split split = crossFit(key.repeat).folds().split(key.part);
      return FoldWeights{analysis_.plan.recipe.weights == WeightSource::Network
                             ? networkWeights(design, split, random)
                             : propensityWeights(design, split, random)};
    }
    case Work::Learn:
      return learnOutcomes(crossFit(key.repeat), key.estimand, key.part,
                           key.estimand == 0 ? 0 : degreeOf(analysis_));
    case Work::Overlap:
      return assessOverlap(design);
    case Work::Degree:
      return tryDegree(crossFit(key.repeat), key.part);
    case Work::Fit:
      return fit(key);
    case Work::Draws:
      return draw(key);
    case Work::Summary:
      break;
  }
  return {};
}

PointFit Engine::fit(const TaskKey& key) {
  const Design& design = analysis_.design;
  const Correction correction = analysis_.plan.recipe.correction;
  PointFit point;
  if (correction == Correction::Augmentation) {
    point = fitAugmented(crossFit(key.repeat), key.estimand);
  } else {
    const bool byFold = correction == Correction::LearnedCalibration &&
                        design.settings.tuning.calibration.scope == CalibrationScope::Fold &&
                        worksByFold(estimator(key, CalibrationScope::Fold));
    const WeightedEstimator& used =
        estimator(key, byFold ? CalibrationScope::Fold : CalibrationScope::Pooled);
    if (used.separated()) refuseSeparation(design, used.model().key(), degreeOf(analysis_));
    point = used.point();
  }
  if (key.estimand > 0) point.weights = {};
  return point;
}

DrawBlock Engine::draw(const TaskKey& key) {
  const Plan& plan = analysis_.plan;
  const auto& point = analysis_.output<PointFit>({Work::Fit, key.estimand, key.repeat});
  const Size first = key.part * plan.drawsPerBlock;
  const Size count = std::min(plan.drawsPerBlock, plan.draws - first);
  if (plan.recipe.correction == Correction::Augmentation) {
    return drawAugmented(analysis_.design, point, first, count);
  }
  return estimator(key, point.calibration.scope).draw(first, count);
}

const CrossFit& Engine::crossFit(Size repeat) {
  if (!crossFit_ || crossFit_->repeat() != repeat) crossFit_.emplace(analysis_, repeat);
  return *crossFit_;
}

WeightedEstimator& Engine::estimator(const TaskKey& key, CalibrationScope scope) {
  const std::pair wanted{key.estimand, key.repeat};
  if (!estimator_ || estimatorFor_ != wanted || estimator_->point().calibration.scope != scope) {
    estimator_.emplace(crossFit(key.repeat), key.estimand, degreeOf(analysis_), scope);
    estimatorFor_ = wanted;
  }
  return *estimator_;
}

}  // namespace bnnw::internal
