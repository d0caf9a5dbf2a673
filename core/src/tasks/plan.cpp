#include "tasks/plan.hpp"

#include <algorithm>
#include <set>

#include "algorithm/algorithm.hpp"

namespace bnnw::internal {
namespace {

/// Enough draws to outweigh a message, and few enough to share out evenly. Kernels take 8 at once.
Size drawsInTask(const Dataset& data) {
  // Subgroups are small, and many enough to share out by themselves.
  const bool isSubgroup = !data.sampling.hasClusters() && data.sampling.multipliers() > data.rows();
  return 8 * std::clamp<Size>(50'000 / data.rows() * (isSubgroup ? 4 : 1), 5, isSubgroup ? 80 : 19);
}

struct Schedule {
  /// Of the tasks that can start, the lowest does; equal ones keep the algorithm's order. None may
  /// be lower than a task that it needs.
  int priority = 0;
  Stage stage = Stage::Learning;
  double cost = 1;
};

Schedule scheduleOf(const StepNode& node) {
  if (node.focus.isWholeStudy()) return {10, Stage::Summary};
  const Dataset& data = node.focus.data();
  const double learner = 10 + static_cast<double>(data.covariates.count());
  const double draw = data.treatment.hasCurve() ? 0.3 : 0.05;
  const double draws = draw * static_cast<double>(node.part.count);
  constexpr Stage learning = Stage::Learning;
  // The short checks run beside the draws, and outlast those that are made at once.
  const Stage checking = data.settings.bootstrap > 0 ? Stage::Bootstrap : learning;
  switch (node.step) {
    case Step::Mean:
      return {1, learning, learner};
    // The longest task starts as soon as it can, and the treatment's learners fill the other cores.
    case Step::Dictionary:
      return {2, learning, 6 * learner};
    case Step::Propensity:
      return {3, learning, learner / 2};
    case Step::Weights:
    case Step::Observation:
      return {4, learning, learner};
    case Step::Balance:
      return {5, learning, learner};
    case Step::Degree:
    case Step::Knots:
      return {6, learning, 40 * draw};
    // An estimand's learners need the mean's fit, so these share a priority.
    case Step::Outcome:
      return {7, learning, 2 * learner};
    case Step::Fit:
    case Step::Preview:
    case Step::Shortcut:
    case Step::Benchmark:
      return {7, learning, 2};
    case Step::Effects:
      return {8, checking, learner};
    case Step::Trace:
    case Step::Shape:
    case Step::Overlap:
    case Step::Guards:
      return {8, checking, 3};
    case Step::Draws:
      return {9, Stage::Bootstrap, mayDrawAtOnce(node.focus.estimand()) ? draw : draws};
    case Step::Odds:
      return {9, Stage::Bootstrap, draws};
    case Step::Summary:
    case Step::Derived:
      break;
  }
  return {10, Stage::Summary};
}

void collectNeeds(const Plan& plan, Size node, std::set<Size>& seen, std::vector<Size>& needs) {
  for (const Size input : plan.nodes[node].inputs) {
    if (!seen.insert(input).second) continue;
    if (plan.nodes[input].step == Step::Derived) {
      collectNeeds(plan, input, seen, needs);
    } else {
      needs.push_back(plan.taskOf[input]);
    }
  }
}

}  // namespace

Plan::Plan(const Study& study) {
  const int repeats = study.comparisons.empty() ? 1 : study.comparisons[0].data().settings.repeats;
  Steps steps(static_cast<Size>(repeats), drawsInTask);
  describeAlgorithm(study, steps);
  nodes = std::move(steps.nodes);
  taskOf.resize(nodes.size());
  Vector priorities;
  for (const StepNode& node : nodes) priorities.push_back(scheduleOf(node).priority);
  for (const Size node : ascendingOrder(priorities)) {
    if (nodes[node].step == Step::Derived) continue;
    taskOf[node] = tasks.size();
    const Schedule schedule = scheduleOf(nodes[node]);
    tasks.push_back({node, schedule.stage, {}, schedule.cost});
    std::set<Size> seen;
    collectNeeds(*this, node, seen, tasks.back().needs);
  }
}

}  // namespace bnnw::internal
