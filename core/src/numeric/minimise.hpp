#pragma once

#include <functional>

#include "numeric/linear.hpp"

namespace bnnw::internal {

/// Gives the value at a point, and writes the gradient.
using SmoothFunction = std::function<double(const Vector& point, Vector& gradient)>;

struct MinimiseOptions {
  /// Roughly the Hessian's diagonal.
  Vector curvatures;
  /// It stops when the next step promises to gain less than this.
  double tolerance = 1e-8;
  int maxSteps = 100;
};

/// Limited-memory BFGS on a convex function, from zero. The last call of `function` is at the point
/// that is returned.
Vector minimise(const SmoothFunction& function, const MinimiseOptions& options);

}  // namespace bnnw::internal
