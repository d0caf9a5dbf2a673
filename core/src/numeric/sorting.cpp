#include "numeric/sorting.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace bnnw::internal {
namespace {

/// From here on, dealing by digits is several times faster than comparing.
constexpr Size minToDeal = 512;
constexpr std::uint64_t signBit = std::uint64_t{1} << 63U;

/// An integer that sorts as the value does. Adding zero turns -0 into 0.
std::uint64_t rankingBits(double value) {
  const auto bits = __builtin_bit_cast(std::uint64_t, value + 0.0);
  return bits ^ (signBit | (0 - (bits >> 63U)));
}

/// A stable radix sort, from the last digit to the first. It skips digits that never differ.
template <typename Item>
void dealByDigits(std::vector<Item>& items, const auto& valueOf) {
  constexpr unsigned digitBits = 11;
  constexpr std::uint64_t digitMask = (1U << digitBits) - 1;
  std::uint64_t differing = 0;
  const std::uint64_t first = rankingBits(valueOf(items[0]));
  for (const Item& item : items) differing |= rankingBits(valueOf(item)) ^ first;
  std::vector<Item> dealt(items.size());
  for (unsigned shift = 0; shift < 64; shift += digitBits) {
    if (((differing >> shift) & digitMask) == 0) continue;
    const auto digitOf = [&](const Item& item) {
      return static_cast<Size>((rankingBits(valueOf(item)) >> shift) & digitMask);
    };
    std::array<std::uint32_t, digitMask + 1> places{};
    for (const Item& item : items) ++places[digitOf(item)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    Item* to = dealt.data();
    for (const Item& item : items) to[places[digitOf(item)]++] = item;
    items.swap(dealt);
  }
}

}  // namespace

Vector sorted(VectorView values) {
  Vector ascending(values.begin(), values.end());
  if (values.size() < minToDeal) {
    std::sort(ascending.begin(), ascending.end());
  } else {
    dealByDigits(ascending, [](double value) { return value; });
  }
  return ascending;
}

Rows ascendingOrder(VectorView keys) {
  std::vector<std::pair<double, std::uint32_t>> pairs(keys.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) pairs[i] = {keys[i], i};
  if (keys.size() < minToDeal) {
    std::sort(pairs.begin(), pairs.end());
  } else {
    dealByDigits(pairs, [](const auto& pair) { return pair.first; });
  }
  Rows order(keys.size());
  for (Size i = 0; i < keys.size(); ++i) order[i] = pairs[i].second;
  return order;
}

}  // namespace bnnw::internal
