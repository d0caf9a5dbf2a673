#pragma once

#include "data/dataset.hpp"

namespace bnnw::internal {

WeightSummary summariseWeights(const Vector& weights);
Group describeArm(const Dataset& data, const Arm& arm, const Vector& weights);

/// The diagnostics that follow from the final weights alone: balance, effective sample sizes, and
/// the distributions of weights and doses.
void describeWeighting(const Dataset& data, const Vector& weights, Diagnostics& diagnostics);

}  // namespace bnnw::internal
