#pragma once

#include <vector>

#include "results/curve_choice.hpp"
#include "results/estimates.hpp"

namespace bnnw::internal {

/// Whether a spline fit is flat, straight, or the polynomial of the chosen degree.
std::vector<CurveTest> testShape(const Estimates& fit, const CurveChoice& curve);

/// Warns when responses follow a polynomial that the tests reject.
void warnAboutMisfit(const Dataset& data, const CurveChoice& curve,
                     const std::vector<CurveTest>& tests, std::vector<Warning>& warnings);

/// The derivative of the response, averaged over the curve's doses.
Statistic averageSlopeOf(const Estimates& fit);

}  // namespace bnnw::internal
