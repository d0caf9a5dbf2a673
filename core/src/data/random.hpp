#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>

#include "numeric/frame.hpp"

namespace bnnw::internal {

enum class Purpose : std::uint8_t {
  Folds,
  Weights,
  Outcome,
  Overlap,
  Draw,
  Dictionary,
  Propensity,
  Observation,
  Hazard,
  Effects
};

/// SplitMix64. The standard distributions differ between libraries, so none is used.
class Random {
 public:
  explicit Random(std::uint64_t state) : state_(state) {}

  /// The stream of one unit of work. It never depends on the thread that runs the work.
  Random(std::int64_t seed, Purpose purpose, std::initializer_list<Size> position)
      : state_(static_cast<std::uint64_t>(seed)) {
    state_ = next() ^ static_cast<std::uint64_t>(purpose);
    for (const Size index : position) state_ = next() ^ index;
    state_ = next();
  }

  std::uint64_t next() {
    state_ += 0x9E3779B97F4A7C15U;
    std::uint64_t bits = state_;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  /// In (0, 1).
  double uniform() { return (static_cast<double>(next() >> 12U) + 0.5) * 0x1p-52; }

  Size below(Size count) { return static_cast<Size>(((next() >> 32U) * count) >> 32U); }

  void shuffle(Rows& rows) {
    for (Size i = rows.size(); i > 1; --i) std::swap(rows[i - 1], rows[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace bnnw::internal
