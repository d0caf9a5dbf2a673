#pragma once

#include <cstdint>
#include <vector>

#include "numeric/frame.hpp"
#include "numeric/shared_array.hpp"

namespace bnnw::internal {

/// A column cut at its quantiles. Bin 0 holds missing values, and the rest ascend.
struct BinnedColumn {
  /// The bin of each of some rows, with neighbouring bins merged until at most `most` are left.
  [[nodiscard]] Rows merged(RowsView rows, Size most) const;

  SharedArray<std::uint8_t> binOf;
  /// Counting bin 0.
  Size bins = 1;
  bool hasMissing = false;
};

/// Uses at most `maxBins` bins, up to 255, for the values that are present.
BinnedColumn binColumn(const float* values, Size rows, Size maxBins);

}  // namespace bnnw::internal
