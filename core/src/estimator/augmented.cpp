#include "estimator/augmented.hpp"

#include <algorithm>
#include <cmath>

#include "inference/multipliers.hpp"
#include "model/model.hpp"

namespace bnnw::internal {
namespace {

/// One level's doubly robust average of any function of the outcome.
struct AugmentedAverage {
  /// Each row's share of the population.
  const Vector& population;
  const Arm& arm;
  /// For each of the arm's rows, its weight over the arm's total sampling weight.
  Vector shares;
  Vector predictions;

  /// Writes the influence function, and returns the average of `values`, which go with the arm.
  double of(const Vector& values, double* influence) const {
    double estimate = dot(population.data(), predictions);
    std::fill_n(influence, population.size(), 0.0);
    for (Size i = 0; i < shares.size(); ++i) {
      influence[arm.rows[i]] = shares[i] * (values[i] - predictions[arm.rows[i]]);
      estimate += influence[arm.rows[i]];
    }
    for (Size row = 0; row < population.size(); ++row) {
      influence[row] += population[row] * (predictions[row] - estimate);
    }
    return estimate;
  }
};

double weightedQuantile(const Vector& values, Vector weights, double level) {
  weights.resize(padded(weights.size()));
  const Regression regression{DoublePanel(1, values.size()), values};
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
double debiasedQuantile(const AugmentedAverage& average, const Vector& outcomes, double level,
                        double* influence) {
  const double correction = average.of(Vector(outcomes.size()), influence);
  const double quantile =
      weightedQuantile(outcomes, average.shares, (level - correction) / sum(average.shares));
  Vector below;
  for (const double outcome : outcomes) below.push_back(static_cast<double>(outcome <= quantile));
  average.of(below, influence);
  const double density = weightedDensity(outcomes, average.shares, quantile);
  for (Size row = 0; row < average.population.size(); ++row) influence[row] /= -density;
  return quantile;
}

}  // namespace

PointFit fitAugmented(const CrossFit& crossFit, Size estimand) {
  const Design& design = crossFit.analysis().design;
  const Model model(design, design.estimands[estimand], 0);
  const Panel table = crossFit.table(estimand, 0);
  const Scaling scaling = estimand == 0 ? design.outcomeScaling : Scaling{};
  const Vector armShares = design.armShares();
  const auto rows = static_cast<double>(design.rows());
  PointFit point;
  point.weights = crossFit.weights();
  point.influence = DoublePanel(table.columns, design.rows());
  Vector population(design.rows());
  for (Size row = 0; row < design.rows(); ++row) {
    point.weights[row] *= design.weights[row];
    population[row] = design.inPopulation(row) ? design.weights[row] : 0;
  }
  const double populationMass = sum(population);
  for (double& share : population) share /= populationMass;

  for (Size level = 0; level < table.columns; ++level) {
    AugmentedAverage average{population, design.treatment.arms[level], {}, {}};
    Vector outcomes;
    for (const auto row : average.arm.rows) {
      average.shares.push_back(point.weights[row] / (armShares[level] * rows));
      outcomes.push_back(model.outcome(row));
    }
    for (Size row = 0; row < design.rows(); ++row) {
      average.predictions.push_back(scaling.centre + scaling.spread * table[level][row]);
    }
    double* influence = point.influence[level];
    point.coefficients.push_back(
        model.key().estimand == Estimand::Quantile
            ? debiasedQuantile(average, outcomes, *model.key().at, influence)
            : average.of(outcomes, influence));
  }
  return point;
}

DrawBlock drawAugmented(const Design& design, const PointFit& point, Size first, Size count) {
  DrawBlock block{{}, std::vector<std::uint8_t>(count), std::vector<std::uint8_t>(count)};
  Vector signs(point.influence.stride());
  for (Size draw = first; draw < first + count; ++draw) {
    const Panel masses = drawMasses(design, draw, 1);
    for (Size row = 0; row < design.rows(); ++row) signs[row] = masses[0][row] > 0 ? 1 : -1;
    for (Size level = 0; level < point.coefficients.size(); ++level) {
      block.coefficients.push_back(point.coefficients[level] +
                                   paddedDot(signs.data(), point.influence[level], signs.size()));
    }
  }
  return block;
}

}  // namespace bnnw::internal
