#include "model/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "data/text.hpp"

namespace bnnw::internal {

double inverseLink(Link link, double predictor) {
  if (link == Link::Identity) return predictor;
  return link == Link::Logit ? 1 / (1 + std::exp(-predictor)) : normalProbability(predictor);
}

Model::Model(const Design& design, const EstimandKey& key, Size degree)
    : design_(design), key_(key), degree_(degree) {
  if (key.estimand == Estimand::Distribution) {
    link_ = design.link == Link::Probit ? Link::Probit : Link::Logit;
  } else if (isProbability()) {
    link_ = design.link;
  }
}

bool Model::isProbability() const {
  return key_.estimand == Estimand::Distribution ||
         (key_.estimand == Estimand::Mean && design_.binaryOutcome);
}

double Model::outcome(Size row) const {
  const double value = design_.outcome[row];
  return key_.estimand == Estimand::Distribution ? static_cast<double>(value <= *key_.at) : value;
}

DoublePanel Model::basis(RowsView rows, Size count) const {
  return design_.polynomials.panel(gather(design_.treatment.values, rows), count);
}

std::unique_ptr<Fitter> Model::fitter(const Arm& arm, RowsView rows) const {
  Regression regression{basis(rows, degree(arm) + 1), Vector(rows.size())};
  for (Size i = 0; i < rows.size(); ++i) regression.outcome[i] = outcome(rows[i]);
  if (key_.estimand == Estimand::Quantile) return quantileFitter(std::move(regression), *key_.at);
  if (key_.estimand == Estimand::Expectile) return expectileFitter(std::move(regression), *key_.at);
  if (arm.isCurve() && link_ != Link::Identity) {
    return probabilityFitter(std::move(regression), link_);
  }
  return leastSquaresFitter(std::move(regression));
}

Fit Model::fit(const std::vector<float>& weights) const {
  Fit all;
  for (const Arm& arm : design_.treatment.arms) {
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
  std::array<double, mostDegree + 1> values{};
  design_.polynomials.evaluate(dose, degree_ + 1, values.data());
  return dot(values.data(), coefficients.last(degree_ + 1));
}

double Model::response(VectorView coefficients, double treatment) const {
  if (const auto arm = design_.treatment.findArm(treatment)) {
    return isProbability() ? std::clamp(coefficients[*arm], 0.0, 1.0) : coefficients[*arm];
  }
  return inverseLink(link_, predictor(coefficients, treatment));
}

std::vector<std::string> Model::termNames() const {
  std::vector<std::string> names;
  for (const Arm& arm : design_.treatment.arms) {
    if (!arm.isCurve()) {
      names.push_back(design_.treatment.hasCurve() ? "atom" : arm.label);
      continue;
    }
    names.insert(names.end(), {"1", "t"});
    for (Size power = 2; power <= degree_; ++power) names.push_back(text("t^", power));
  }
  return names;
}

Vector Model::terms(VectorView coefficients) const {
  Vector values;
  for (const Arm& arm : design_.treatment.arms) {
    if (arm.isCurve()) {
      const Vector powers = design_.polynomials.toPowers(coefficients.last(degree_ + 1));
      values.insert(values.end(), powers.begin(), powers.end());
      continue;
    }
    double value = coefficients[values.size()];
    if (link_ != Link::Identity) {
      // A level without events would be infinite under the link, so it counts half of one.
      const double half = 0.5 / static_cast<double>(arm.rows.size());
      if (value < 1e-12 || value > 1 - 1e-12) value = std::clamp(value, half, 1 - half);
      value = link_ == Link::Logit ? std::log(value / (1 - value)) : normalQuantile(value);
    }
    values.push_back(value);
  }
  return values;
}

}  // namespace bnnw::internal
