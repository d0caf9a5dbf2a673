#pragma once

#include <optional>
#include <utility>

#include "estimator/weighted.hpp"

namespace bnnw::internal {

/// Runs the tasks of an analysis, on one thread. A task's output depends on the design and on the
/// outputs that it needs, and never on what this engine ran before.
class Engine {
 public:
  explicit Engine(const Analysis& analysis) : analysis_(analysis) {}

  /// Runs any task but the summary.
  Output run(Size task);

 private:
  PointFit fit(const TaskKey& key);
  DrawBlock draw(const TaskKey& key);
  const CrossFit& crossFit(Size repeat);
  WeightedEstimator& estimator(const TaskKey& key, CalibrationScope scope);

  const Analysis& analysis_;
  // Tasks of one repeat and estimand follow each other, so the last of each is worth keeping.
  std::optional<CrossFit> crossFit_;
  std::optional<WeightedEstimator> estimator_;
  std::pair<Size, Size> estimatorFor_;
};

}  // namespace bnnw::internal
