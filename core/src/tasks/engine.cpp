#include "tasks/engine.hpp"

#include "algorithm/fitting.hpp"

namespace bnnw::internal {

std::any Engine::run(Size task) {
  const Size node = analysis_.plan.tasks.at(task).node;
  std::set<Size> wanted;
  findDerived(node, wanted);
  // A preview comes between a fit and its draws, which share an estimator.
  const bool isAside = analysis_.plan.nodes[node].step == Step::Preview;
  std::erase_if(derived_, [&](const auto& entry) {
    const bool isEstimator = entry.second.type() == typeid(std::shared_ptr<const AnyEstimator>);
    return isEstimator && !isAside && !wanted.contains(entry.first);
  });
  for (const Size each : wanted) {
    if (!derived_.contains(each)) derived_.emplace(each, compute(each));
  }
  return compute(node);
}

Result Engine::summarise() {
  const std::any result = run(analysis_.plan.tasks.size() - 1);
  // Nothing else holds the result, so it need not be copied.
  return std::move(*std::const_pointer_cast<Result>(Steps::held<Result>(result)));
}

std::any Engine::compute(Size node) {
  const Plan& plan = analysis_.plan;
  std::vector<std::any> inputs;
  for (const Size input : plan.nodes[node].inputs) {
    const bool isDerived = plan.nodes[input].step == Step::Derived;
    inputs.push_back(isDerived ? derived_.at(input) : analysis_.outputs[plan.taskOf[input]]);
  }
  return plan.nodes[node].compute(inputs);
}

void Engine::findDerived(Size node, std::set<Size>& found) const {
  const std::vector<StepNode>& nodes = analysis_.plan.nodes;
  for (const Size input : nodes[node].inputs) {
    if (nodes[input].step == Step::Derived && found.insert(input).second) findDerived(input, found);
  }
}

}  // namespace bnnw::internal
