#pragma once

#include <vector>

#include "data/dataset.hpp"

namespace bnnw::internal {

/// What belonging to each level of a grouping adds, shrunk by how much the levels truly differ: a
/// random intercept. `slopes` and `curvatures` are the negative gradient and the curvature of the
/// loss at `rows`, weights included.
///
/// Gives a value for every row of the sample. With `leavesOut`, each of `rows` is left out of its
/// own, so that a learner sees on them what it will see on others.
std::vector<float> levelEffects(const Grouping& grouping, RowsView rows, const float* slopes,
                                const float* curvatures, bool leavesOut = true);

/// The z-score of the evidence that the levels differ at all.
double levelEvidence(const Grouping& grouping, RowsView rows, const float* slopes,
                     const float* curvatures);

}  // namespace bnnw::internal
