#pragma once

#include "estimator/workspace.hpp"

namespace bnnw::internal {

/// Augmented inverse probability weighting of a mean or a chance, or localized debiased machine
/// learning of a quantile, with the influence function.
PointFit fitAugmented(const CrossFit& crossFit, Size estimand);

/// The estimate plus its influence function under each draw's multipliers.
DrawBlock drawAugmented(const Design& design, const PointFit& point, Size first, Size count);

}  // namespace bnnw::internal
