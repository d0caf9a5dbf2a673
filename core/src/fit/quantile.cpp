#include <algorithm>
#include <cmath>

#include "data/random.hpp"
#include "fit/fitter.hpp"
#include "fit/simplex.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// The smallest outcome with at least `level` of the weight at or below it.
class SortedQuantile : public Fitter {
 public:
  SortedQuantile(Vector outcome, double level)
      : outcome_(std::move(outcome)), order_(ascendingOrder(outcome_)), level_(level) {}

  [[nodiscard]] Fit fit(const Vector& weights, VectorView /*start*/) const override {
    double left = level_ * sum(weights) * (1 - 1e-12);
    for (const auto row : order_) {
      left -= weights[row];
      if (left <= 0) return {{outcome_[row]}};
    }
    return {{outcome_[order_.back()]}};
  }

 private:
  Vector outcome_;
  Rows order_;
  double level_;
};

/// Most rows stay on their side of the curve. As Portnoy and Koenker do, this merges those into one
/// row above and one below, solves the small problem, and checks that none changed sides.
class QuantileRegression : public Fitter {
 public:
  QuantileRegression(Regression regression, double level)
      : data_(std::move(regression)), level_(level), jitter_(data_.outcome.size()) {
    const Scaling scaling = Scaling::of(data_.outcome);
    centre_ = scaling.centre;
    Random random(1);
    for (Size i = 0; i < jitter_.size(); ++i) {
      jitter_[i] = 1e-9 * scaling.spread * (random.uniform() - 0.5);
      double leverage = 0;
      for (Size k = 0; k < data_.basis.columns; ++k) leverage += square(data_.basis[k][i]);
      steadiness_.push_back(1 / std::sqrt(leverage));
    }
  }

  [[nodiscard]] Fit fit(const Vector& weights, VectorView start) const override {
    Rows active(jitter_.size() + 1);
    Size used = 0;
    for (std::uint32_t i = 0; i < jitter_.size(); ++i) {
      active[used] = i;
      used += static_cast<Size>(weights[i] > 0);
    }
    active.resize(used);
    return {solve(active, weights, Vector(start.begin(), start.end()))};
  }

 private:
  [[nodiscard]] Vector solve(const Rows& rows, const Vector& weights, Vector start) const {
    const Size count = data_.basis.columns;
    // A draw's curve seldom crosses more rows than this many times the root of rows by
    // coefficients.
    constexpr double nearFactor = 2.5;
    auto near = static_cast<Size>(nearFactor * std::sqrt(static_cast<double>(rows.size() * count)));
    if (start.empty() && 3 * near < rows.size()) {
      Rows some;
      for (Size i = 0; i < rows.size(); i += 5) some.push_back(rows[i]);
      start = solve(some, weights, {});
      near *= 2;
    } else if (start.empty()) {
      start.resize(count);
      start[0] = centre_;
    }
    Vector residuals = residualsFrom(start);
    for (int failures = 0;; ++failures) {
      const double reach = near < rows.size() ? reachOf(rows, residuals, near) : INFINITY;
      Vector moved = minimiseCheckLoss(merged(rows, weights, residuals, reach), level_);
      for (Size k = 0; k < count; ++k) moved[k] += start[k];
      if (std::isinf(reach)) return moved;
      Vector after = residualsFrom(moved);
      // A row on the curve has not crossed it, whatever rounding says.
      const auto crossed = [&](Size row) {
        return (residuals[row] + jitter_[row] > 0 ? -after[row] : after[row]) >
                   std::abs(jitter_[row]) &&
               distance(residuals, row) > reach;
      };
      if (std::none_of(rows.begin(), rows.end(), crossed)) return moved;
      // A few crossed rows leave the curve nearly right, and the next try starts from it.
      if (failures == 0 && std::count_if(rows.begin(), rows.end(), crossed) * 10 <
                               static_cast<std::ptrdiff_t>(near)) {
        start = std::move(moved);
        residuals = std::move(after);
        near = near / 2 + count;
      } else {
        near *= 3;
      }
    }
  }

  [[nodiscard]] Vector residualsFrom(const Vector& coefficients) const {
    Vector residuals = data_.outcome;
    for (Size k = 0; k < coefficients.size(); ++k) {
      const double* column = data_.basis[k];
      const double factor = coefficients[k];
      for (Size i = 0; i < residuals.size(); ++i) residuals[i] -= factor * column[i];
    }
    return residuals;
  }

  /// How far the coefficients must move for the curve to reach a row.
  [[nodiscard]] double distance(const Vector& residuals, Size row) const {
    return std::abs(residuals[row] + jitter_[row]) * steadiness_[row];
  }

  /// A distance within which about `near` of the rows lie.
  [[nodiscard]] double reachOf(const Rows& rows, const Vector& residuals, Size near) const {
    const Size step = near / 64 + 1;
    Vector sample;
    for (Size i = 0; i < rows.size(); i += step) sample.push_back(distance(residuals, rows[i]));
    const auto place = sample.begin() + static_cast<std::ptrdiff_t>(near / step);
    std::nth_element(sample.begin(), place, sample.end());
    return *place;
  }

  [[nodiscard]] CheckProblem merged(const Rows& rows, const Vector& weights,
                                    const Vector& residuals, double reach) const {
    const Size count = data_.basis.columns;
    Rows kept;
    // For the far rows below and above: weighted sums of the basis, and last of the residuals.
    Matrix far(2, count + 1);
    for (const auto row : rows) {
      if (distance(residuals, row) <= reach) {
        kept.push_back(row);
        continue;
      }
      const double residual = residuals[row] + jitter_[row];
      double* sums = far[static_cast<Size>(residual > 0)];
      for (Size k = 0; k < count; ++k) sums[k] += weights[row] * data_.basis[k][row];
      sums[count] += weights[row] * residual;
    }
    const Size sides = static_cast<Size>(far[0][0] > 0) + static_cast<Size>(far[1][0] > 0);
    CheckProblem problem{DoubleFrame(count, kept.size() + sides), gather(weights, kept),
                         gather(residuals, kept), gather(jitter_, kept)};
    for (Size i = 0; i < kept.size(); ++i) {
      problem.jittered[i] += problem.residuals[i];
      for (Size k = 0; k < count; ++k) problem.basis[k][i] = data_.basis[k][kept[i]];
    }
    for (const double* sums : {far[0], far[1]}) {
      if (!(sums[0] > 0)) continue;
      for (Size k = 0; k < count; ++k) problem.basis[k][problem.weights.size()] = sums[k] / sums[0];
      problem.weights.push_back(sums[0]);
      problem.residuals.push_back(sums[count] / sums[0]);
      problem.jittered.push_back(problem.residuals.back());
    }
    return problem;
  }

  Regression data_;
  double level_;
  double centre_ = 0;
  Vector jitter_;
  Vector steadiness_;
};

}  // namespace

std::unique_ptr<Fitter> quantileFitter(Regression regression, double level) {
  if (regression.basis.columns == 1) {
    return std::make_unique<SortedQuantile>(std::move(regression.outcome), level);
  }
  return std::make_unique<QuantileRegression>(std::move(regression), level);
}

}  // namespace bnnw::internal
