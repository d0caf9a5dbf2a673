#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "estimator/estimand/model.hpp"
#include "learn/regression/problem.hpp"

namespace bnnw::internal {

/// Learns, for one fold, how the outcome lies relative to a cut-off that may vary with the
/// treatment. The learned mean guides it.
class CutOffLearner {
 public:
  /// `mean` is the mean's learned table, and `weights` its final ones.
  CutOffLearner(const Dataset& data, std::shared_ptr<const Basis> curve, Split split, Frame mean,
                const std::vector<float>& weights, Random& random);

  void cutAt(double threshold);
  /// At the estimand's fit on the training rows.
  void cutAtInitialFit(const EstimandRules& estimand);

  /// P(Y <= cut-off | t, x).
  Frame chanceBelow();
  /// E[f(Y - cut-off) | t, x], with the difference on the learners' scale. f should be of order 1.
  Frame expectation(const std::function<double(double)>& ofExcess);

 private:
  void setCutOff(const std::function<double(double)>& at);
  Frame learnFrom(Objective objective, const std::function<double(double)>& labelFor);

  const Dataset& data_;
  std::shared_ptr<const Basis> curve_;
  Split split_;
  Random& random_;
  Frame mean_;
  double spread_ = 0;
  std::vector<float> initialWeights_;
  Vector excesses_;
  std::vector<float> cutOffs_;
};

}  // namespace bnnw::internal
