#include "learn/regression/level_effects.hpp"
#include "numeric/product.hpp"
#include "numeric/statistics.hpp"

#include <algorithm>

namespace bnnw::internal {

double levelEvidence(const Grouping& grouping, RowsView rows, const float* slopes,
                     const float* curvatures) {
  const Size length = padded(rows.size());
  const auto common =
      static_cast<float>(longSum(slopes, length) / (longSum(curvatures, length) + 1e-30));
  std::vector<Float4> sums(grouping.levels());
  for (Size i = 0; i < rows.size(); ++i) {
    const float own = slopes[i] - common * curvatures[i];
    sums[grouping.levelOf[rows[i]]] += Float4{own, own * own, own * own * own * own, 0};
  }
  // The products of different rows in one level, and their variance if levels were alike.
  Double2 products{};
  for (const Float4& level : sums)
    products += Double2{square(level[0]) - level[1], 2 * (square(level[1]) - level[2])};
  return products[1] > 0 ? products[0] / std::sqrt(products[1]) : 0;
}

std::vector<float> levelEffects(const Grouping& grouping, RowsView rows, const float* slopes,
                                const float* curvatures, bool leavesOut) {
  std::vector<Double2> sums(grouping.levels());
  Double2 total{};
  for (Size i = 0; i < rows.size(); ++i) total += Double2{slopes[i], curvatures[i]};
  const auto centred = [&](Size i) {
    return Double2{slopes[i] - curvatures[i] * total[0] / total[1], curvatures[i]};
  };
  // Products of different rows in one level estimate the levels' variance, free of the noise.
  Double2 ownSquares{};
  for (Size i = 0; i < rows.size(); ++i) {
    sums[grouping.levelOf[rows[i]]] += centred(i);
    ownSquares += centred(i) * centred(i);
  }
  Double2 products = -ownSquares;
  for (const Double2& level : sums) products += level * level;
  std::vector<float> effects(grouping.levelOf.size());
  if (!(products[0] > 0 && products[1] > 1e-9 * ownSquares[1])) return effects;
  const double between = products[0] / products[1];
  const double noise =
      std::max(ownSquares[0] - between * ownSquares[1], 0.05 * ownSquares[0]) / total[1];
  const auto shrunk = [&](Double2 level) {
    return static_cast<float>(level[0] / (level[1] + noise / between));
  };
  for (Size row = 0; row < effects.size(); ++row)
    effects[row] = shrunk(sums[grouping.levelOf[row]]);
  for (Size i = 0; leavesOut && i < rows.size(); ++i)
    effects[rows[i]] = shrunk(sums[grouping.levelOf[rows[i]]] - centred(i));
  return effects;
}

}  // namespace bnnw::internal
