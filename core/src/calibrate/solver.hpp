#pragma once

#include "numeric/pieces.hpp"

namespace bnnw::internal {

/// A solution of the calibration's dual, from which a nearby problem can start.
struct Tilt {
  Vector dual;
  Matrix inverseCurvature;
  /// False when no positive weights reach the totals. The constraints are then relaxed.
  bool feasible = true;
  /// The largest gap left between a weighted mean and its target.
  double residual = 0;
  /// What each row's mass is multiplied by. Only a solution that was found from nothing has them.
  std::vector<float> factors{};
  /// The curvature is that of a mean over this mass.
  double totalMass = 0;
};

struct CalibrationProblem {
  /// Orthonormal under `mass`, or nearly so. The first keeps its target even when others cannot.
  const Pieces& functions;
  /// Padded with zeros.
  const float* mass;
  /// For the sums of mass times function.
  Vector totals;
  /// How near the means must come.
  double tolerance = 1e-6;
};

/// Writes weights = mass * exp(dual' functions): the least tilt of `mass`, in entropy, under
/// which each function's weighted sum equals its target.
///
/// If that cannot be, it minimises the entropy plus the squared gaps over 2 * `relaxation`. So it
/// does at once when `start` was infeasible.
Tilt calibrate(const CalibrationProblem& problem, const Tilt* start, float* weights);

/// Small enough to leave little of a gap that could be closed, and large enough to keep the weights
/// finite.
constexpr double relaxation = 0.01;

}  // namespace bnnw::internal
