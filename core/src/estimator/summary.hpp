#pragma once

#include "estimator/workspace.hpp"

namespace bnnw::internal {

/// The plan's last task: turns the fits and draws into a result.
Result summarise(const Analysis& analysis);

}  // namespace bnnw::internal
