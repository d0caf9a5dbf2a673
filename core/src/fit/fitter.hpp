#pragma once

#include <memory>
#include <optional>

#include "bnnw/options.hpp"
#include "numeric/pieces.hpp"

namespace bnnw::internal {

struct Fit {
  Vector coefficients;
  /// A curve divides the successes from the failures, so the likelihood has no maximum.
  bool separated = false;
};

/// The derivative of a fit's coefficients in the weight of row i is `reach * b(t[i]) *
/// residuals[i]`.
struct FitSlopes {
  /// `residuals` are scaled to fit single precision, and `reach` makes up for that.
  FitSlopes(Matrix inverseCurvature, VectorView rawResiduals);

  Matrix reach;
  std::vector<float> residuals;
};

/// Minimises a weighted loss over the coefficients of a basis, for any weights on fixed rows.
class Fitter {
 public:
  Fitter() = default;
  Fitter(const Fitter&) = delete;
  Fitter& operator=(const Fitter&) = delete;
  virtual ~Fitter() = default;

  /// `weights` are padded with zeros, and some are positive. `start` may be empty.
  [[nodiscard]] virtual Fit fit(const Vector& weights, VectorView start) const = 0;
  /// About the fit with these coefficients. Empty for a loss that is not smooth.
  [[nodiscard]] virtual std::optional<FitSlopes> slopes(const Vector& /*weights*/,
                                                        const Vector& /*coefficients*/) const {
    return std::nullopt;
  }
};

/// The rows of a fit. The first column of `basis` is 1.
struct Regression {
  DoubleFrame basis;
  Vector outcome;
  /// A logit or probit fit shrinks this many of the last coefficients a little, so that a stretch
  /// without events cannot send them to infinity.
  Size shrunk = 0;
};

std::unique_ptr<Fitter> leastSquaresFitter(DoublePieces basis, Vector outcome);
std::unique_ptr<Fitter> expectileFitter(Regression regression, double level);
/// Cross-entropy, for outcomes of 0 and 1, with a logit or probit link.
std::unique_ptr<Fitter> probabilityFitter(Regression regression, Link link);
/// Exact: the fit passes through as many rows as it has coefficients.
std::unique_ptr<Fitter> quantileFitter(Regression regression, double level);

}  // namespace bnnw::internal
