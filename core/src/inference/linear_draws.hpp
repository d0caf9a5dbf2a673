#pragma once

#include <vector>

#include "data/dataset.hpp"

namespace bnnw::internal {

/// Draws of an estimate that is linear in the multipliers. They take the same multipliers as
/// `drawMasses`, and all of them together cost about as much as a few fits.
class LinearDraws {
 public:
  LinearDraws(const Sampling& sampling, std::int64_t seed, VectorView estimate, Size count);
  LinearDraws(const Dataset& data, VectorView estimate, Size count)
      : LinearDraws(data.sampling, data.settings.seed, estimate, count) {}

  /// `influence` times `scale` is the next coefficient's derivative in the log of each row's mass.
  void addCoefficient(const std::vector<float>& influence, double scale);
  /// A row for each draw.
  Matrix finish() &&;

 private:
  void flush();

  const Sampling& sampling_;
  std::int64_t seed_;
  Matrix draws_;
  Size finished_ = 0;
  /// Up to four coefficients wait to be summed at once: their scales, and by unit their influence.
  Vector scales_;
  std::vector<Float4> byUnit_;
};

/// How far the first few `linear` draws are from `exact`, the same draws fitted in full: the root
/// mean square error of the worst linear combination of the coefficients, in its standard errors
/// over the first `trusted` draws.
double linearError(const Matrix& linear, Size trusted, VectorView exact);

}  // namespace bnnw::internal
