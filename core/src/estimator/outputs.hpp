#pragma once

#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "bnnw/result.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// For the rows of one fold.
struct FoldWeights {
  std::vector<float> values;
};

/// An estimand's learned functions, for the rows of one fold.
struct FoldTables {
  std::vector<Panel> tables;
};

/// The mean's curve at one degree.
struct DegreeTrial {
  bool separated = false;
  double deviance = 0;
  /// The squared z-score of the highest power.
  double wald = 0;
};

struct PointFit {
  Vector coefficients;
  /// The mean's final weights, sampling weights included. Empty for other estimands.
  std::vector<float> weights;
  CalibrationReport calibration;
  /// For the augmented methods: each row's share in the error of each level's response.
  DoublePanel influence;
};

struct DrawBlock {
  /// Draw after draw.
  Vector coefficients;
  std::vector<std::uint8_t> relaxed;
  std::vector<std::uint8_t> separated;
};

using Output = std::variant<std::monostate, FoldWeights, FoldTables, DegreeTrial, PointFit,
                            DrawBlock, Overlap>;

/// For passing an output to a copy of the same build in another worker. Never stored.
std::vector<std::uint8_t> toBytes(const Output& output);
Output fromBytes(std::span<const std::uint8_t> bytes);

}  // namespace bnnw::internal
