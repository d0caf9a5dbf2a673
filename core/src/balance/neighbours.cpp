#include "balance/neighbours.hpp"

#include <array>

#include "data/random.hpp"
#include "numeric/product.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

constexpr Size nearestRows = 8;
/// Rows are cut into blocks of like rows, until comparing all pairs in each takes no more than
/// this.
constexpr Size maxPairs = 4'000'000;
constexpr Size minBlockRows = 48;

/// The places of some rows, in the order of the coordinate in which they spread most.
Rows alongWidest(const Frame& points, RowsView rows) {
  constexpr Size maxLooked = 32;
  const Frame some = gatherRows(points, rows.first(maxLooked));
  Vector narrowness;
  for (Size j = 0; j < some.columns; ++j)
    narrowness.push_back(-standardDeviation(Vector(some[j], some[j] + some.rows)));
  const float* widest = points[ascendingOrder(narrowness)[0]];
  Vector keys(rows.size());
  for (Size i = 0; i < keys.size(); ++i) keys[i] = widest[rows[i]];
  return ascendingOrder(keys);
}

void searchBlock(const Dataset& data, Frame points, RowsView rows, const std::vector<float>& values,
                 std::vector<float>& means) {
  const Size coordinates = points.columns;
  float* halfSquares = points.addColumn();
  for (Size j = 0; j < coordinates; ++j) {
    for (Size i = 0; i < rows.size(); ++i) halfSquares[i] += points[j][i] * points[j][i] / 2;
  }
  std::vector<float> factors(points.columns, 1);
  std::vector<float> distances(points.stride());
  for (Size i = 0; i < rows.size(); ++i) {
    for (Size j = 0; j < coordinates; ++j) factors[j] = -points[j][i];
    combine({factors.data(), 1, 0, 1}, columnsOf(points), distances.data());
    const auto isOther = [&](Size other) {
      return data.sampling.unitOf(rows[other]) != data.sampling.unitOf(rows[i]);
    };
    std::array<float, nearestRows> nearest;
    nearest.fill(HUGE_VALF);
    Rows near;
    for (std::uint32_t other = 0; other < rows.size(); ++other) {
      if (distances[other] > nearest.back() || !isOther(other)) continue;
      near.push_back(other);
      Size place = nearestRows - 1;
      for (; place > 0 && nearest[place - 1] > distances[other]; --place)
        nearest[place] = nearest[place - 1];
      nearest[place] = distances[other];
    }
    // All that tie with the last one count, which in a table of few kinds of row removes the noise.
    std::erase_if(near, [&](Size other) { return distances[other] > nearest.back(); });
    for (const auto other : near)
      means[rows[i]] += values[rows[other]] / static_cast<float>(near.size());
  }
}

}  // namespace

std::vector<float> meansOfNeighbours(const Dataset& data, const Frame& points,
                                     const std::vector<float>& values) {
  std::vector<float> means(data.rows());
  if (points.columns == 0) return means;
  std::vector<Rows> blocks{data.outcome.observedAmong(allRows(data.rows()))};
  Random(data.rows()).shuffle(blocks[0]);
  while (!blocks.empty()) {
    const Rows rows = std::move(blocks.back());
    blocks.pop_back();
    if (rows.size() <= std::max(minBlockRows, maxPairs / data.rows())) {
      searchBlock(data, gatherRows(points, rows), rows, values, means);
      continue;
    }
    // Both halves keep their random order.
    const Rows order = alongWidest(points, rows);
    std::vector<bool> isLow(rows.size());
    for (const auto place : RowsView(order).first(order.size() / 2)) isLow[place] = true;
    blocks.resize(blocks.size() + 2);
    for (Size i = 0; i < rows.size(); ++i)
      blocks[blocks.size() - (isLow[i] ? 1 : 2)].push_back(rows[i]);
  }
  return means;
}

Frame weightedCoordinates(const Dataset& data, Vector importance) {
  const Size most = data.rows() > 300'000 ? 6 : 12;
  importance.resize(data.covariates.count(), 1);
  for (double& each : importance) each += 1e-9;
  const Rows columns = descendingOrder(importance);
  Frame points(std::min(columns.size(), most), data.rows());
  for (Size j = 0; j < points.columns; ++j) {
    data.covariates.columns[columns[j]].readWinsorised(allRows(data.rows()), points[j]);
    const auto scale =
        static_cast<float>(std::sqrt(importance[columns[j]] / importance[columns[0]]));
    for (Size row = 0; row < points.rows; ++row) points[j][row] *= scale;
  }
  return points;
}

}  // namespace bnnw::internal
