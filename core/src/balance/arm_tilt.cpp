#include "balance/arm_tilt.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bnnw::internal {
namespace {

constexpr Size tiltBlockRows = 256;
/// Beyond this, the features would be the largest thing in memory.
constexpr Size maxUnpackedCells = 8'000'000;
/// Past this many times their root mean square, weights grow in a straight line and not
/// exponentially, so that no few rows can take over.
constexpr double bendAt = 1.5;

}  // namespace

ArmTilt::ArmTilt(const Dataset& data, Rows rows, const Vector& shares, const Vector& weights,
                 const Frame& doseFunctions, Size denseFeatures)
    : rows_(std::move(rows)), functions_(doseFunctions.columns), weights_(padded(rows_.size())) {
  double meanSquare = 0;
  for (Size i = 0; i < shares.size(); ++i) meanSquare += shares[i] * square(weights[i]);
  bend_ = static_cast<float>(std::log(bendAt * std::sqrt(meanSquare)));
  const bool packs = data.rows() * denseFeatures > maxUnpackedCells;
  for (Size first = 0; first < rows_.size(); first += tiltBlockRows) {
    const Size count = std::min(tiltBlockRows, rows_.size() - first);
    Block block{Frame(packs ? 0 : denseFeatures, count),
                PackedFrame(packs ? denseFeatures : 0, count),
                Frame(functions_, count),
                Frame(1, count),
                Frame(1, count),
                {}};
    std::copy_n(&shares[first], count, block.shares[0]);
    for (Size i = 0; i < count; ++i)
      block.logWeights[0][i] = static_cast<float>(std::log(weights[first + i]));
    for (Size k = 0; k < functions_; ++k)
      std::copy_n(doseFunctions[k] + first, count, block.doseFunctions[k]);
    std::uint32_t earlier = 0;
    for (const Grouping& grouping : data.covariates.groupings) {
      Rows& levels = block.levels.emplace_back(
          gather(grouping.levelOf, RowsView(rows_).subspan(first, count)));
      for (auto& level : levels) level += earlier;
      earlier += static_cast<std::uint32_t>(grouping.levels());
    }
    blocks_.push_back(std::move(block));
  }
  setFeature(0, std::vector<float>(data.rows(), 1).data());
}

void ArmTilt::setFeature(Size feature, const float* values) {
  const std::uint32_t* row = rows_.data();
  for (Block& block : blocks_) {
    std::array<float, tiltBlockRows> own{};
    float* column = block.packed.empty() ? block.features[feature] : own.data();
    for (Size i = 0, rows = block.shares.rows; i < rows; ++i) column[i] = values[*row++];
    if (!block.packed.empty()) block.packed.set(feature, column);
  }
}

double ArmTilt::evaluate(const double* dual, Size width, const Vector& heights, double* means) {
  const Size dense = width - heights.size();
  const Size grouped = heights.empty() ? 0 : std::min(functions_, groupedFunctions);
  const std::vector<float> factors(dual, dual + functions_ * width);
  std::vector<float> parts(functions_ * tiltBlockRows);
  std::vector<float> sums(functions_ * dense);
  std::vector<float> unpacked(blocks_[0].packed.empty() ? 0 : dense * tiltBlockRows);
  std::fill_n(means, functions_ * width, 0.0);
  double value = 0;
  float* tilts = weights_.data();
  for (const Block& block : blocks_) {
    const Size stride = block.shares.stride();
    block.packed.unpack(unpacked.data());
    const Columns features =
        block.packed.empty() ? columnsOf(block.features) : Columns{unpacked.data(), dense, stride};
    combine({factors.data(), functions_, width, 1}, features, parts.data());
    for (Size k = 0; k < grouped; ++k) {
      for (const Rows& levels : block.levels) {
        for (Size i = 0; i < levels.size(); ++i)
          parts[k * stride + i] +=
              static_cast<float>(dual[k * width + dense + levels[i]] * heights[levels[i]]);
      }
    }
    Float4 blockValue{};
    for (Size at = 0; at < stride; at += 4) {
      Float4 exponent = load(block.logWeights[0] + at);
      for (Size k = 0; k < functions_; ++k)
        exponent += load(&parts[k * stride + at]) * load(block.doseFunctions[k] + at);
      const Float4 beyond = exponent > bend_ ? exponent - bend_ : Float4{};
      const Float4 base = exponential(exponent - beyond);
      const Float4 tilt = base * (1.0F + beyond);
      const Float4 mass = load(block.shares[0] + at);
      blockValue += mass * (tilt + base * beyond * beyond * 0.5F);
      store(tilts + at, tilt);
      for (Size k = 0; k < functions_; ++k)
        store(&parts[k * stride + at], mass * tilt * load(block.doseFunctions[k] + at));
    }
    value += total(blockValue);
    tilts += tiltBlockRows;
    dotProducts(features, {parts.data(), functions_, stride}, stride, sums.data());
    for (Size k = 0; k < functions_; ++k) {
      for (Size j = 0; j < dense; ++j) means[k * width + j] += sums[j * functions_ + k];
    }
    for (Size k = 0; k < grouped; ++k) {
      for (const Rows& levels : block.levels) {
        for (Size i = 0; i < levels.size(); ++i)
          means[k * width + dense + levels[i]] += parts[k * stride + i] * heights[levels[i]];
      }
    }
  }
  return value;
}

}  // namespace bnnw::internal
