#include "learn/regression/start.hpp"

#include <algorithm>
#include <cmath>

#include "data/folds.hpp"
#include "learn/regression/level_effects.hpp"

namespace bnnw::internal {
namespace {

/// A regression of a few dozen terms has little to gain from more rows than this. Its error is
/// multiplied by that of the weights, so it need only shrink with the fourth root of the rows.
Size enoughSmoothRows(Size rows) {
  return std::max<Size>(16'000, static_cast<Size>(45 * std::sqrt(static_cast<double>(rows))));
}

void addLevelEffects(const Dataset& data, const Problem& problem, SmoothModel& model) {
  for (const Grouping& grouping : data.covariates.groupings) {
    const Frame loss = slopesAndCurvatures(data, problem, model);
    const std::vector<float> effects = levelEffects(grouping, problem.rows, loss[0], loss[1]);
    model.offsets.resize(effects.size());
    for (Size row = 0; row < effects.size(); ++row) model.offsets[row] += effects[row];
  }
}

}  // namespace

Frame slopesAndCurvatures(const Dataset& data, const Problem& problem, const SmoothModel& model) {
  const Frame scores = model.observed({data, problem, problem.rows});
  const bool squared = problem.objective == Objective::Squared;
  Frame loss(2, scores.rows);
  for (Size i = 0; i < scores.rows; ++i) {
    const float weight = problem.weights(data)[problem.rows[i]];
    const float fitted = squared ? scores[0][i] : logistic(splat(scores[0][i]))[0];
    loss[0][i] = weight * (problem.labels[i] - fitted);
    loss[1][i] = squared ? weight : weight * (fitted * (1 - fitted) + minCurvature);
  }
  return loss;
}

SmoothModel fitStart(const Dataset& data, const Problem& problem, BoostingStart start,
                     Random& random) {
  SmoothModel model = fitConstant({data, problem, problem.rows}, problem.labels);
  addLevelEffects(data, problem, model);
  if (start == BoostingStart::Constant) return model;
  const Size count = problem.rows.size();
  const Rows picked = subsample(count, enoughSmoothRows(count), random);
  const Rows rows = gather(problem.rows, picked);
  model = fitSmooth({data, problem, rows}, gather(problem.labels, picked), model.offsets);
  // The first effects also held what the covariates and the treatment explain.
  addLevelEffects(data, problem, model);
  return model;
}

}  // namespace bnnw::internal
