#pragma once

#include <memory>
#include <string>
#include <vector>

#include "estimator/method/estimator.hpp"

namespace bnnw::internal {

enum class WeightSource { Equal, Network, Propensity };

/// Where a method's weights come from, and how it corrects them.
struct MethodRules {
  WeightSource weights = WeightSource::Equal;
  /// Empty: the outcome is not learned, not even its mean.
  FoldTables (*learnOutcome)(const EstimandRules& estimand, CutOffLearner& learner) = nullptr;
  std::unique_ptr<Estimator> (*estimator)(const Ingredients& ingredients) = nullptr;
  /// Whether the result reports a calibration.
  bool calibrates = false;
  /// Whether the balance step comes before that.
  bool balances = false;
  bool takesDoses = true;
  bool twoLevelsOnly = false;
  bool takesCompanions = true;
  /// Those that it takes beside the mean. Empty: all.
  std::vector<Estimand> estimands{};

  [[nodiscard]] bool usesFolds() const { return weights != WeightSource::Equal; }
};

MethodRules rulesOf(Method method);

/// Throws `Error`, naming the methods that do apply, if the chosen method does not.
void checkMethod(const Dataset& data, const std::vector<std::unique_ptr<EstimandRules>>& estimands);

}  // namespace bnnw::internal
