#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "numeric/frame.hpp"

namespace bnnw::internal {

/// Features as bin numbers, row after row. Bin 0 of each feature holds its missing values.
struct BinnedRows {
  BinnedRows(Size rowCount, std::vector<Size> binCounts)
      : rows(rowCount),
        bins(std::move(binCounts)),
        isCategory(bins.size()),
        values(rowCount * bins.size()) {}

  [[nodiscard]] Size features() const { return bins.size(); }
  std::uint8_t* operator[](Size row) { return values.data() + row * features(); }
  const std::uint8_t* operator[](Size row) const { return values.data() + row * features(); }

  Size rows;
  /// The number of bins of each feature, counting bin 0.
  std::vector<Size> bins;
  /// For each feature, whether its bins have no order.
  std::vector<bool> isCategory;
  std::vector<std::uint8_t> values;
};

/// Sends a row left when its bin is from `firstLeft` to `lastLeft`. `firstLeft` is 0 when missing
/// values go left, and otherwise 1.
struct Cut {
  Size feature = 0;
  std::uint8_t firstLeft = 0;
  std::uint8_t lastLeft = 0;
  /// For a category, in their place: the bins that go left.
  std::bitset<256> leftLevels{};

  [[nodiscard]] bool goesLeft(std::uint8_t bin) const {
    return static_cast<std::uint8_t>(bin - firstLeft) <= lastLeft - firstLeft;
  }

  /// Moves the rows that go left to the front, keeping their order, and counts them.
  Size partition(const BinnedRows& features, std::span<std::uint32_t> rows, Rows& scratch) const;
};

struct Node {
  Cut cut;
  /// The right child follows the left. 0 marks a leaf.
  Size left = 0;
  float value = 0;
  /// What its cut took from the loss.
  float gain = 0;
};

/// The root comes first.
using Tree = std::vector<Node>;

/// Adds the trees' values to a table with a column for each scenario and a row for each row of
/// `features`. A scenario is a row of `scenarios`, whose features follow those of `features`.
void addPredictions(std::span<const Tree> trees, const BinnedRows& features,
                    const BinnedRows& scenarios, Frame& table);

/// The same for features that are all observed, into a table of one column.
void addPredictions(std::span<const Tree> trees, const BinnedRows& features, Frame& table);

}  // namespace bnnw::internal
