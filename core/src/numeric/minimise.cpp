#include "numeric/minimise.hpp"

#include <deque>

namespace bnnw::internal {
namespace {

struct PastStep {
  Vector move;
  Vector change;
  double bend = 0;
};

/// The two-loop recursion.
Vector descentDirection(const std::deque<PastStep>& past, const Vector& curvatures,
                        Vector direction) {
  Vector factors(past.size());
  for (Size k = past.size(); k-- > 0;) {
    factors[k] = dot(past[k].move.data(), direction) / past[k].bend;
    addMultiple(direction, -factors[k], past[k].change);
  }
  double scale = 1;
  if (!past.empty()) {
    double norm = 0;
    for (Size j = 0; j < direction.size(); ++j)
      norm += past.back().change[j] * past.back().change[j] / curvatures[j];
    scale = past.back().bend / norm;
  }
  for (Size j = 0; j < direction.size(); ++j) direction[j] *= scale / curvatures[j];
  for (Size k = 0; k < past.size(); ++k) {
    addMultiple(direction, factors[k] - dot(past[k].change.data(), direction) / past[k].bend,
                past[k].move);
  }
  return direction;
}

}  // namespace

Vector minimise(const SmoothFunction& function, const MinimiseOptions& options) {
  constexpr Size memory = 10;
  constexpr int maxCutbacks = 12;
  Vector point(options.curvatures.size());
  Vector gradient(point.size());
  double value = function(point, gradient);
  std::deque<PastStep> past;
  for (int step = 0; step < options.maxSteps; ++step) {
    const Vector direction = descentDirection(past, options.curvatures, gradient);
    const double promised = dot(direction.data(), gradient);
    if (!(promised > 2 * options.tolerance)) break;
    PastStep taken{Vector(point.size()), Vector(point.size())};
    Vector next;
    double length = 1;
    for (int cutback = 0;; ++cutback, length /= 3) {
      if (cutback == maxCutbacks) {
        function(point, gradient);
        return point;
      }
      next = point;
      addMultiple(next, -length, direction);
      const double reached = function(next, taken.change);
      // Near the minimum rounding hides the fall in value, but a slope that still falls proves it.
      if (reached < value || (reached < value + 1e-6 && dot(direction.data(), taken.change) > 0)) {
        value = reached;
        break;
      }
    }
    addMultiple(taken.move, -length, direction);
    Vector nextGradient = taken.change;
    addMultiple(taken.change, -1, gradient);
    taken.bend = dot(taken.move.data(), taken.change);
    if (taken.bend > 0) past.push_back(std::move(taken));
    if (past.size() > memory) past.pop_front();
    point = std::move(next);
    gradient = std::move(nextGradient);
  }
  return point;
}

}  // namespace bnnw::internal
