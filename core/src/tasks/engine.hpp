#pragma once

#include <any>
#include <map>
#include <set>

#include "bnnw/bnnw.hpp"
#include "tasks/plan.hpp"

namespace bnnw::internal {

/// Runs the tasks of an analysis, on one thread. A task's output depends on the study and on the
/// outputs that it needs, and never on what this engine ran before.
class Engine {
 public:
  explicit Engine(const Analysis& analysis) : analysis_(analysis) {}

  std::any run(Size task);
  /// Runs the last task.
  Result summarise();

 private:
  std::any compute(Size node);
  void findDerived(Size node, std::set<Size>& found) const;

  const Analysis& analysis_;
  /// Kept for later tasks. Estimators are large, so of those only the last task's is.
  std::map<Size, std::any> derived_;
};

/// Runs every task on native threads.
Result runAnalysis(Analysis& analysis, const Execution& execution);

}  // namespace bnnw::internal
