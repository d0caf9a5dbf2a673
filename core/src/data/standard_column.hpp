#pragma once

#include <cstdint>
#include <vector>

#include "numeric/frame.hpp"
#include "numeric/shared_array.hpp"

namespace bnnw::internal {

/// A standardised covariate. In a large table it is kept winsorised and in 16 bits, to about a
/// ten-thousandth of its spread.
class StandardColumn {
 public:
  /// `values` has NaN where it is missing.
  StandardColumn(std::vector<float> values, bool packs);
  StandardColumn(const StandardColumn& whole, RowsView rows);

  /// Writes the value of each of some rows, winsorised, and 0 where it is missing.
  void readWinsorised(RowsView rows, float* to) const;
  /// Every row's value as it was given.
  [[nodiscard]] std::vector<float> values() const;

 private:
  /// One of these is empty.
  SharedArray<float> exact_;
  SharedArray<std::int16_t> packed_;
};

}  // namespace bnnw::internal
