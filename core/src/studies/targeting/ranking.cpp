#include "studies/targeting/ranking.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

constexpr Size rankGroups = 200;
constexpr Size gainPoints = 20;
constexpr Size fifths = 5;

/// Each fold's rows are ranked from the other folds' outcomes, so the folds' errors are correlated.
/// That adds to their variance the share of the ranking that is noise, which is all of it when
/// effects are constant. The jackknife over the folds' models gives that share.
double noiseShare(const TargetingRequest& request, std::span<const EffectTerms> models) {
  const Rows rows = probeRows(request.data);
  Vector total(rows.size());
  for (const EffectTerms& model : models) {
    Vector values = request.modifiers.predict(model, rows);
    const double centre = mean(values);
    for (double& value : values) value -= centre;
    const double length = std::sqrt(dot(values.data(), values));
    if (length > 0) addMultiple(total, 1 / length, values);
  }
  const auto folds = static_cast<double>(models.size());
  const double correlation = (dot(total.data(), total) - folds) / (folds * (folds - 1));
  return std::clamp((folds - 1) * (1 - correlation), 0.0, 1.0);
}

/// The mean effect in the top 1, 2, ... of `rankGroups` equal parts of the population.
Vector topMeans(const Matrix& totals, Size level) {
  double whole = 0;
  for (Size group = 0; group < rankGroups; ++group) whole += totals[group][0];
  Vector means;
  double passed = 0;
  double effect = 0;
  for (Size group = 0; means.size() < rankGroups;) {
    const double wanted = whole * static_cast<double>(means.size() + 1) / rankGroups;
    const double mass = totals[group][0];
    if (passed + mass < wanted && group + 1 < rankGroups) {
      passed += mass;
      effect += totals[group++][1 + level];
    } else {
      const double part = mass > 0 ? (wanted - passed) / mass : 0;
      means.push_back((effect + part * totals[group][1 + level]) / wanted);
    }
  }
  return means;
}

}  // namespace

Rows probeRows(const Dataset& data) {
  Random random(data.settings.seed, Purpose::Effects, {});
  Rows rows = subsample(data.rows(), 2000, random);
  random.shuffle(rows);
  return rows;
}

void judgeRanking(const EffectScores& scores, Size level, std::span<const EffectTerms> models,
                  Targeting& found) {
  const TargetingRequest& request = scores.request;
  const Dataset& data = request.data;
  const double sign = request.sign();
  Vector& predictions = found.predictions.emplace_back(data.rows());
  Rows groupOf(data.rows());
  Matrix predicted(fifths, 2);
  Random random(data.settings.seed, Purpose::Effects, {level});
  // The folds' models differ by a constant, so rows are ranked within their fold. Ties go by lot.
  for (Size fold = 0; fold < models.size(); ++fold) {
    Rows rows = scores.nuisances.folds.rows(fold);
    random.shuffle(rows);
    Vector losses = request.modifiers.predict(models[fold], rows);
    for (double& value : losses) value *= -sign;
    const double whole = std::max(sum(gather(scores.population, rows)), 1e-300);
    double passed = 0;
    for (const auto i : ascendingOrder(losses)) {
      const double mass = scores.population[rows[i]];
      const Size group =
          std::min(rankGroups - 1, static_cast<Size>((passed + mass / 2) / whole * rankGroups));
      passed += mass;
      groupOf[rows[i]] = static_cast<std::uint32_t>(group);
      predictions[rows[i]] = -sign * losses[i];
      predicted[group * fifths / rankGroups][0] += mass;
      predicted[group * fifths / rankGroups][1] += mass * predictions[rows[i]];
    }
  }

  // In turn: the curve, its area, each fifth less the mean, and the mean.
  std::vector<Statistic> all = scores.statistics(groupOf, rankGroups, [&](const Matrix& totals) {
    const Vector top = topMeans(totals, level);
    Vector values;
    for (Size k = 1; k <= gainPoints; ++k)
      values.push_back(sign * (top[k * rankGroups / gainPoints - 1] - top.back()));
    values.push_back(sign * (mean(top) - top.back()));
    double before = 0;
    for (Size k = 1; k <= fifths; ++k) {
      const double upTo = static_cast<double>(k) * top[k * rankGroups / fifths - 1];
      values.push_back(upTo - std::exchange(before, upTo) - top.back());
    }
    values.push_back(top.back());
    return values;
  });
  const double widening = std::sqrt(1 + noiseShare(request, models));
  Statistics curve;
  for (Size k = 0; k + 1 < all.size(); ++k) {
    const double centre = all[k].draws.empty() ? 0 : mean(all[k].draws);
    for (double& draw : all[k].draws) draw = all[k].estimate + widening * (draw - centre);
    if (k < gainPoints) curve.push_back(&all[k]);
  }

  const double treatment = request.levels[level];
  const double confidence = data.settings.confidence;
  double point = 0;
  for (const Inference& row : infer(curve, confidence)) {
    found.curve.push_back(
        {gainOf(row), treatment, ++point / gainPoints, row.bandLower, row.bandUpper});
  }
  Inference area = infer({&all[gainPoints]}, confidence)[0];
  // A ranking that does worse than chance shows nothing.
  if (area.pValue && area.estimate <= 0) area.pValue = 1;
  found.areas.push_back({gainOf(area), treatment, area.pValue});
  for (Size k = 0; k < fifths; ++k) {
    const Statistic effect = weightedSum({&all[gainPoints + 1 + k], &all.back()}, Vector{1, 1});
    found.fifths.push_back({gainOf(intervalOf(effect, confidence)), treatment,
                            static_cast<int>(k + 1),
                            predicted[k][1] / std::max(predicted[k][0], 1e-300)});
  }
}

}  // namespace bnnw::internal
