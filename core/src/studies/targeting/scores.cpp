#include "studies/targeting/scores.hpp"

#include "inference/multipliers.hpp"

namespace bnnw::internal {

EffectScores::EffectScores(const TargetingRequest& asked, const Nuisances& learned,
                           const std::vector<float>& weights)
    : request(asked), nuisances(learned) {
  const Dataset& data = request.data;
  const Frame means = nuisances.mean[meanTable];
  const auto responses = [&](Size arm) {
    const DoublyRobustScores scores(data, nuisances.target, weights, arm,
                                    Vector(means[arm], means[arm] + data.rows()));
    Vector outcomes;
    for (const auto row : scores.arm.rows) outcomes.push_back(data.outcome.standardised(row));
    population = scores.population;
    return scores.of(outcomes);
  };
  const Vector reference = responses(request.referenceArm);
  for (const auto arm : request.arms) {
    Vector own = responses(arm);
    for (Size row = 0; row < own.size(); ++row)
      own[row] = (own[row] - reference[row]) * data.outcome.scaling.spread;
    effects.push_back(std::move(own));
  }
}

std::vector<Statistic> EffectScores::statistics(
    const Rows& groupOf, Size groups, const std::function<Vector(const Matrix&)>& ofTotals) const {
  const Dataset& data = request.data;
  const float* own = data.sampling.masses.data();
  const Size rows = data.rows();
  const auto under = [&](const float* masses) {
    Matrix totals(groups + 1, 1 + effects.size());
    for (Size k = 0; k < totals.columns; ++k) {
      const double* values = (k == 0 ? population : effects[k - 1]).data();
      double* column = totals[0] + k;
      for (Size row = 0; row < rows; ++row)
        column[groupOf[row] * totals.columns] += values[row] * (masses[row] / own[row]);
    }
    return ofTotals(totals);
  };
  const Vector estimates = under(own);
  std::vector<Statistic> all(estimates.size());
  for (Size k = 0; k < all.size(); ++k) all[k].estimate = estimates[k];

  // Few clusters make the draws' spread uncertain.
  Rows counted = allRows(rows);
  std::erase_if(counted, [&](Size row) { return groupOf[row] == groups; });
  const double units = std::max(3.0, static_cast<double>(data.sampling.unitsIn(counted)));
  const double widening =
      studentFactor((1 + data.settings.confidence) / 2, units - 1) * std::sqrt(units / (units - 1));
  for (Size draw = 0; draw < static_cast<Size>(data.settings.bootstrap); ++draw) {
    const Vector drawn = under(drawMasses(data, draw, 1)[0]);
    for (Size k = 0; k < all.size(); ++k)
      all[k].draws.push_back(estimates[k] + widening * (drawn[k] - estimates[k]));
  }
  return all;
}

}  // namespace bnnw::internal
