#pragma once

#include <memory>
#include <string>
#include <vector>

#include "estimator/method/estimator.hpp"

namespace bnnw::internal {

using WeightLearner = std::vector<float>(const Dataset& data, const Target& target,
                                         const Split& split, Random& random);

/// Where a method's weights come from, and how it corrects them.
struct MethodRules {
  /// Empty: the weights start equal.
  WeightLearner* learnWeights = nullptr;
  /// Empty: the outcome is not learned, not even its mean.
  FoldTables (*learnOutcome)(const EstimandRules& estimand, CutOffLearner& learner) = nullptr;
  std::unique_ptr<Estimator> (*estimator)(const Ingredients& ingredients) = nullptr;
  /// Whether the result reports a calibration.
  bool calibrates = false;
  /// Whether the balance step comes before that.
  bool balances = false;
  bool takesDoses = true;
  bool twoLevelsOnly = false;
  /// Those that it takes beside the mean. Empty: all.
  std::vector<Estimand> estimands{};

  [[nodiscard]] bool usesFolds() const { return learnWeights != nullptr; }
};

MethodRules rulesOf(Method method);

/// Throws `Error`, naming the methods that do apply, if the chosen method does not.
void checkMethod(const Dataset& data, const std::vector<std::unique_ptr<EstimandRules>>& estimands);

/// The usual `learnOutcome`.
inline FoldTables learnAsAsked(const EstimandRules& estimand, CutOffLearner& learner) {
  return estimand.learn(learner);
}

}  // namespace bnnw::internal
