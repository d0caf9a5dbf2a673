#pragma once

#include "estimator/estimand/model.hpp"

namespace bnnw::internal {

/// Fewer effective rows than this in a tail make an interval unreliable.
double minTailRows(const Support& support);

/// Warns when few rows lie beyond the estimand's level.
std::vector<Warning> checkTail(const Support& support);

}  // namespace bnnw::internal
