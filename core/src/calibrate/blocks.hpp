#pragma once

#include "calibrate/functions.hpp"
#include "data/dataset.hpp"

namespace bnnw::internal {

/// A trial's `weights` balance its blocks already. So each function is cut down to what varies
/// within them, and the blocks' own outcomes are added, which calibration must leave in balance.
void respectBlocks(const Dataset& data, const std::vector<float>& weights,
                   CalibrationFunctions& functions);

}  // namespace bnnw::internal
