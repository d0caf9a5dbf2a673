#include "estimator/degree.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "estimator/weighted.hpp"

namespace bnnw::internal {
namespace {

bool hasLikelihood(const Design& design) {
  const auto [least, most] = std::minmax_element(design.weights.begin(), design.weights.end());
  return design.settings.method == Method::Unadjusted && !design.clusters && *least == *most;
}

double devianceOf(const Model& model, const PointFit& point) {
  const Design& design = model.design();
  const auto rows = static_cast<double>(design.rows());
  double loss = 0;
  double total = 0;
  for (Size row = 0; row < design.rows(); ++row) {
    const double miss =
        design.outcome[row] - model.response(point.coefficients, design.treatment.values[row]);
    loss += point.weights[row] * (model.link() == Link::Identity
                                      ? square(miss / design.outcomeScaling.spread)
                                      : -2 * std::log(std::max(1 - std::abs(miss), 1e-300)));
    total += point.weights[row];
  }
  if (model.link() != Link::Identity) return rows * loss / total;
  const double variance = std::max(loss / total, 1e-20);
  return rows * (1 + std::log(2 * std::numbers::pi * variance) +
                 2 * std::log(design.outcomeScaling.spread));
}

}  // namespace

DegreeTrial tryDegree(const CrossFit& crossFit, Size degree) {
  // The bar rises with the rows, so a rougher variance then does.
  const Size draws = crossFit.analysis().design.units() < 20'000 ? 64 : 32;
  WeightedEstimator estimator(crossFit, 0, degree, CalibrationScope::Pooled);
  const Model& model = estimator.model();
  DegreeTrial trial{estimator.separated(), devianceOf(model, estimator.point())};
  if (degree == 1 || trial.separated || hasLikelihood(model.design())) return trial;

  const DrawBlock block = estimator.draw(0, draws);
  Vector highest;
  for (Size draw = 1; draw <= draws; ++draw) {
    highest.push_back(block.coefficients[draw * model.size() - 1]);
  }
  // The floor keeps rounding from passing for a bend in an outcome without noise.
  const double error = standardDeviation(highest) + 1e-9 * model.design().outcomeScaling.spread;
  trial.wald = square(estimator.point().coefficients.back() / error);
  return trial;
}

std::vector<DegreeScore> scoreDegrees(const Analysis& analysis) {
  const Plan& plan = analysis.plan;
  const Design& design = analysis.design;
  const double penalty = std::log(static_cast<double>(design.units()));
  std::vector<DegreeScore> scores;
  double deviance = 0;
  for (Size degree = 1; degree <= plan.degreesTried; ++degree) {
    DegreeTrial average;
    for (Size repeat = 0; repeat < plan.repeats; ++repeat) {
      const auto& trial = analysis.output<DegreeTrial>({Work::Degree, 0, repeat, degree});
      average.separated |= trial.separated;
      average.deviance += trial.deviance / static_cast<double>(plan.repeats);
      average.wald += trial.wald / static_cast<double>(plan.repeats);
    }
    if (average.separated && degree > 1) break;
    deviance = degree == 1 || hasLikelihood(design) ? average.deviance : deviance - average.wald;
    const auto coefficients = static_cast<double>(design.treatment.arms.size() + degree);
    scores.push_back({static_cast<int>(degree), deviance + penalty * coefficients});
  }
  const auto best = std::min_element(scores.begin(), scores.end(),
                                     [](const auto& a, const auto& b) { return a.bic < b.bic; });
  if (best != scores.end()) best->chosen = true;
  return scores;
}

Size degreeOf(const Analysis& analysis) {
  for (const DegreeScore& score : scoreDegrees(analysis)) {
    if (score.chosen) return static_cast<Size>(score.degree);
  }
  return static_cast<Size>(analysis.design.settings.degree.value_or(0));
}

}  // namespace bnnw::internal
