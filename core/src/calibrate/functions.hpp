#pragma once

#include <vector>

#include "fit/basis.hpp"
#include "learn/learned_table.hpp"

namespace bnnw::internal {

/// A learned function s(t, x), to be balanced times functions of the dose.
struct CalibrationFunction {
  LearnedTable table;
  /// 1 for s b, and 2 for s b b'.
  Size order = 1;
  /// A derivative or a second model matters only to second order, so it is not worth many
  /// constraints, nor one that is nearly redundant.
  bool isMinor = false;

  /// A constraint is dropped when less than this share of it is new.
  [[nodiscard]] double novelty() const { return isMinor ? 0.05 : 1e-3; }
  [[nodiscard]] Size products(const Basis& basis) const {
    return isMinor ? basis.shortSpan(order) : basis.span(order);
  }
};

/// The products b b' are always balanced besides.
using CalibrationFunctions = std::vector<CalibrationFunction>;

}  // namespace bnnw::internal
