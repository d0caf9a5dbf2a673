#include "balance/score_cut.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "learn/regression/start.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

constexpr Size maxScoreCovariates = 8;
/// A covariate is in the score if its slope is at least this share of the largest.
constexpr double minSlopeShare = 0.15;
/// Widths of the step, in standard deviations of the score.
constexpr double softestStep = 0.8;
constexpr int stepHalvings = 4;
/// In chi-square: what a sharp step must add to the softest.
constexpr double minSharpGain = 12;

/// Least squares of the labels on 1, the score's covariates, and tanh(score / width).
class StepFit {
 public:
  /// `inputs` starts with a column of ones. `mass` has the rows' weights, and `weighted` those
  /// times the labels.
  StepFit(const Frame& inputs, const float* mass, const float* weighted)
      : inputs_(inputs), mass_(mass), weighted_(weighted) {}

  static void writeStep(const Frame& inputs, const Vector& direction, double width, float* step) {
    std::vector<float> factors;
    for (const double each : direction) factors.push_back(static_cast<float>(2 * each / width));
    combine({factors.data(), 1, 0, 1}, columnsOf(inputs), step);
    for (Size at = 0; at < inputs.stride(); at += 4)
      store(step + at, 2.0F * logistic(load(step + at)) - 1.0F);
  }

  /// The sum of squares that the step explains beyond the inputs.
  [[nodiscard]] double gain(const Vector& direction, double width) const {
    Frame columns = inputs_;
    writeStep(inputs_, direction, width, columns.addColumn());
    const auto [slopes, inverse] = solve(columns);
    return square(slopes.back()) / inverse.values.back();
  }

  /// Gauss-Newton steps, which leave the first covariate's weight as it is. Returns the gain.
  double improve(Vector& direction, double width) const {
    constexpr int maxSteps = 4;
    const Size count = inputs_.columns;
    double best = gain(direction, width);
    for (int iteration = 0; iteration < maxSteps; ++iteration) {
      Frame columns = inputs_;
      std::vector<float> slope(inputs_.stride());
      writeStep(inputs_, direction, width, slope.data());
      std::copy(slope.begin(), slope.end(), columns.addColumn());
      for (float& value : slope) value = 1 - value * value;
      for (Size k = 0; k < count; ++k) {
        if (k != 1) multiplyInto(columns.addColumn(), slope.data(), inputs_[k], slope.size());
      }
      const Vector fit = solve(columns).first;
      Vector move(fit.begin() + static_cast<std::ptrdiff_t>(count) + 1, fit.end());
      move.insert(move.begin() + 1, 0);
      Vector next = direction;
      addMultiple(next, width / fit[count], move);
      double reached = gain(next, width);
      if (!(reached > best)) {
        addMultiple(next, -0.6 * width / fit[count], move);
        reached = gain(next, width);
      }
      if (!(reached > best)) break;
      std::tie(direction, best) = std::pair{next, reached};
    }
    return best;
  }

 private:
  [[nodiscard]] std::pair<Vector, Matrix> solve(const Frame& columns) const {
    Matrix gram = weightedGram(columns, mass_);
    // The products were summed in single precision.
    for (Size k = 0; k < gram.rows; ++k) gram[k][k] += 1e-5 * gram[k][k] + 1e-9;
    Matrix inverse = invertPositive(gram);
    Vector slopes =
        multiply(inverse, longDotProducts(columnsOf(columns), {weighted_, 1, columns.stride()}));
    return {std::move(slopes), std::move(inverse)};
  }

  const Frame& inputs_;
  const float* mass_;
  const float* weighted_;
};

Frame readTerms(const TermReader& reader, const std::vector<Term>& terms) {
  Frame values(terms.size(), reader.rows.size());
  for (Size k = 0; k < terms.size(); ++k) reader.read(terms[k], values[k]);
  return values;
}

}  // namespace

Frame findCutOnScore(const TermReader& reader, const TermSet& model, double inflation) {
  std::vector<Term> terms(1);
  Vector direction(1);
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (!term.isCovariate()) continue;
    const bool isWeak = terms.size() > 1 &&
                        std::abs(model.coefficients[k]) < minSlopeShare * std::abs(direction[1]);
    if (isWeak || terms.size() > maxScoreCovariates) break;
    terms.push_back(term);
    direction.push_back(model.coefficients[k]);
  }
  // A step in one covariate is among the regression's own terms.
  if (terms.size() < 3) return {};
  const Frame inputs = readTerms(reader, terms);
  Vector scores(inputs.rows);
  for (Size k = 1; k < terms.size(); ++k) {
    for (Size i = 0; i < inputs.rows; ++i) scores[i] += direction[k] * inputs[k][i];
  }
  const double spread = standardDeviation(scores) + 1e-30;
  for (double& each : direction) each /= spread;
  const Frame loss =
      slopesAndCurvatures(reader.data, reader.problem, fitConstant(reader, reader.problem.labels));
  const Columns slopes{loss[0], 1, loss.stride()};
  const double noise =
      inflation * longDotProducts(slopes, slopes)[0] / longSum(loss[1], loss.stride());

  const StepFit fit(inputs, loss[1], loss[0]);
  constexpr Size cuts = 10;
  scores = sorted(scores);
  Vector best;
  double bestGain = 0;
  for (Size cut = 1; cut < cuts; ++cut) {
    direction[0] = -sortedQuantile(scores, static_cast<double>(cut) / cuts) / spread;
    const double gain = fit.gain(direction, softestStep / 2);
    if (gain > bestGain) std::tie(best, bestGain) = std::pair{direction, gain};
  }
  if (best.empty()) return {};

  direction = best;
  double width = softestStep;
  double bestWidth = 0;
  bestGain = 0;
  for (int halving = 1; halving <= stepHalvings; ++halving) {
    width /= 2;
    const double gain = fit.improve(direction, width);
    if (!(gain > bestGain)) break;
    std::tie(best, bestWidth, bestGain) = std::tuple{direction, width, gain};
  }
  Vector soft = best;
  if (!(bestGain > fit.improve(soft, softestStep) + minSharpGain * noise)) return {};

  const Rows rows = allRows(reader.data.rows());
  const Frame all = readTerms({reader.data, reader.problem, rows}, terms);
  Frame steps(2, rows.size());
  StepFit::writeStep(all, best, bestWidth, steps[0]);
  StepFit::writeStep(all, best, 3 * bestWidth, steps[1]);
  return steps;
}

}  // namespace bnnw::internal
