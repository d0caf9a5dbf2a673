#pragma once

#include "bnnw/result.hpp"
#include "estimator/estimand/estimand.hpp"

namespace bnnw::internal {

/// Adds warnings for the estimand's finished rows: a chance outside 0 to 1, and an interval that is
/// a point or does not hold its estimate.
void warnAboutIntervals(const EstimandRules& estimand, Result& result);

}  // namespace bnnw::internal
