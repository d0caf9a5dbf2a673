#pragma once

#include <functional>
#include <memory>

#include "estimator/method/estimator.hpp"

namespace bnnw::internal {

/// The doubly robust average of `values`, which go with the level's rows. Writes its influence
/// function.
double averageOf(const DoublyRobustScores& scores, const Vector& values, double* influence);

/// Turns one level's outcomes into its response, and writes the influence function.
using LevelSolver = std::function<double(const DoublyRobustScores& scores, const Vector& outcomes,
                                         double* influence)>;

/// Adds the learner's term of the influence function to inverse probability weighting. A draw is
/// the estimate plus that function under the draw's multipliers.
std::unique_ptr<Estimator> augmented(const Ingredients& ingredients, LevelSolver solve);
/// Augmented inverse probability weighting.
inline std::unique_ptr<Estimator> augmentedMean(const Ingredients& ingredients) {
  return augmented(ingredients, averageOf);
}

}  // namespace bnnw::internal
