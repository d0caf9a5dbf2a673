#pragma once

#include "data/design.hpp"

namespace bnnw::internal {

/// A column for each of `count` draws from `first` on: each row's sampling weight times its unit's
/// multiplier, 0 or 2 with equal chance. Multipliers that would empty an arm are drawn again.
///
/// They depend on the seed and the draw alone, so all estimands and repeats share them.
Panel drawMasses(const Design& design, Size first, Size count);

/// The sampling weights, as one column.
Panel sampleMasses(const Design& design);

}  // namespace bnnw::internal
