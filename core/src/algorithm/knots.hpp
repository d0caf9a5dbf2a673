#pragma once

#include "algorithm/stages.hpp"

namespace bnnw::internal {

struct KnotCount {
  Size value = 0;
};

/// Knots grow with the effective rows whatever the curve looks like, because a curve that is chosen
/// to be simple and then trusted gives intervals that fail. The data can only ask for more.
KnotCount countKnots(const Focus& focus, const BalancedWeights& weights, const OutOfFold& mean);

/// The whole sample's kind of curve, fitted to a subgroup's doses and rows.
CurveChoice curveWithinTarget(const Focus& focus, const CurveChoice& whole);

std::shared_ptr<const SplineBasis> splineFor(const Dataset& data, Size knots, Size degree);

}  // namespace bnnw::internal
