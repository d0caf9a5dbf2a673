#pragma once

#include <vector>

#include "data/target.hpp"

namespace bnnw::internal {

/// Warnings that bear on every estimand, after the `mistakes` that the guards found.
std::vector<Warning> datasetWarnings(const Dataset& data, const Target& target,
                                     const Diagnostics& diagnostics,
                                     const std::vector<Warning>& mistakes);

}  // namespace bnnw::internal
