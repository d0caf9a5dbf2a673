#include "data/bins.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

using Edges = std::array<float, 256>;

/// Upper edges of the bins, padded with infinity. Returns how many are real.
Size findEdges(const float* values, Size rows, Size maxBins, Edges& edges) {
  constexpr Size maxRows = 8192;
  Vector sample;
  Float4 lows = splat(std::numeric_limits<float>::infinity());
  Float4 highs = -lows;
  for (Size row = 0; row < rows; row += 4) {
    const Float4 four = row + 4 <= rows ? load(values + row)
                                        : Float4{values[rows - 1], values[row],
                                                 values[std::min(row + 1, rows - 1)], values[row]};
    lows = four < lows ? four : lows;
    highs = highs < four ? four : highs;
  }
  const float lowest = std::min({lows[0], lows[1], lows[2], lows[3]});
  const float highest = std::max({highs[0], highs[1], highs[2], highs[3]});
  for (Size row = 0; row < rows; row += (rows / maxRows) | 1U) {
    if (!std::isnan(values[row])) sample.push_back(values[row]);
  }
  // The extremes join the sample so that a rare indicator still gets its own bin.
  if (lowest < highest) sample.insert(sample.end(), {lowest, highest});
  sample = sorted(sample);

  std::vector<Size> ends;
  for (Size i = 1; i < sample.size(); ++i) {
    if (sample[i] != sample[i - 1]) ends.push_back(i);
  }
  edges.fill(std::numeric_limits<float>::infinity());
  Size count = 0;
  Size start = 0;
  for (Size k = 0; k < ends.size() && count + 1 < maxBins; ++k) {
    const Size binsLeft = maxBins - count;
    const Size nextEnd = k + 1 < ends.size() ? ends[k + 1] : sample.size();
    // Cut when the next value would overfill the bin, or when each value can have its own.
    if ((nextEnd - start) * binsLeft > sample.size() - start || ends.size() - k < binsLeft) {
      edges[count++] = static_cast<float>(sample[ends[k] - 1]);
      start = ends[k];
    }
  }
  return count;
}

/// Even cells between the outer edges. Each knows how many edges lie below it, which leaves next to
/// none to compare with.
class EdgeGrid {
 public:
  EdgeGrid(const Edges& edges, Size count, Size cells)
      : start_(count > 0 ? edges[0] : 0), last_(static_cast<float>(cells)), below_(cells + 2) {
    if (count > 1) scale_ = last_ / (edges[count - 1] - start_);
    for (Size k = 0; k < count; ++k) ++below_[static_cast<Size>(cellsOf(splat(edges[k]))[0]) + 1];
    std::partial_sum(below_.begin(), below_.end(), below_.begin());
  }

  /// Never falls as the value rises. NaN is in the first cell.
  [[nodiscard]] Int4 cellsOf(Float4 values) const {
    const Float4 place = (values - start_) * scale_;
    return __builtin_convertvector(place > 0 ? (place < last_ ? place : splat(last_)) : Float4{},
                                   Int4);
  }
  [[nodiscard]] const std::uint8_t* below() const { return below_.data(); }

 private:
  float start_;
  float last_;
  float scale_ = 0;
  std::vector<std::uint8_t> below_;
};

}  // namespace

Rows BinnedColumn::merged(RowsView rows, Size most) const {
  const Size width = (bins - 2) / most + 1;
  Rows groups(rows.size());
  for (Size i = 0; i < rows.size(); ++i)
    groups[i] = static_cast<std::uint32_t>((binOf[rows[i]] + width - 1) / width);
  return groups;
}

BinnedColumn binColumn(const float* values, Size rows, Size maxBins) {
  Edges edges;
  BinnedColumn column;
  column.bins = findEdges(values, rows, maxBins, edges) + 2;
  std::vector<std::uint8_t> bins(rows + 3);
  const EdgeGrid grid(edges, column.bins - 2, std::min<Size>(rows, 8192));
  const std::uint8_t* below = grid.below();
  std::uint8_t* binOf = bins.data();
  Int4 gaps{};
  for (Size row = 0; row < rows; row += 4) {
    Float4 four{};
    if (row + 4 <= rows) {
      four = load(values + row);
    } else {
      std::memcpy(&four, values + row, (rows - row) * sizeof(float));
    }
    const Int4 cells = grid.cellsOf(four);
    const Int4 isPresent = four >= -std::numeric_limits<float>::infinity();
    gaps |= ~isPresent;
#pragma GCC unroll 4
    for (Size k = 0; k < 4; ++k) {
      Size bin = below[cells[k]];
      bin += static_cast<Size>(edges[bin] < four[k]);
      while (edges[bin] < four[k]) ++bin;
      binOf[row + k] = static_cast<std::uint8_t>((bin + 1) & static_cast<Size>(isPresent[k]));
    }
  }
  bins.resize(rows);
  column.binOf = std::move(bins);
  column.hasMissing = (gaps[0] | gaps[1] | gaps[2] | gaps[3]) != 0;
  return column;
}

}  // namespace bnnw::internal
