#pragma once

#include <memory>
#include <string>
#include <vector>

#include "data/design.hpp"
#include "model/fitter.hpp"

namespace bnnw::internal {

/// The dose-response model of one estimand. Its coefficients go arm by arm: for a level or atom
/// the response itself, and for the curve those of orthonormal polynomials under the link.
class Model {
 public:
  /// The degree is 0 for a discrete treatment.
  Model(const Design& design, const EstimandKey& key, Size degree);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const EstimandKey& key() const { return key_; }
  [[nodiscard]] Link link() const { return link_; }
  [[nodiscard]] Size degree(const Arm& arm) const { return arm.isCurve() ? degree_ : 0; }
  [[nodiscard]] Size size() const { return design_.treatment.arms.size() + degree_; }
  /// Whether responses are chances.
  [[nodiscard]] bool isProbability() const;
  /// What the loss sees: the outcome, or whether it is at or below the threshold.
  [[nodiscard]] double outcome(Size row) const;

  /// The first `count` polynomials, up to twice the degree, at the treatments of `rows`.
  [[nodiscard]] DoublePanel basis(RowsView rows, Size count) const;
  [[nodiscard]] std::unique_ptr<Fitter> fitter(const Arm& arm, RowsView rows) const;
  /// Fits every arm once, on the rows whose weight is positive.
  [[nodiscard]] Fit fit(const std::vector<float>& weights) const;

  /// The curve at a dose, before the link.
  [[nodiscard]] double predictor(VectorView coefficients, double dose) const;
  [[nodiscard]] double response(VectorView coefficients, double treatment) const;

  /// Coefficients as users see them: under the link, and in powers of the dose.
  [[nodiscard]] std::vector<std::string> termNames() const;
  [[nodiscard]] Vector terms(VectorView coefficients) const;

 private:
  const Design& design_;
  EstimandKey key_;
  Size degree_;
  Link link_ = Link::Identity;
};

double inverseLink(Link link, double predictor);

}  // namespace bnnw::internal
