#pragma once

#include "estimator/workspace.hpp"

namespace bnnw::internal {

/// Learns, from the other folds, the functions of treatment and covariates that an estimand's
/// instruments are made of:
///
///   mean          E[Y], and the same from the smooth start alone
///   quantile      P(Y <= g), for initial fits g just below and just above the level (for ldml,
///                 at the level itself)
///   expectile     E[a (Y - g)] with a = |level - 1(Y <= g)|, and P(Y <= g)
///   distribution  P(Y <= threshold)
///
/// The degree is that of the initial fits, so the mean does not use it.
FoldTables learnOutcomes(const CrossFit& crossFit, Size estimand, Size fold, Size degree);

}  // namespace bnnw::internal
