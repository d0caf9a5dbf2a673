#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"

namespace bnnw::internal {

/// The plain comparison.
MethodRules unadjustedMethod() { return {.estimator = uncalibrated}; }

}  // namespace bnnw::internal
