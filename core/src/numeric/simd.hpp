#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace bnnw::internal {

// Compiler vector types become SSE2, NEON or WebAssembly SIMD, and give the same bits on each.
using Float4 = float __attribute__((vector_size(16)));
using Int4 = std::int32_t __attribute__((vector_size(16)));
using Double2 = double __attribute__((vector_size(16)));

inline Float4 load(const float* from) {
  Float4 value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

inline Double2 load(const double* from) {
  Double2 value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

inline void store(float* to, Float4 value) { std::memcpy(to, &value, sizeof value); }
inline void store(double* to, Double2 value) { std::memcpy(to, &value, sizeof value); }
inline Float4 splat(float value) { return Float4{value, value, value, value}; }
inline Double2 splat(double value) { return Double2{value, value}; }
inline float total(Float4 value) { return (value[0] + value[2]) + (value[1] + value[3]); }
inline double total(Double2 value) { return value[0] + value[1]; }

/// Rounds a length up to what the kernels read at once.
constexpr std::size_t padded(std::size_t count) { return (count + 7) / 8 * 8; }

/// `length` must be a multiple of 8.
inline double paddedDot(const double* left, const double* right, std::size_t length) {
  Double2 a{};
  Double2 b{};
  Double2 c{};
  Double2 d{};
  for (std::size_t at = 0; at < length; at += 8) {
    a += load(left + at) * load(right + at);
    b += load(left + at + 2) * load(right + at + 2);
    c += load(left + at + 4) * load(right + at + 4);
    d += load(left + at + 6) * load(right + at + 6);
  }
  return total((a + b) + (c + d));
}

/// `length` must be a multiple of 4.
template <typename Number>
void addMultiple(Number* to, Number factor, const Number* values, std::size_t length) {
  for (std::size_t at = 0; at < length; at += sizeof(load(to)) / sizeof(Number))
    store(to + at, load(to + at) + factor * load(values + at));
}

/// Entry by entry. `length` must be a multiple of 4.
template <typename Number>
void multiplyInto(Number* products, const Number* left, const Number* right, std::size_t length) {
  for (std::size_t at = 0; at < length; at += sizeof(load(left)) / sizeof(Number))
    store(products + at, load(left + at) * load(right + at));
}

/// Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
constexpr float rounder = 12582912.0F;

/// For values within 2^22.
inline Int4 nearestWhole(Float4 values) {
  return __builtin_bit_cast(Int4, values + rounder) - __builtin_bit_cast(Int4, splat(rounder));
}

/// exp(x) as 2^k times a Taylor polynomial, to 3e-7. Saturates beyond plus and minus 80.
inline Float4 exponential(Float4 x) {
  const Float4 limit = splat(80.0F);
  x = limit < x ? limit : x;
  x = x < -limit ? -limit : x;
  const Float4 shifted = x * 1.44269504F + rounder;
  const Float4 k = shifted - rounder;
  const Float4 r = (x - k * 0.693359375F) + k * 2.12194440e-4F;
  Float4 series = r * (1.0F / 720) + 1.0F / 120;
  series = (series * r + 1.0F / 24) * r + 1.0F / 6;
  series = ((series * r + 0.5F) * r + 1.0F) * r + 1.0F;
  const Int4 power = __builtin_bit_cast(Int4, shifted) - __builtin_bit_cast(Int4, splat(rounder));
  return series * __builtin_bit_cast(Float4, (power + 127) << 23);
}

inline Float4 logistic(Float4 x) { return 1.0F / (1.0F + exponential(-x)); }

/// log(1 + exp(x)), to 1e-6, through log(1 + e) = 2 atanh(e / (2 + e)).
inline Float4 softplus(Float4 x) {
  const Float4 zero{};
  const Float4 e = exponential(x < zero ? x : -x);
  const Float4 s = e / (2.0F + e);
  const Float4 s2 = s * s;
  const Float4 series =
      (((s2 * (1.0F / 9) + 1.0F / 7) * s2 + 1.0F / 5) * s2 + 1.0F / 3) * s2 + 1.0F;
  return (x < zero ? zero : x) + 2.0F * s * series;
}

}  // namespace bnnw::internal
