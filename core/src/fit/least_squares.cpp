#include <array>

#include "fit/fitter.hpp"

namespace bnnw::internal {
namespace {

class LeastSquares : public Fitter {
 public:
  LeastSquares(DoublePieces basis, Vector outcome)
      : basis_(std::move(basis)), origin_(outcome[0]), outcome_(std::move(outcome)) {
    // Measuring from one of the outcomes makes the mean of equal values exact.
    for (double& value : outcome_) value -= origin_;
    outcome_.resize(padded(basis_.rows));
  }

  [[nodiscard]] Fit fit(const Vector& weights, VectorView /*start*/) const override {
    if (basis_.functions == 1) {
      return {{origin_ + paddedDot(weights.data(), outcome_.data(), outcome_.size()) /
                             basis_.sums(weights.data(), 1)[0]}};
    }
    Vector moments(basis_.functions);
    std::array<double, rowsInPiece> weighted;
    for (Size k = 0; k < basis_.pieces.size(); ++k) {
      multiplyInto(weighted.data(), &weights[k * rowsInPiece], &outcome_[k * rowsInPiece],
                   basis_.pieces[k].columns.stride());
      basis_.pieces[k].addSums(weighted.data(), moments);
    }
    Fit fit{multiply(invertPositive(basis_.gram(weights.data())), moments)};
    fit.coefficients[0] += origin_;
    return fit;
  }

  [[nodiscard]] std::optional<FitSlopes> slopes(const Vector& weights,
                                                const Vector& coefficients) const override {
    Vector centred = coefficients;
    centred[0] -= origin_;
    Vector residuals = basis_.combined(centred);
    for (Size i = 0; i < residuals.size(); ++i) residuals[i] = outcome_[i] - residuals[i];
    return FitSlopes(invertPositive(basis_.gram(weights.data())), residuals);
  }

 private:
  DoublePieces basis_;
  double origin_;
  Vector outcome_;
};

}  // namespace

std::unique_ptr<Fitter> leastSquaresFitter(DoublePieces basis, Vector outcome) {
  return std::make_unique<LeastSquares>(std::move(basis), std::move(outcome));
}

}  // namespace bnnw::internal
