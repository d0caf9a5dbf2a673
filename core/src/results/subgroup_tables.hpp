#pragma once

#include <vector>

#include "results/estimates.hpp"

namespace bnnw::internal {

/// Adds the subgroups' responses, effects, draws and tests, and warnings about groups that are left
/// out or shaky. `groups` has each estimated group's estimates.
void addSubgroups(const std::vector<std::vector<Estimates>>& groups, Result& result);

}  // namespace bnnw::internal
