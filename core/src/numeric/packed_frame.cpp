#include "numeric/packed_frame.hpp"

#include <algorithm>
#include <cstring>

namespace bnnw::internal {

void PackedFrame::set(Size column, const float* values) {
  constexpr float maxSteps = 32767;
  Float4 sizes = splat(1e-30F);
  for (Size at = 0; at < stride_; at += 4) {
    const Float4 four = load(values + at);
    const Float4 size = four < 0 ? -four : four;
    sizes = sizes < size ? size : sizes;
  }
  const float step = steps_[column] = std::max({sizes[0], sizes[1], sizes[2], sizes[3]}) / maxSteps;
  const auto stepsAt = [&](Size at) { return nearestWhole(load(values + at) / step) & 0xFFFF; };
  for (Size at = 0; at < stride_; at += 8) {
    const Int4 both = stepsAt(at) | (stepsAt(at + 4) << 16);
    std::memcpy(&values_[(column * stride_ + at) / 2], &both, sizeof both);
  }
}

void PackedFrame::unpack(float* to) const {
  const std::int32_t* from = values_.data();
  for (const float step : steps_) {
    for (const float* end = to + stride_; to != end; to += 8, from += 4) {
      Int4 both;
      std::memcpy(&both, from, sizeof both);
      store(to, step * __builtin_convertvector((both << 16) >> 16, Float4));
      store(to + 4, step * __builtin_convertvector(both >> 16, Float4));
    }
  }
}

}  // namespace bnnw::internal
