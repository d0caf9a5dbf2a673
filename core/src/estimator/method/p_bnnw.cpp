#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"
#include "learn/propensity.hpp"

namespace bnnw::internal {

/// Boosted propensity weights, calibrated as BNNW's are.
MethodRules pBnnwMethod() {
  return {.learnWeights = propensityWeights,
          .learnOutcome = learnAsAsked,
          .estimator = calibratedOnLearners,
          .calibrates = true,
          .balances = true,
          .takesDoses = false};
}

}  // namespace bnnw::internal
