#pragma once

#include "data/random.hpp"
#include "learn/regression/smooth.hpp"

namespace bnnw::internal {

/// What boosting starts from: a constant or a smooth regression, and the effects of the levels of
/// any groupings.
SmoothModel fitStart(const Dataset& data, const Problem& problem, BoostingStart start,
                     Random& random);

/// For each of the problem's rows: the negative gradient of the loss at the model, and its
/// curvature, as two columns. Both are weighted.
Frame slopesAndCurvatures(const Dataset& data, const Problem& problem, const SmoothModel& model);

}  // namespace bnnw::internal
