#pragma once

#include <cmath>

#include "data/dataset.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

inline Random multiplierStream(const Dataset& data, Size draw) {
  return {data.settings.seed, Purpose::Draw, {draw}};
}

constexpr Size unitsInWord = 32;

/// A bit for each of the next units, which is set if its multiplier is above 1.
inline std::uint32_t nextMultipliers(Random& stream) {
  return static_cast<std::uint32_t>(stream.next());
}

/// A column for each of `count` draws from `first` on: each row's sampling weight times its unit's
/// multiplier, 0 or 2 with equal chance. Multipliers that would empty an arm are drawn again.
///
/// They depend on the seed and the draw alone, so all estimands and repeats share them.
Frame drawMasses(const Dataset& data, Size first, Size count);

/// The sampling weights, as one column.
Frame sampleMasses(const Dataset& data);

}  // namespace bnnw::internal
