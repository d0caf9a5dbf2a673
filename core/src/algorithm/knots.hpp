#pragma once

#include "algorithm/fitting.hpp"

namespace bnnw::internal {

struct KnotCount {
  Size value = 0;
};

/// Knots grow with the effective rows whatever the curve looks like, because a curve that is chosen
/// to be simple and then trusted gives intervals that fail. The data can only ask for more.
KnotCount countKnots(const Focus& focus, const Nuisances& nuisances,
                     const BalancedWeights& weights);

/// The whole sample's kind of curve, fitted to a subgroup's doses and rows.
CurveChoice curveWithin(const Focus& focus, const CurveChoice& whole);

std::shared_ptr<const SplineBasis> splineFor(const Dataset& data, Size knots, Size degree);

}  // namespace bnnw::internal
