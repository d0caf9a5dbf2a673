#pragma once

#include <vector>

#include "numeric/frame.hpp"

namespace bnnw::internal {

// Eigen has no WebAssembly SIMD back end, so the hot products are written here.

/// `count` vectors that start `stride` floats apart.
struct Columns {
  const float* data = nullptr;
  Size count = 0;
  Size stride = 0;
};

inline Columns columnsOf(const Frame& frame, Size first = 0) {
  return {frame[first], frame.columns - first, frame.stride()};
}

/// A small matrix whose entry (i, k) is `data[i * outputStep + k * inputStep]`.
struct Mixture {
  const float* data = nullptr;
  Size outputs = 0;
  Size outputStep = 0;
  Size inputStep = 0;
};

/// output[i] = sum over k of mixture(i, k) * inputs[k], for whole columns of `inputs.stride`
/// floats, which must be a multiple of 8.
void combine(const Mixture& mixture, const Columns& inputs, float* output);

/// output[i * right.count + j] = the dot product of the first `length` entries of left[i] and
/// right[j]. `length` must be a multiple of 4.
void dotProducts(const Columns& left, const Columns& right, Size length, float* output);

/// As `dotProducts` over whole columns, in cache-sized pieces that are added in double precision.
std::vector<double> longDotProducts(const Columns& left, const Columns& right);

/// Likewise the sum of `length` values, a multiple of 4.
double longSum(const float* values, Size length);

}  // namespace bnnw::internal
