#pragma once

#include <map>

#include "studies/panel/averages.hpp"

namespace bnnw::internal {

/// Tests the cells before treatment, and finds how far from parallel the later trends must be to
/// undo the `overall` effect. `byPeriod` has every cell, by its time since treatment.
PreTrends judgeTrends(const Panel& panel, const std::map<int, Cells>& byPeriod,
                      const Statistic& overall);

}  // namespace bnnw::internal
