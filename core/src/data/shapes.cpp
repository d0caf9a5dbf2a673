#include "data/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// `shares` holds the share of the rows below the middle of each bin.
Matrix smoothShapes(const Vector& means, const Vector& shares, const Vector& counts) {
  // The waves level off at this normal score, beyond which lies 1% of the rows.
  constexpr double reach = 2.6;
  constexpr Size waves = 5;
  // The covariate, its square, its normal score (which straightens a skewed one), and waves.
  std::vector<Vector> raw(2 + waves, Vector(counts.size()));
  for (Size bin = 1; bin < counts.size(); ++bin) {
    if (counts[bin] == 0) continue;
    const double rank = shares[bin];
    // Tukey's lambda distribution is as good as the normal here, and has a closed quantile.
    const double score = 4.91 * (std::pow(rank, 0.14) - std::pow(1 - rank, 0.14));
    raw[0][bin] = means[bin];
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
  for (double& value : shapes.values) value = winsorise(value);
  return shapes;
}

}  // namespace

BinProfile::BinProfile(const float* values, const BinnedColumn& column)
    : means(column.bins), ranks(column.bins) {
  Vector counts(column.bins);
  std::vector<Double2> sums(column.bins);
  const std::uint8_t* binOf = column.binOf.data();
  for (Size row = 0, rows = column.binOf.size(); row < rows; ++row)
    sums[binOf[row]] += Double2{1, winsorise(values[row])};
  for (Size bin = 0; bin < column.bins; ++bin) {
    counts[bin] = sums[bin][0];
    means[bin] = sums[bin][1];
  }
  counts[0] = 0;
  const double present = sum(counts);
  Vector shares(column.bins);
  double below = 0;
  for (Size bin = 1; bin < column.bins; ++bin) {
    if (counts[bin] == 0) continue;
    means[bin] /= counts[bin];
    shares[bin] = (below + counts[bin] / 2) / present;
    below += counts[bin];
    if (shares[bin] < 0.5) middle = bin + 1;
  }
  const Matrix standardised = standardisedInTurn({shares}, counts, 0);
  for (Size bin = 1; bin < standardised.values.size(); ++bin)
    ranks[bin] = winsorise(standardised[0][bin]);
  if (column.bins > 3) shapes = smoothShapes(means, shares, counts);
}

}  // namespace bnnw::internal
