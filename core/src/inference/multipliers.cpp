#include "inference/multipliers.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

void fillMasses(const Dataset& data, Random& random, float* masses) {
  const Sampling& sampling = data.sampling;
  std::vector<std::uint32_t> bits(sampling.multipliers() / unitsInWord + 1);
  for (auto& word : bits) word = nextMultipliers(random);
  const float* weights = sampling.masses.data();
  Size row = 0;
  for (; sampling.hasMultiplierByRow() && row + 4 <= data.rows(); row += 4) {
    const auto four = static_cast<std::int32_t>((bits[row / 32] >> (row % 32)) & 15U);
    store(masses + row, (four & Int4{1, 2, 4, 8}) != 0 ? 2.0F * load(weights + row) : Float4{});
  }
  for (; row < data.rows(); ++row) {
    const Size unit = sampling.multiplierOf(row);
    masses[row] = static_cast<float>(2 * ((bits[unit / 32] >> (unit % 32)) & 1U)) * weights[row];
  }
  for (row = 0; row < data.rows() && sampling.hasCounts(); ++row) {
    masses[row] = weights[row] + (masses[row] - weights[row]) * sampling.multiplierSpread(row);
  }
}

}  // namespace

Frame drawMasses(const Dataset& data, Size first, Size count) {
  Frame masses(count, data.rows());
  const std::vector<Arm>& arms = data.treatment.arms;
  for (Size draw = 0; draw < count; ++draw) {
    Random random = multiplierStream(data, first + draw);
    float* column = masses[draw];
    const auto isEmpty = [&](const Arm& arm) {
      return std::none_of(arm.rows.begin(), arm.rows.end(),
                          [&](Size row) { return column[row] > 0; });
    };
    do {
      fillMasses(data, random, column);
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
