#include "data/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numeric/statistics.hpp"

namespace bnnw::internal {

Matrix smoothShapes(const float* values, const BinnedColumn& column) {
  if (column.bins <= 3) return {};
  Vector counts(column.bins);
  Vector means(column.bins);
  for (Size row = 0; row < column.binOf.size(); ++row) {
    ++counts[column.binOf[row]];
    means[column.binOf[row]] += tame(values[row]);
  }
  counts[0] = 0;
  const double present = sum(counts);

  constexpr double reach = 2.6;
  constexpr Size waves = 5;
  // The covariate, its square, its normal score (which straightens a skewed one), and waves.
  std::vector<Vector> raw(2 + waves, Vector(column.bins));
  double below = 0;
  for (Size bin = 1; bin < column.bins; ++bin) {
    if (counts[bin] == 0) continue;
    const double rank = (below + counts[bin] / 2) / present;
    below += counts[bin];
    // Tukey's lambda distribution is as good as the normal here, and has a closed quantile.
    const double score = 4.91 * (std::pow(rank, 0.14) - std::pow(1 - rank, 0.14));
    raw[0][bin] = means[bin] / counts[bin];
    raw[1][bin] = square(raw[0][bin]);
    raw[2][bin] = score;
    const double angle = std::numbers::pi * (std::clamp(score / reach, -1.0, 1.0) + 1) / 2;
    for (Size wave = 2; wave <= waves; ++wave) {
      raw[wave + 1][bin] = std::cos(static_cast<double>(wave) * angle);
    }
  }
  Matrix shapes = standardisedInTurn(raw, counts, 0.1);
  if (shapes.rows == 0) return {};
  shapes.values.erase(shapes.values.begin(), shapes.values.begin() + std::ssize(counts));
  --shapes.rows;
  for (Size shape = 0; shape < shapes.rows; ++shape) shapes[shape][0] = 0;
  for (double& value : shapes.values) value = tame(value);
  return shapes;
}

}  // namespace bnnw::internal
