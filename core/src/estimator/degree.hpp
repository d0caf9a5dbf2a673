#pragma once

#include <vector>

#include "estimator/workspace.hpp"

namespace bnnw::internal {

DegreeTrial tryDegree(const CrossFit& crossFit, Size degree);

/// BIC for each degree that has a finite fit. Empty when the degree is not being chosen.
///
/// Weighted rows have no true likelihood, and calibration removes noise that the deviance still
/// holds. So each power's fall in deviance is replaced by its Wald statistic from a small
/// bootstrap. A plain unadjusted fit keeps the classical BIC.
std::vector<DegreeScore> scoreDegrees(const Analysis& analysis);

/// The degree that was given or chosen; 0 for a discrete treatment.
Size degreeOf(const Analysis& analysis);

}  // namespace bnnw::internal
