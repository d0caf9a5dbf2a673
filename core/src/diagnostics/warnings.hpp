#pragma once

#include <string>
#include <vector>

#include "data/design.hpp"

namespace bnnw::internal {

/// Warnings that bear on every estimand.
std::vector<Warning> designWarnings(const Design& design, const Diagnostics& diagnostics);

/// "at level ..." or "with a dose".
std::string placeOf(const Arm& arm);

}  // namespace bnnw::internal
