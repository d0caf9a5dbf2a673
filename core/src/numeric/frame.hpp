#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "numeric/simd.hpp"

namespace bnnw::internal {

using Size = std::size_t;
/// Row numbers. A million rows fit with room to spare, at half the memory of `Size`.
using Rows = std::vector<std::uint32_t>;
using RowsView = std::span<const std::uint32_t>;

/// Columns of equal length, each contiguous and padded with zeros for the SIMD kernels.
template <typename Number>
struct BasicFrame {
  BasicFrame() = default;
  BasicFrame(Size columnCount, Size rowCount)
      : columns(columnCount), rows(rowCount), values(columnCount * padded(rowCount)) {}

  [[nodiscard]] Size stride() const { return padded(rows); }
  Number* operator[](Size column) { return values.data() + column * stride(); }
  const Number* operator[](Size column) const { return values.data() + column * stride(); }

  /// Appends a column of zeros. Earlier pointers into the frame become invalid.
  Number* addColumn() {
    values.resize(++columns * stride());
    return (*this)[columns - 1];
  }

  void keepColumns(Size count) {
    columns = count;
    values.resize(columns * stride());
  }

  Size columns = 0;
  Size rows = 0;
  std::vector<Number> values;
};

using Frame = BasicFrame<float>;
using DoubleFrame = BasicFrame<double>;

inline Frame gatherRows(const Frame& whole, RowsView rows) {
  Frame some(whole.columns, rows.size());
  for (Size column = 0; column < some.columns; ++column) {
    for (Size i = 0; i < rows.size(); ++i) some[column][i] = whole[column][rows[i]];
  }
  return some;
}

}  // namespace bnnw::internal
