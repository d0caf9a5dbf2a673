#include <algorithm>
#include <cmath>

#include "estimator/estimand/cut_off.hpp"
#include "estimator/method/augmented.hpp"
#include "estimator/method/method.hpp"

namespace bnnw::internal {
namespace {

double weightedQuantile(const Vector& values, Vector weights, double level) {
  weights.resize(padded(weights.size()));
  const Regression regression{DoubleFrame(1, values.size()), values};
  return quantileFitter(regression, std::clamp(level, 1e-12, 1.0))
      ->fit(weights, {})
      .coefficients[0];
}

/// A Gaussian kernel estimate, with Silverman's bandwidth.
double weightedDensity(const Vector& values, const Vector& weights, double at) {
  const double quartiles =
      weightedQuantile(values, weights, 0.75) - weightedQuantile(values, weights, 0.25);
  double spread = standardDeviation(values);
  if (quartiles > 0) spread = std::min(spread, quartiles / 1.34);
  if (!(spread > 0)) return INFINITY;
  const double bandwidth = 0.9 * spread * std::pow(effectiveSize(weights), -0.2);
  double density = 0;
  for (Size i = 0; i < values.size(); ++i) {
    density += weights[i] * normalDensity((values[i] - at) / bandwidth);
  }
  return density / (bandwidth * sum(weights));
}

/// The learned chance is held at the initial quantile, so the estimating equation is that of a
/// weighted quantile at a corrected level.
double debiasedQuantile(const DoublyRobustScores& scores, const Vector& outcomes, double level,
                        double* influence) {
  const double correction = averageOf(scores, Vector(outcomes.size()), influence);
  const double quantile =
      weightedQuantile(outcomes, scores.shares, (level - correction) / sum(scores.shares));
  Vector below;
  for (const double outcome : outcomes) below.push_back(static_cast<double>(outcome <= quantile));
  averageOf(scores, below, influence);
  const double density = weightedDensity(outcomes, scores.shares, quantile);
  for (Size row = 0; row < scores.population.size(); ++row) influence[row] /= -density;
  return quantile;
}

FoldTables learnAtInitialFit(const EstimandRules& estimand, CutOffLearner& learner) {
  learner.cutAtInitialFit(estimand);
  FoldTables tables;
  tables.push_back({belowTable, learner.chanceBelow()});
  return tables;
}

std::unique_ptr<Estimator> localised(const Ingredients& ingredients) {
  const std::optional<double> level = ingredients.model.estimand().key.at;
  if (!level) return augmentedMean(ingredients);
  return augmented(ingredients, [=](const DoublyRobustScores& scores, const Vector& outcomes,
                                    double* influence) {
    return debiasedQuantile(scores, outcomes, *level, influence);
  });
}

}  // namespace

/// Localized debiased machine learning (Kallus, Mao and Uehara). Its mean is AIPW's.
MethodRules ldmlMethod() {
  return {.weights = WeightSource::Propensity,
          .learnOutcome = learnAtInitialFit,
          .estimator = localised,
          .takesDoses = false,
          .twoLevelsOnly = true,
          .takesCompanions = false,
          .estimands = {Estimand::Quantile}};
}

}  // namespace bnnw::internal
