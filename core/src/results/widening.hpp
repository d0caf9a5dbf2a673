#pragma once

#include <span>

#include "results/estimates.hpp"

namespace bnnw::internal {

/// The draws know the variance only as well as the rows that hold it show it. Where those are few,
/// as with uneven weights, long tails or few clusters, this spreads the draws by Student's t with
/// Satterthwaite's degrees of freedom. `all` are of one domain.
///
/// The mean's variances also gain the square of each effect's allowance for bias, if there are any.
/// Other estimands are allowed as many standard errors.
void widenDraws(std::span<Estimates> all, std::span<const Adjustments> allowances);

}  // namespace bnnw::internal
