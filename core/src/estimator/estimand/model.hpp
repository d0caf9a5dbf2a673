#pragma once

#include <memory>
#include <string>
#include <vector>

#include "estimator/estimand/estimand.hpp"
#include "fit/basis.hpp"

namespace bnnw::internal {

/// The dose-response model of one estimand. Its coefficients go arm by arm: for a level or atom
/// the response itself, and for the curve those of its basis, under the link.
class Model {
 public:
  /// `curve` is empty for a discrete treatment.
  Model(const EstimandRules& estimand, std::shared_ptr<const Basis> curve);

  [[nodiscard]] const Dataset& data() const { return estimand_.data; }
  [[nodiscard]] const EstimandRules& estimand() const { return estimand_; }
  [[nodiscard]] const Basis& basis(const Arm& arm) const {
    return arm.isCurve() ? *curve_ : *level_;
  }
  [[nodiscard]] const std::shared_ptr<const Basis>& curve() const { return curve_; }
  [[nodiscard]] Size size() const;

  [[nodiscard]] std::unique_ptr<Fitter> fitter(const Arm& arm, RowsView rows) const;
  /// For the mean of any values, which go with `rows`.
  [[nodiscard]] std::unique_ptr<Fitter> meanFitter(const Arm& arm, RowsView rows,
                                                   Vector values) const;
  /// Fits every arm once, on the rows whose weight is positive.
  [[nodiscard]] Fit fit(const std::vector<float>& weights) const;

  /// The curve at a dose, before the link.
  [[nodiscard]] double predictor(VectorView coefficients, double dose) const;
  /// A companion's response, which has no link.
  [[nodiscard]] double plainResponse(VectorView coefficients, double treatment) const;
  /// The derivative of the curve's response.
  [[nodiscard]] double slope(VectorView coefficients, double dose) const;
  [[nodiscard]] double response(VectorView coefficients, double treatment) const;

  /// Coefficients as users see them, under the link.
  [[nodiscard]] std::vector<std::string> termNames() const;
  [[nodiscard]] Vector terms(VectorView coefficients) const;

 private:
  const EstimandRules& estimand_;
  std::shared_ptr<const Basis> level_ = levelBasis();
  std::shared_ptr<const Basis> curve_;
};

double inverseLink(Link link, double predictor);

}  // namespace bnnw::internal
