#include "estimator/plan.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

void checkResultSize(const Design& design) {
  constexpr double most = 2e7;
  const double stored = static_cast<double>(design.estimands.size() * design.reported.size()) *
                        design.settings.bootstrap;
  if (stored <= most) return;
  refuse("limit-exceeded", "The result would hold ", stored, " draws of responses, and the limit ",
         "is ", most, ". Ask for fewer estimands, doses or bootstrap draws.");
}

}  // namespace

Plan::Plan(const Design& design)
    : recipe(recipeOf(design.settings.method)),
      folds(static_cast<Size>(design.settings.folds)),
      repeats(static_cast<Size>(design.settings.repeats)),
      draws(static_cast<Size>(design.settings.bootstrap)),
      drawsPerBlock(8 * std::clamp<Size>(50'000 / design.rows(), 5, 19)),
      blocks((draws + drawsPerBlock - 1) / drawsPerBlock) {
  checkMethod(design);
  checkResultSize(design);
  const bool hasCurve = design.treatment.hasCurve();
  if (hasCurve && !design.settings.degree) {
    degreesTried = std::min(mostChosenDegree, design.supportedDegree());
  }
  const double learnerCost = 10 + static_cast<double>(design.covariates.count());
  const double drawCost = hasCurve ? 0.3 : 0.05;

  // The longer tasks go first, so that short ones fill the gaps. Only the trees grow with the rows.
  const bool treesFirst = design.rows() > 200'000;
  for (Size repeat = 0; repeat < repeats; ++repeat) {
    if (treesFirst) addLearners(0, repeat, learnerCost);
    for (Size fold = 0; fold < folds && recipe.weights != WeightSource::None; ++fold) {
      add({Work::Weights, 0, repeat, fold}, learnerCost, {});
    }
    if (!treesFirst) addLearners(0, repeat, learnerCost);
  }
  add({Work::Overlap}, 5, {});
  std::vector<Size> degreeTasks;
  for (Size repeat = 0; repeat < repeats; ++repeat) {
    for (Size degree = degreesTried; degree > 0; --degree) {
      degreeTasks.push_back(tasks.size());
      add({Work::Degree, 0, repeat, degree}, degree > 1 ? 64 * drawCost : 1, {fitNeeds(0, repeat)});
    }
  }
  degreeTasks_ = degreeTasks;

  std::vector<Size> results = degreeTasks_;
  results.push_back(find({Work::Overlap}));
  const auto addResult = [&](const TaskKey& key, double cost) {
    results.push_back(tasks.size());
    add(key, cost, {fitNeeds(key.estimand, key.repeat), all(Work::Fit, key.estimand, key.repeat)});
  };
  for (Size estimand = 0; estimand < design.estimands.size(); ++estimand) {
    for (Size repeat = 0; repeat < repeats && estimand > 0; ++repeat) {
      addLearners(estimand, repeat, 2 * learnerCost);
    }
    for (Size repeat = 0; repeat < repeats; ++repeat) addResult({Work::Fit, estimand, repeat}, 1);
  }
  for (Size estimand = 0; estimand < design.estimands.size(); ++estimand) {
    for (Size repeat = 0; repeat < repeats; ++repeat) {
      for (Size block = 0; block < blocks; ++block) {
        addResult({Work::Draws, estimand, repeat, block},
                  drawCost * static_cast<double>(drawsPerBlock));
      }
    }
  }
  add({Work::Summary}, 2, {results});
}

void Plan::add(const TaskKey& key, double cost, const std::vector<std::vector<Size>>& needs) {
  Task task{key, Stage::Learning, {}, cost};
  if (key.work == Work::Draws) task.stage = Stage::Bootstrap;
  if (key.work == Work::Summary) task.stage = Stage::Summary;
  for (const auto& some : needs) task.needs.insert(task.needs.end(), some.begin(), some.end());
  places_[key] = tasks.size();
  tasks.push_back(std::move(task));
}

void Plan::addLearners(Size estimand, Size repeat, double cost) {
  for (Size fold = 0; fold < folds && recipe.learnsOutcome(); ++fold) {
    if (estimand == 0) {
      add({Work::Learn, 0, repeat, fold}, cost, {});
    } else {
      add({Work::Learn, estimand, repeat, fold}, cost,
          {all(Work::Learn, 0, repeat), all(Work::Fit, 0, repeat), degreeTasks_});
    }
  }
}

std::vector<Size> Plan::all(Work work, Size estimand, Size repeat) const {
  std::vector<Size> found;
  const auto end = places_.lower_bound({work, estimand, repeat + 1});
  for (auto at = places_.lower_bound({work, estimand, repeat}); at != end; ++at) {
    found.push_back(at->second);
  }
  return found;
}

std::vector<Size> Plan::fitNeeds(Size estimand, Size repeat) const {
  std::vector<Size> needs = degreeTasks_;
  for (const Size task : all(Work::Weights, 0, repeat)) needs.push_back(task);
  for (const Size task : all(Work::Learn, 0, repeat)) needs.push_back(task);
  if (estimand == 0) return needs;
  for (const Size task : all(Work::Learn, estimand, repeat)) needs.push_back(task);
  return needs;
}

}  // namespace bnnw::internal
