#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"
#include "learn/network/training.hpp"

namespace bnnw::internal {

/// The network's weights, calibrated on what the outcome learners give.
MethodRules bnnwMethod() {
  return {.learnWeights = networkWeights,
          .learnOutcome = learnAsAsked,
          .estimator = calibratedOnLearners,
          .calibrates = true,
          .balances = true};
}

}  // namespace bnnw::internal
