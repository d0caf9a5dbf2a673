#pragma once

#include "numeric/linear.hpp"

namespace bnnw::internal {

/// Rows with positive weights, and how far each outcome lies above a starting curve.
struct CheckProblem {
  DoubleFrame basis;
  Vector weights;
  Vector residuals;
  /// With a trace of noise added. Tied outcomes put many rows on one vertex, where the walk could
  /// cycle. The noise picks the path, and the final curve goes through the true outcomes.
  Vector jittered;
};

/// The change in the coefficients that minimises the weighted check loss at `level`.
Vector minimiseCheckLoss(const CheckProblem& problem, double level);

}  // namespace bnnw::internal
