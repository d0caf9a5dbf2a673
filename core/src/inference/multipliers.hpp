#pragma once

#include <cmath>

#include "data/dataset.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

constexpr Size unitsInWord = 32;

/// The signs of one draw's multipliers. After the last it starts on other signs for the same draw.
class Signs {
 public:
  Signs(const Sampling& sampling, std::int64_t seed, Size draw)
      : random_(seed, Purpose::Draw, {draw}), strata_(sampling.strata()) {}

  /// A bit for each of the next multipliers, which is set if it is above 1.
  std::uint32_t next() {
    return strata_ == nullptr ? static_cast<std::uint32_t>(random_.next()) : nextInStrata();
  }

 private:
  std::uint32_t nextInStrata();

  Random random_;
  const Strata* strata_;
  Size stratum_ = 0;
  /// In the stratum that was begun: the multipliers that are left, and how many of them to raise.
  Size left_ = 0;
  Size wanted_ = 0;
};

/// A column for each of `count` draws from `first` on: each row's sampling weight times its unit's
/// multiplier, 0 or 2 with equal chance, or as its `Stratum` says. Multipliers that would empty an
/// arm are drawn again.
///
/// They depend on the seed and the draw alone, so all estimands and repeats share them.
Frame drawMasses(const Dataset& data, Size first, Size count);

/// The sampling weights, as one column.
Frame sampleMasses(const Dataset& data);

}  // namespace bnnw::internal
