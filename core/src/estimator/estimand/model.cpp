#include "estimator/estimand/model.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {
namespace {

/// A level without events would be infinite under the link, so it counts half of one.
double underLink(Link link, double response, const Arm& arm) {
  if (link == Link::Identity) return response;
  const double half = 0.5 / static_cast<double>(arm.rows.size());
  if (response < 1e-12 || response > 1 - 1e-12) response = std::clamp(response, half, 1 - half);
  return link == Link::Logit ? std::log(response / (1 - response)) : normalQuantile(response);
}

}  // namespace

double inverseLink(Link link, double predictor) {
  if (link == Link::Identity) return predictor;
  return link == Link::Logit ? 1 / (1 + std::exp(-predictor)) : normalProbability(predictor);
}

Model::Model(const EstimandRules& estimand, std::shared_ptr<const Basis> curve)
    : estimand_(estimand), curve_(std::move(curve)) {}

Size Model::size() const {
  const std::vector<Arm>& arms = data().treatment.arms;
  return arms.size() - 1 + basis(arms.back()).size();
}

std::unique_ptr<Fitter> Model::fitter(const Arm& arm, RowsView rows) const {
  const Basis& own = basis(arm);
  const Vector& doses = data().treatment.values;
  Vector outcome = estimand_.outcomes(rows);
  if (estimand_.isAverage() && (estimand_.link() == Link::Identity || !arm.isCurve()))
    return meanFitter(arm, rows, std::move(outcome));
  return estimand_.fitter({own.frame(gather(doses, rows), own.size()), std::move(outcome),
                           own.size() - own.freeFunctions()});
}

std::unique_ptr<Fitter> Model::meanFitter(const Arm& arm, RowsView rows, Vector values) const {
  // Only on a large sample are doses close enough for this. The curve is then exact to five digits.
  constexpr double tolerance = 3e-5;
  const Basis& own = basis(arm);
  return leastSquaresFitter(
      own.pieces<double>(data().treatment.values, rows, own.size(), tolerance), std::move(values));
}

double Model::plainResponse(VectorView coefficients, double treatment) const {
  const auto arm = data().treatment.findArm(treatment);
  return arm ? coefficients[*arm] : predictor(coefficients, treatment);
}

Fit Model::fit(const std::vector<float>& weights) const {
  Fit all;
  for (const Arm& arm : data().treatment.arms) {
    Rows rows = arm.rows;
    std::erase_if(rows, [&](Size row) { return !(weights[row] > 0); });
    // With few clusters, a training set can miss a level.
    const bool missed = rows.empty();
    if (missed) rows = arm.rows;
    Vector own(padded(rows.size()));
    for (Size i = 0; i < rows.size(); ++i) own[i] = missed ? 1 : weights[rows[i]];
    const Fit fit = fitter(arm, rows)->fit(own, {});
    all.coefficients.insert(all.coefficients.end(), fit.coefficients.begin(),
                            fit.coefficients.end());
    all.separated |= fit.separated;
  }
  return all;
}

double Model::predictor(VectorView coefficients, double dose) const {
  return curve_->combine(coefficients.first(size()).last(curve_->size()), dose);
}

double Model::slope(VectorView coefficients, double dose) const {
  const double along = curve_->slope(coefficients.first(size()).last(curve_->size()), dose);
  if (estimand_.link() == Link::Identity) return along;
  const double at = predictor(coefficients, dose);
  const double chance = inverseLink(estimand_.link(), at);
  return along * (estimand_.link() == Link::Logit ? chance * (1 - chance) : normalDensity(at));
}

double Model::response(VectorView coefficients, double treatment) const {
  if (const auto arm = data().treatment.findArm(treatment)) {
    return estimand_.isProbability() ? std::clamp(coefficients[*arm], 0.0, 1.0)
                                     : coefficients[*arm];
  }
  return inverseLink(estimand_.link(), predictor(coefficients, treatment));
}

std::vector<std::string> Model::termNames() const {
  std::vector<std::string> names;
  for (const Arm& arm : data().treatment.arms) {
    for (std::string& name : basis(arm).termNames(data().treatment, arm)) {
      names.push_back(std::move(name));
    }
  }
  return names;
}

Vector Model::terms(VectorView coefficients) const {
  Vector values;
  for (const Arm& arm : data().treatment.arms) {
    const Basis& own = basis(arm);
    for (const double term : own.terms(coefficients.first(own.size()))) {
      if (!arm.isCurve() && data().treatment.isDose(arm.firstSlot)) continue;
      values.push_back(arm.isCurve() ? term : underLink(estimand_.link(), term, arm));
    }
    coefficients = coefficients.subspan(own.size());
  }
  return values;
}

}  // namespace bnnw::internal
