#pragma once

#include "calibration/instruments.hpp"
#include "estimator/workspace.hpp"
#include "model/model.hpp"

namespace bnnw::internal {

/// Instruments whose span holds the estimand's moment function and its derivative in the
/// coefficients, from the learned functions that `learnOutcomes` lists.
Instruments learnedInstruments(const CrossFit& crossFit, Size estimand, const Model& model);

/// The covariates, and their squares if the rows allow, for the method "goe".
Instruments sieveInstruments(const Model& model);

}  // namespace bnnw::internal
