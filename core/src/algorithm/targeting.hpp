#pragma once

#include "algorithm/steps.hpp"
#include "results/summary.hpp"
#include "studies/targeting/request.hpp"

namespace bnnw::internal {

/// The answer, with who gains most and whom to treat. It uses the first split into folds.
Later<Answer> describeTargeting(Steps& steps, const Focus& focus, const TargetingRequest& request,
                                const Later<Nuisances>& nuisances,
                                const Later<BalancedWeights>& weights, const Later<Answer>& answer);

}  // namespace bnnw::internal
