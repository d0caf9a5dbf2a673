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

/// Tasks start in the order of their ranks.
int rankOf(const StepNode& node) {
  // An estimand's learners need the mean's fit, so these stay in the algorithm's order.
  const bool goesWithFits = node.step >= Step::Outcome && node.step <= Step::Shortcut;
  return static_cast<int>(goesWithFits ? Step::Fit : node.step);
}

double costOf(const StepNode& node) {
  const Dataset& data = node.focus.data();
  const double learner = 10 + static_cast<double>(data.covariates.count());
  const double draw = data.treatment.hasCurve() ? 0.3 : 0.05;
  switch (node.step) {
    case Step::Weights:
    case Step::Mean:
    case Step::Predictors:
      return learner;
    case Step::Benchmark:
      return 6 * learner;
    case Step::Outcome:
      return 2 * learner;
    case Step::Tilts:
    case Step::Trace:
    case Step::Shape:
    case Step::Shortcut:
    case Step::Overlap:
      return 5;
    case Step::Degree:
      return 40 * draw;
    case Step::Draws:
      if (mayDrawAtOnce(node.focus.estimand())) return draw;
      [[fallthrough]];
    case Step::Odds:
      return draw * static_cast<double>(node.part.count);
    default:
      return 1;
  }
}

Stage stageOf(const StepNode& node) {
  if (node.step == Step::Summary) return Stage::Summary;
  // The short checks run beside the draws, and outlast those that are made at once.
  const bool draws = node.focus.data().settings.bootstrap > 0;
  return node.step >= (draws ? Step::Trace : Step::Draws) ? Stage::Bootstrap : Stage::Learning;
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

Plan::Plan(const Question& question) {
  Steps steps(static_cast<Size>(question.data().settings.repeats), drawsInTask);
  describeAlgorithm(question, steps);
  nodes = std::move(steps.nodes);
  taskOf.resize(nodes.size());
  Vector ranks;
  for (const StepNode& node : nodes) ranks.push_back(rankOf(node));
  for (const Size node : ascendingOrder(ranks)) {
    if (nodes[node].step == Step::Derived) continue;
    taskOf[node] = tasks.size();
    tasks.push_back({node, stageOf(nodes[node]), {}, costOf(nodes[node])});
    std::set<Size> seen;
    collectNeeds(*this, node, seen, tasks.back().needs);
  }
}

}  // namespace bnnw::internal
