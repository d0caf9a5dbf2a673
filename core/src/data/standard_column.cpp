#include "data/standard_column.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// Winsorised values lie within 8.
constexpr float stepsPerUnit = 32767.0F / 8;
constexpr std::int16_t packedGap = -32768;

/// Undoes `winsorise`.
float unwinsorised(float value) {
  const float size = std::abs(value);
  return size <= 4 ? value : std::copysign(16 / std::max(8 - size, 1 / stepsPerUnit), value);
}

}  // namespace

StandardColumn::StandardColumn(std::vector<float> values, bool packs) {
  if (!packs) {
    exact_ = std::move(values);
    return;
  }
  const Size rows = values.size();
  values.resize(padded(rows));
  std::vector<std::int16_t> packed(values.size());
  std::int16_t* to = packed.data();
  for (Size row = 0; row < rows; row += 4) {
    const Float4 four = load(&values[row]);
    const Int4 steps = nearestWhole(winsorise(four) * stepsPerUnit);
    const Int4 codes = four >= -HUGE_VALF ? steps : Int4{} + packedGap;
#pragma GCC unroll 4
    for (Size k = 0; k < 4; ++k) to[row + k] = static_cast<std::int16_t>(codes[k]);
  }
  packed.resize(rows);
  packed_ = std::move(packed);
}

StandardColumn::StandardColumn(const StandardColumn& whole, RowsView rows) {
  if (whole.packed_.empty()) {
    exact_ = gather(whole.exact_, rows);
  } else {
    packed_ = gather(whole.packed_, rows);
  }
}

void StandardColumn::readWinsorised(RowsView rows, float* to) const {
  const auto read = [&](const auto& fourOf) {
    const std::uint32_t* row = rows.data();
    Size i = 0;
    for (; i + 4 <= rows.size(); i += 4)
      store(to + i, fourOf(row[i], row[i + 1], row[i + 2], row[i + 3]));
    for (; i < rows.size(); ++i) to[i] = fourOf(row[i], row[i], row[i], row[i])[0];
  };
  if (packed_.empty()) {
    read([from = exact_.data()](auto... row) { return winsorise(Float4{from[row]...}); });
    return;
  }
  read([from = packed_.data()](auto... row) {
    const Int4 codes{from[row]...};
    return __builtin_convertvector(codes == packedGap ? Int4{} : codes, Float4) *
           (1 / stepsPerUnit);
  });
}

std::vector<float> StandardColumn::values() const {
  if (packed_.empty()) return {exact_.data(), exact_.data() + exact_.size()};
  std::vector<float> all(packed_.size());
  for (Size row = 0; row < all.size(); ++row) {
    const std::int16_t code = packed_[row];
    all[row] =
        code == packedGap ? NAN : unwinsorised(static_cast<float>(code) * (1 / stepsPerUnit));
  }
  return all;
}

}  // namespace bnnw::internal
