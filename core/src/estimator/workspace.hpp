#pragma once

#include <optional>
#include <vector>

#include "data/folds.hpp"
#include "estimator/outputs.hpp"
#include "estimator/plan.hpp"

namespace bnnw::internal {

/// What every task of one analysis can see. Each output is written once, before it is read.
struct Analysis {
  Analysis(const Sample& sample, const Options& options)
      : design(sample, options), plan(design), outputs(plan.tasks.size()) {}

  template <typename Kind>
  [[nodiscard]] const Kind& output(const TaskKey& key) const {
    return std::get<Kind>(outputs[plan.find(key)]);
  }

  const Design design;
  const Plan plan;
  std::vector<Output> outputs;
};

/// The out-of-fold results of one repeat, put back in the sample's order.
class CrossFit {
 public:
  CrossFit(const Analysis& analysis, Size repeat)
      : analysis_(analysis), repeat_(repeat), folds_(analysis.design, repeat) {}

  [[nodiscard]] const Analysis& analysis() const { return analysis_; }
  [[nodiscard]] Size repeat() const { return repeat_; }
  [[nodiscard]] const Folds& folds() const { return folds_; }

  /// Stabilised weights, without the sampling weights; 1 for a method that learns none.
  [[nodiscard]] std::vector<float> weights() const;
  /// One of an estimand's learned functions, as slots by rows.
  [[nodiscard]] Panel table(Size estimand, Size index) const;

 private:
  const Analysis& analysis_;
  Size repeat_;
  Folds folds_;
};

}  // namespace bnnw::internal
