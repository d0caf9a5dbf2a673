#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"
#include "learn/propensity.hpp"

namespace bnnw::internal {

/// Normalised inverse probability weighting, with a boosted propensity.
MethodRules ipwMethod() {
  return {.learnWeights = propensityWeights, .estimator = uncalibrated, .takesDoses = false};
}

}  // namespace bnnw::internal
