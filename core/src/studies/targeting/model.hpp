#pragma once

#include "studies/targeting/request.hpp"

namespace bnnw::internal {

/// For each modifier, the sum of the squared changes in some rows' predictions when they swap
/// their values of it.
Vector variationByModifier(const TargetingRequest& request, const EffectTerms& terms);

/// Adds the model for new rows, in the user's own columns, and what it varies with. `models` has
/// one for each level.
void describeModels(const TargetingRequest& request, const std::vector<EffectTerms>& models,
                    Targeting& found);

}  // namespace bnnw::internal
