#pragma once

#include <any>
#include <vector>

#include "algorithm/steps.hpp"
#include "bnnw/bnnw.hpp"
#include "studies/study.hpp"

namespace bnnw::internal {

/// A step whose output is kept, and may be sent to other workers.
struct Task {
  Size node = 0;
  Stage stage = Stage::Learning;
  /// Earlier tasks, whose outputs this one reads.
  std::vector<Size> needs;
  /// Rough and relative, for progress.
  double cost = 1;
};

/// An analysis cut into tasks, in a good order to start them in. The cut depends on the study
/// alone, so results do not depend on who runs what. The last task is the summary.
struct Plan {
  explicit Plan(const Study& study);

  /// Each knows its estimand and its target.
  std::vector<StepNode> nodes;
  std::vector<Task> tasks;
  /// For the nodes that are tasks.
  std::vector<Size> taskOf;
};

/// What every thread of one analysis can see. Each output is written once, before it is read.
struct Analysis {
  explicit Analysis(std::unique_ptr<Study> posed)
      : study(std::move(posed)), plan(*study), outputs(plan.tasks.size()) {}
  Analysis(const Sample& sample, const Options& options) : Analysis(studyOf(sample, options)) {}

  const std::unique_ptr<const Study> study;
  const Plan plan;
  std::vector<std::any> outputs;
};

}  // namespace bnnw::internal
