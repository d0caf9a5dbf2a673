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
    if (grouping.isMatched) continue;
    const Frame loss = slopesAndCurvatures(data, problem, model);
    const std::vector<float> effects =
        levelEffects(grouping, problem.rows, loss[0], loss[1], !problem.isPlainInSample);
    model.offsets.resize(effects.size());
    for (Size row = 0; row < effects.size(); ++row) model.offsets[row] += effects[row];
  }
}

/// Lets any covariate's slope differ by the levels of any category: a random slope. The evidence
/// comes from the rows at `screened` places in the problem.
void addLevelSlopes(const Dataset& data, const Problem& problem, const Rows& screened,
                    SmoothModel& model) {
  constexpr double minEvidence = 5;
  constexpr Size maxSlopes = 6;
  constexpr Size maxProducts = 5'000'000;
  const Covariates& covariates = data.covariates;
  const std::vector<const Grouping*> categories = covariates.learnedCategories();
  if (categories.empty()) return;
  const auto times = [&](Frame loss, RowsView rows, Size column) {
    std::vector<float> x(loss.stride());
    covariates.columns[column].readWinsorised(rows, x.data());
    for (float* part : {loss[0], loss[1], loss[1]}) multiplyInto(part, part, x.data(), x.size());
    return loss;
  };
  const Rows rows = gather(problem.rows, screened);
  const Size columns =
      std::min(covariates.count(), maxProducts / (rows.size() * categories.size()) + 1);
  while (model.levelSlopes.size() < maxSlopes) {
    const Frame loss = slopesAndCurvatures(data, problem, model);
    const Frame some = gatherRows(loss, screened);
    LevelSlope best;
    double most = minEvidence;
    for (Size column = 0; column < columns; ++column) {
      const Frame own = times(some, rows, column);
      for (Size category = 0; category < categories.size(); ++category) {
        const LevelSlope slope{category, column};
        if (std::find(model.levelSlopes.begin(), model.levelSlopes.end(), slope) !=
            model.levelSlopes.end())
          continue;
        const double evidence = levelEvidence(*categories[category], rows, own[0], own[1]);
        if (evidence > most) std::tie(best, most) = std::pair{slope, evidence};
      }
    }
    if (most == minEvidence) return;
    const auto [category, column] = best;
    const Frame own = times(loss, problem.rows, column);
    const std::vector<float> slopes =
        levelEffects(*categories[category], problem.rows, own[0], own[1], !problem.isPlainInSample);
    std::vector<float> x(data.rows());
    covariates.columns[column].readWinsorised(allRows(data.rows()), x.data());
    model.offsets.resize(x.size());
    for (Size row = 0; row < x.size(); ++row) model.offsets[row] += slopes[row] * x[row];
    model.levelSlopes.push_back(best);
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
  addLevelSlopes(data, problem, picked, model);
  return model;
}

}  // namespace bnnw::internal
