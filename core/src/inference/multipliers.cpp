#include "inference/multipliers.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

void fillMasses(const Dataset& data, Signs& signs, float* masses) {
  const Sampling& sampling = data.sampling;
  std::vector<std::uint32_t> bits(sampling.multipliers() / unitsInWord + 1);
  for (auto& word : bits) word = signs.next();
  const float* weights = sampling.masses.data();
  Size row = 0;
  for (; sampling.hasMultiplierByRow() && row + 4 <= data.rows(); row += 4) {
    const auto four = static_cast<std::int32_t>((bits[row / 32] >> (row % 32)) & 15U);
    store(masses + row, (four & Int4{1, 2, 4, 8}) != 0 ? 2.0F * load(weights + row) : Float4{});
  }
  const auto bitOf = [&](Size unit) {
    return static_cast<float>((bits[unit / 32] >> (unit % 32)) & 1U);
  };
  for (const Strata* strata = sampling.strata(); strata != nullptr && row < data.rows(); ++row) {
    const Size unit = sampling.multiplierOf(row);
    const Stratum& own = strata->of(unit);
    masses[row] = (own.low + bitOf(unit) * (own.high - own.low)) *
                  (1 + own.blockSpread * (2 * bitOf(own.block) - 1)) * weights[row];
  }
  for (; row < data.rows(); ++row)
    masses[row] = 2 * bitOf(sampling.multiplierOf(row)) * weights[row];
  for (row = 0; row < data.rows() && sampling.hasCounts(); ++row) {
    masses[row] = weights[row] + (masses[row] - weights[row]) * sampling.multiplierSpread(row);
  }
}

}  // namespace

std::uint32_t Signs::nextInStrata() {
  std::uint32_t bits = 0;
  for (Size bit = 0; bit < unitsInWord; ++bit, --left_) {
    if (left_ == 0 && stratum_ == strata_->all.size()) {
      stratum_ = 0;
      break;
    }
    if (left_ == 0) {
      left_ = strata_->all[stratum_++].count;
      wanted_ = left_ == 1 ? random_.below(2) : left_ / 2;
    }
    const std::uint32_t isRaised = random_.below(left_) < wanted_ ? 1 : 0;
    bits |= isRaised << bit;
    wanted_ -= isRaised;
  }
  return bits;
}

Frame drawMasses(const Dataset& data, Size first, Size count) {
  Frame masses(count, data.rows());
  const std::vector<Arm>& arms = data.treatment.arms;
  for (Size draw = 0; draw < count; ++draw) {
    Signs signs(data.sampling, data.settings.seed, first + draw);
    float* column = masses[draw];
    const auto isEmpty = [&](const Arm& arm) {
      return std::none_of(arm.rows.begin(), arm.rows.end(),
                          [&](Size row) { return column[row] > 0; });
    };
    do {
      fillMasses(data, signs, column);
    } while (std::any_of(arms.begin(), arms.end(), isEmpty));
  }
  return masses;
}

Frame sampleMasses(const Dataset& data) {
  Frame masses(1, data.rows());
  std::copy(data.sampling.masses.begin(), data.sampling.masses.end(), masses[0]);
  return masses;
}

}  // namespace bnnw::internal
