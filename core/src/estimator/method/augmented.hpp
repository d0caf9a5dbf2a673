#pragma once

#include <functional>
#include <memory>

#include "estimator/method/estimator.hpp"

namespace bnnw::internal {

/// One level's doubly robust average of any function of the outcome.
struct AugmentedAverage {
  /// Each row's share of the population.
  const Vector& population;
  const Arm& arm;
  /// For each of the arm's rows, its weight over the arm's total sampling weight.
  Vector shares;
  Vector predictions;

  /// Writes the influence function, and returns the average of `values`, which go with the arm.
  double of(const Vector& values, double* influence) const;
};

/// Turns one level's outcomes into its response, and writes the influence function.
using LevelSolver = std::function<double(const AugmentedAverage& average, const Vector& outcomes,
                                         double* influence)>;

/// Adds the learner's term of the influence function to inverse probability weighting. A draw is
/// the estimate plus that function under the draw's multipliers.
std::unique_ptr<Estimator> augmented(const Ingredients& ingredients, LevelSolver solve);

}  // namespace bnnw::internal
