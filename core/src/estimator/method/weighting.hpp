#pragma once

#include <memory>

#include "estimator/method/estimator.hpp"

namespace bnnw::internal {

/// Fits with the weights as they are.
std::unique_ptr<Estimator> uncalibrated(const Ingredients& ingredients);

/// Calibrates the weights and fits, anew in each draw. Calibration by fold falls back to pooling
/// where the folds cannot bear it.
std::unique_ptr<Estimator> calibratedOn(CalibrationFunctions functions,
                                        const Ingredients& ingredients);
std::unique_ptr<Estimator> calibratedOnLearners(const Ingredients& ingredients);

}  // namespace bnnw::internal
