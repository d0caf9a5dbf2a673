#pragma once

#include <compare>
#include <map>
#include <vector>

#include "bnnw/bnnw.hpp"
#include "estimator/methods.hpp"

namespace bnnw::internal {

enum class Work { Weights, Learn, Overlap, Degree, Fit, Draws, Summary };

struct TaskKey {
  Work work = Work::Summary;
  Size estimand = 0;
  Size repeat = 0;
  /// The fold, the degree, or the block of draws.
  Size part = 0;

  auto operator<=>(const TaskKey&) const = default;
};

struct Task {
  TaskKey key;
  Stage stage = Stage::Learning;
  /// Earlier tasks, whose outputs this one reads.
  std::vector<Size> needs;
  /// Rough and relative, for progress.
  double cost = 1;
};

/// An analysis cut into tasks, in a good order to start them in. The cut depends on the design
/// alone, so results do not depend on who runs what. The last task is the summary.
class Plan {
 public:
  explicit Plan(const Design& design);

  [[nodiscard]] Size find(const TaskKey& key) const { return places_.at(key); }

  std::vector<Task> tasks;
  Recipe recipe;
  Size folds;
  Size repeats;
  Size draws;
  Size drawsPerBlock;
  Size blocks;
  /// Degrees from 1 to this are tried; 0 when there is nothing to choose.
  Size degreesTried = 0;

 private:
  void add(const TaskKey& key, double cost, const std::vector<std::vector<Size>>& needs);
  void addLearners(Size estimand, Size repeat, double cost);
  /// The tasks so far of one kind, whatever their part.
  [[nodiscard]] std::vector<Size> all(Work work, Size estimand, Size repeat) const;
  [[nodiscard]] std::vector<Size> fitNeeds(Size estimand, Size repeat) const;

  std::map<TaskKey, Size> places_;
  std::vector<Size> degreeTasks_;
};

}  // namespace bnnw::internal
