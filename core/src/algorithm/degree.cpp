#include "algorithm/degree.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bnnw::internal {
namespace {

/// Higher powers swing wildly at the ends.
constexpr Size maxChosenDegree = 3;

bool hasLikelihood(const Dataset& data) {
  const auto [least, most] =
      std::minmax_element(data.sampling.masses.begin(), data.sampling.masses.end());
  return data.settings.method == Method::Unadjusted && !data.sampling.hasClusters() &&
         *least == *most;
}

double devianceOf(const Model& model, const PointFit& point) {
  const Dataset& data = model.data();
  const auto rows = static_cast<double>(data.rows());
  double loss = 0;
  double total = 0;
  for (const auto row : data.outcome.observedAmong(allRows(data.rows()))) {
    const double miss =
        data.outcome.values[row] - model.response(point.coefficients, data.treatment.values[row]);
    loss += point.weights[row] * (model.estimand().link() == Link::Identity
                                      ? square(miss / data.outcome.scaling.spread)
                                      : -2 * std::log(std::max(1 - std::abs(miss), 1e-300)));
    total += point.weights[row];
  }
  if (model.estimand().link() != Link::Identity) return rows * loss / total;
  const double variance = std::max(loss / total, 1e-20);
  return rows * (1 + std::log(2 * std::numbers::pi * variance) +
                 2 * std::log(data.outcome.scaling.spread));
}

std::vector<DegreeScore> scoreDegrees(const Dataset& data, const List<List<DegreeTrial>>& trials) {
  const double penalty = std::log(static_cast<double>(data.sampling.units()));
  std::vector<DegreeScore> scores;
  double deviance = 0;
  for (Size degree = 1; degree <= trials[0]->size(); ++degree) {
    DegreeTrial average;
    for (const auto& repeat : trials) {
      const DegreeTrial& trial = *(*repeat)[repeat->size() - degree];
      average.separated |= trial.separated;
      average.deviance += trial.deviance / static_cast<double>(trials.size());
      average.wald += trial.wald / static_cast<double>(trials.size());
    }
    if (average.separated && degree > 1) break;
    deviance = degree == 1 || hasLikelihood(data) ? average.deviance : deviance - average.wald;
    const auto coefficients = static_cast<double>(data.treatment.arms.size() + degree);
    scores.push_back({static_cast<int>(degree), deviance + penalty * coefficients});
  }
  const auto best = std::min_element(scores.begin(), scores.end(),
                                     [](const auto& a, const auto& b) { return a.bic < b.bic; });
  if (best != scores.end()) best->chosen = true;
  return scores;
}

}  // namespace

Size degreesToTry(const Dataset& data) {
  return data.settings.degree ? 0 : std::min(maxChosenDegree, data.supportedDegree());
}

DegreeTrial tryDegree(const Focus& focus, Part part, const Nuisances& nuisances,
                      const BalancedWeights& weights) {
  const Dataset& data = focus.data();
  // The longer trials come first.
  const Size degree = degreesToTry(data) - part.first;
  const Model model(focus.estimand(), polynomialBasis(data.treatment.doses, degree));
  const AnyEstimator estimator =
      focus.method().estimator(forMean(model, nuisances, weights.values));
  const PointFit point = estimator->fit();
  DegreeTrial trial{point.separated, devianceOf(model, point)};
  if (degree == 1 || trial.separated || hasLikelihood(data)) return trial;

  // The bar rises with the rows, so a rougher variance then does.
  const Size draws = data.sampling.units() < 20'000 ? 64 : 32;
  const DrawBlock block = estimator->drawAll(point, draws, roughAgreement);
  Vector highest;
  for (Size draw = 1; draw <= draws; ++draw) {
    highest.push_back(block.coefficients[draw * model.size() - 1]);
  }
  // The floor keeps rounding from passing for a bend in an outcome without noise.
  const double error = standardDeviation(highest) + 1e-9 * data.outcome.scaling.spread;
  trial.wald = square(point.coefficients.back() / error);
  return trial;
}

CurveChoice chooseCurve(const Focus& focus, const List<List<DegreeTrial>>& trials,
                        const List<KnotCount>& knots) {
  const Dataset& data = focus.data();
  CurveChoice choice{nullptr, nullptr, data.settings.degree, scoreDegrees(data, trials)};
  for (const DegreeScore& score : choice.scores) {
    if (score.chosen) choice.degree = score.degree;
  }
  if (!choice.degree) return choice;
  Size most = 0;
  for (const auto& count : knots) most = std::max(most, count->value);
  const auto degree = static_cast<Size>(*choice.degree);
  choice.spline = splineFor(data, most, degree);
  choice.basis = data.settings.curve == Curve::Spline
                     ? choice.spline
                     : polynomialBasis(data.treatment.doses, degree);
  return choice;
}

}  // namespace bnnw::internal
