#pragma once

#include <algorithm>
#include <memory>

#include "fit/basis.hpp"

namespace bnnw::internal {

/// Natural cubic splines, which are straight beyond their outer knots. The functions are
/// orthonormal over the doses, and go from smooth to wavy: 1, the dose, and then one more bend
/// each.
class SplineBasis : public Basis {
 public:
  /// `weights` go with `doses`. `degree` is that of the polynomial which `terms` describes.
  SplineBasis(VectorView doses, VectorView weights, Vector knots, Size degree);

  /// The products b b' are too many to balance, and matter only as far as the spline misfits.
  [[nodiscard]] Size span(Size /*order*/) const override { return heights_.columns; }
  [[nodiscard]] bool spansProducts() const override { return false; }
  [[nodiscard]] Size shortSpan(Size /*order*/) const override { return std::min<Size>(size(), 3); }
  [[nodiscard]] Size freeFunctions() const override { return 2; }
  void evaluate(double dose, Size count, double* values) const override;
  void differentiate(double dose, double* values) const override;

  /// Those of the polynomial whose own nearest spline is nearest to this one. So they are free of
  /// bias when the curve is a polynomial, although the spline is straight at its ends.
  [[nodiscard]] Vector terms(VectorView coefficients) const override;
  [[nodiscard]] std::vector<std::string> termNames(const Treatment& treatment,
                                                   const Arm& arm) const override;

  [[nodiscard]] const Vector& knots() const { return knots_; }
  /// Rows of combinations of the coefficients that are all zero when the curve is a polynomial of
  /// at most this degree, which must not exceed the basis's own.
  [[nodiscard]] Matrix departuresFrom(Size degree) const;

 private:
  /// A function at a dose is a mix of its heights and bends at two neighbouring knots.
  struct Mix {
    Size knot = 0;
    double lowHeight = 0;
    double highHeight = 0;
    double lowBend = 0;
    double highBend = 0;
  };

  [[nodiscard]] Mix mixAt(double dose, bool ofSlope) const;
  void apply(const Mix& mix, Size count, double* values) const;
  void findBends();
  void orthonormalise(VectorView doses, VectorView weights);

  Vector knots_;
  /// By knot and function: the values, and the second derivatives on a scale where the knots
  /// span 1.
  Matrix heights_;
  Matrix bends_;
  std::shared_ptr<const Basis> polynomial_;
  /// A row for each of the polynomial's functions: the coefficients of its nearest spline.
  Matrix images_;
  Matrix toPolynomial_;
};

/// At most `count` different knots, at evenly spaced quantiles of the doses, which ascend.
Vector splineKnots(const Vector& doses, Size count);

}  // namespace bnnw::internal
