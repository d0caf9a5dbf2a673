#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"
#include "learn/network/training.hpp"

namespace bnnw::internal {

/// The network's weights alone.
MethodRules dnnwMethod() { return {.learnWeights = networkWeights, .estimator = uncalibrated}; }

}  // namespace bnnw::internal
