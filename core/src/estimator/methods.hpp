#pragma once

#include "data/design.hpp"

namespace bnnw::internal {

enum class WeightSource { None, Network, Propensity };
enum class Correction {
  None,
  /// Calibrate on the instruments that the outcome learners give.
  LearnedCalibration,
  /// Calibrate on the covariates themselves.
  SieveCalibration,
  /// Add the outcome learners' term of the influence function.
  Augmentation
};

/// Every method is a source of weights and a way to correct them.
struct Recipe {
  WeightSource weights = WeightSource::None;
  Correction correction = Correction::None;

  [[nodiscard]] bool learnsOutcome() const {
    return correction == Correction::LearnedCalibration || correction == Correction::Augmentation;
  }
  [[nodiscard]] bool calibrates() const {
    return correction == Correction::LearnedCalibration ||
           correction == Correction::SieveCalibration;
  }
};

Recipe recipeOf(Method method);

/// Throws `Error`, naming the methods that do apply, if the design's method does not.
void checkMethod(const Design& design);

}  // namespace bnnw::internal
