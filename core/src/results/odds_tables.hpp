#pragma once

#include <vector>

#include "checks/sensitivity/odds.hpp"
#include "results/estimates.hpp"

namespace bnnw::internal {

/// Adds the bounds and tipping points for the result's effects. `shifts` cover the passes in order.
void addOddsBounds(const std::vector<Estimates>& all, const List<OddsShifts>& shifts,
                   Result& result);

}  // namespace bnnw::internal
