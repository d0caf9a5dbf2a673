#include "results/widening.hpp"

#include <algorithm>
#include <cmath>

#include "estimator/estimand/loadings.hpp"

namespace bnnw::internal {
namespace {

/// With fewer, the factor would be set by a single row.
constexpr double minDegrees = 4;

/// Degrees of freedom of an effect's variance.
struct Degrees {
  /// If all units' errors were normal and alike.
  double fromWeights = INFINITY;
  /// For the mean: by the errors that they have, if that gives fewer.
  double fromErrors = INFINITY;
};

Degrees degreesOf(const Estimates& mean, const Vector& loadings, double drawVariance) {
  const Dataset& data = mean.focus.data();
  // By unit: its error, and that error's variance if its rows' errors were independent and of
  // size 1.
  std::vector<Double2> clusters(data.sampling.hasClusters() ? data.sampling.units() : 0);
  Double2 squares{};
  Double2 fourths{};
  const auto add = [&](Double2 unit) {
    const Double2 variance{square(unit[0]), unit[1]};
    squares += variance;
    fourths += variance * variance;
  };
  for (Size row = 0; row < data.rows(); ++row) {
    const Double2 own{loadings[row] * mean.residuals[row], square(loadings[row])};
    if (clusters.empty()) {
      add(own);
    } else {
      clusters[data.sampling.unitOf(row)] += own;
    }
  }
  for (const Double2& cluster : clusters) add(cluster);
  const double fromWeights = square(squares[1]) / fourths[1];
  // The draws also hold the variance of the population's covariates, which is well known.
  const double total = std::max(drawVariance, squares[0]);
  const double fromErrors =
      std::min(3 * square(total) / fourths[0], fromWeights * square(total / squares[0]));
  return {fromWeights, std::isnan(fromErrors) ? fromWeights : fromErrors};
}

void spread(Statistic& statistic, double factor) {
  for (double& draw : statistic.draws)
    draw = statistic.estimate + factor * (draw - statistic.estimate);
}

double factorFor(const Dataset& data, double degrees) {
  return studentFactor(
      (1 + data.settings.confidence) / 2,
      std::min(degrees > minDegrees ? degrees : minDegrees, data.sampling.degreesOfFreedom()));
}

/// `factors` goes with the reported treatments.
void widen(Estimates& own, Vector factors) {
  const Dataset& data = own.focus.data();
  // Every effect holds the reference, which so takes the least of their factors.
  const Size reference = data.referenceIndex();
  factors[reference] = INFINITY;
  factors[reference] = *std::min_element(factors.begin(), factors.end());
  for (Size at = 0; at < factors.size(); ++at) {
    spread(own.responses[at], factors[at]);
    for (auto& companion : own.companions) spread(companion[at], factors[at]);
    if (!own.focus.estimand().isProbability() ||
        !(own.responses[at].estimate >= 0 && own.responses[at].estimate <= 1))
      continue;
    for (double& draw : own.responses[at].draws) draw = std::clamp(draw, 0.0, 1.0);
  }
  own.widening = sortedQuantile(sorted(factors), 0.5);
  for (Size k = 0; k < own.terms.size(); ++k)
    spread(own.terms[k], data.treatment.hasCurve() ? own.widening : factors[k]);
}

}  // namespace

void widenDraws(std::span<Estimates> all, std::span<const Adjustments> allowances) {
  const Estimates& mean = meanOf(all);
  const Dataset& data = mean.focus.data();
  const Size count = data.reported.size();
  if (mean.residuals.empty() || mean.responses[0].draws.empty() || count < 2) return;
  // On a long list of doses or with many rows, neighbours share their degrees of freedom.
  const Size step =
      data.treatment.hasCurve() && data.rows() > 200'000 ? count / 6 + 1 : count / 40 + 1;
  const Loadings loadings(mean.model, mean.weights);
  Vector atReference(data.rows());
  loadings.add(data.reference, -1, atReference);
  Vector forMean(count);
  Vector forOthers(count);
  Degrees degrees;
  for (Size effect = 0; effect + 1 < count; ++effect) {
    const Size at = effect + (effect < data.referenceIndex() ? 0 : 1);
    const double error = standardDeviation(mean.effect(at).draws);
    if (effect % step == 0 || effect + 2 == count || data.treatment.findArm(data.reported[at])) {
      Vector own = atReference;
      loadings.add(data.reported[at], 1, own);
      degrees = degreesOf(mean, own, square(error / data.outcome.scaling.spread));
    }
    const bool allows = !allowances.empty() && error > 1e-9 * data.outcome.scaling.spread;
    const double bias = allows ? allowances[effect].allowance / error : 0;
    forMean[at] = std::hypot(factorFor(data, degrees.fromErrors), bias);
    forOthers[at] = std::hypot(factorFor(data, degrees.fromWeights), bias);
  }
  for (Estimates& own : all) widen(own, own.focus.estimand().isMean() ? forMean : forOthers);
}

}  // namespace bnnw::internal
