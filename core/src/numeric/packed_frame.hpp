#pragma once

#include <cstdint>
#include <vector>

#include "numeric/frame.hpp"

namespace bnnw::internal {

/// A frame in 16 bits: each value is kept to within 1 / 65,000 of the largest in its column.
class PackedFrame {
 public:
  PackedFrame() = default;
  PackedFrame(Size columns, Size rows)
      : stride_(padded(rows)), steps_(columns), values_(columns * stride_ / 2) {}

  [[nodiscard]] bool empty() const { return steps_.empty(); }
  /// `values` are finite and padded.
  void set(Size column, const float* values);
  /// Writes every column, one after another.
  void unpack(float* to) const;

 private:
  Size stride_ = 0;
  std::vector<float> steps_;
  /// The halves of a word hold two values that are four rows apart.
  std::vector<std::int32_t> values_;
};

}  // namespace bnnw::internal
