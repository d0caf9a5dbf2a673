#include "estimator/estimand/loadings.hpp"

namespace bnnw::internal {

Loadings::Loadings(const Model& model, const Vector& weights)
    : data_(model.data()), model_(model), weights_(weights) {
  const Arm& arm = data_.treatment.arms.back();
  if (!arm.isCurve()) return;
  constexpr double tolerance = 1e-4;
  rows_ = data_.treatment.inOrder(arm.rows);
  const Basis& basis = model.basis(arm);
  basis_ = basis.pieces<double>(data_.treatment.values, rows_, basis.size(), tolerance);
  Vector own = gatherPadded(weights.data(), rows_);
  inverse_ = invertPositive(basis_.gram(own.data()));
  for (double& weight : own) weight *= weight;
  squares_ = basis_.gram(own.data());
}

Vector Loadings::reachAt(double dose) const {
  Vector values(basis_.functions);
  model_.basis(data_.treatment.arms.back()).evaluate(dose, values.size(), values.data());
  return multiply(inverse_, values);
}

double Loadings::effectiveRows(double treatment) const {
  if (const auto arm = data_.treatment.findArm(treatment))
    return effectiveSize(gather(weights_, data_.treatment.arms[*arm].rows));
  const Vector reach = reachAt(treatment);
  const double squares = dot(reach.data(), multiply(squares_, reach));
  return squares > 0 ? 1 / squares : 0;
}

void Loadings::add(double treatment, double factor, Vector& loadings) const {
  const std::vector<Arm>& arms = data_.treatment.arms;
  const Arm& arm = arms[data_.treatment.findArm(treatment).value_or(arms.size() - 1)];
  if (!arm.isCurve()) {
    const double reach = 1 / sum(gather(weights_, arm.rows));
    for (const auto row : arm.rows) loadings[row] += factor * weights_[row] * reach;
    return;
  }
  const Vector reach = basis_.combined(reachAt(treatment));
  for (Size i = 0; i < rows_.size(); ++i)
    loadings[rows_[i]] += factor * weights_[rows_[i]] * reach[i];
}

}  // namespace bnnw::internal
