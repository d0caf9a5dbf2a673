#pragma once

#include "algorithm/steps.hpp"
#include "balance/balance.hpp"
#include "results/curve_choice.hpp"

namespace bnnw::internal {

// The steps that calibrate, fit and draw.

using AnyEstimator = std::unique_ptr<Estimator>;

AnyEstimator calibration(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                         const BalancedWeights& weights, const OutOfFold& learned);
/// Throws `Error` when the curve has no finite fit.
PointFit fitSample(const Focus& focus, const AnyEstimator& estimator, const CurveChoice& curve);

Size drawCount(const Focus& focus);
/// All of them or none.
Size drawsToTryAtOnce(const Focus& focus);
/// Every draw, or none if they are not linear in their multipliers.
DrawBlock drawAtOnce(const Focus& focus, Part draws, const AnyEstimator& estimator,
                     const PointFit& fit);
DrawBlock fitDraws(const Focus& focus, Part draws, const AnyEstimator& estimator,
                   const PointFit& fit, const List<DrawBlock>& shortcut);

Estimates combineRepeats(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits,
                         const List<List<DrawBlock>>& draws);

}  // namespace bnnw::internal
