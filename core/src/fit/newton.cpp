// Expectiles, logit and probit: smooth convex losses, minimised by damped Newton steps.
#include <algorithm>
#include <cmath>

#include "fit/fitter.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// A row's loss, with its derivatives in the linear predictor.
struct RowLoss {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

struct ExpectileLoss {
  static constexpr bool canSeparate = false;
  double level = 0.5;

  RowLoss operator()(double outcome, double predictor) const {
    const double residual = outcome - predictor;
    const double side = residual > 0 ? level : 1 - level;
    return {side * residual * residual / 2, -side * residual, side};
  }
};

struct LogitLoss {
  static constexpr bool canSeparate = true;

  RowLoss operator()(double outcome, double predictor) const {
    const double sign = 2 * outcome - 1;
    const double margin = sign * predictor;
    const double odds = std::exp(-std::abs(margin));
    const double miss = (margin > 0 ? odds : 1) / (1 + odds);
    return {std::log(1 + odds) - std::min(margin, 0.0), -sign * miss, odds / square(1 + odds)};
  }
};

struct ProbitLoss {
  static constexpr bool canSeparate = true;

  RowLoss operator()(double outcome, double predictor) const {
    const double sign = 2 * outcome - 1;
    const double margin = sign * predictor;
    // Beyond this the probability underflows, and its asymptote takes over.
    if (margin < -35) return {square(margin) / 2 + std::log(-2.5066283 * margin), sign * margin, 1};
    const double chance = normalProbability(margin);
    const double ratio = normalDensity(margin) / chance;
    return {-std::log(chance), -sign * ratio, ratio * (ratio + margin)};
  }
};

template <typename Loss>
class NewtonFitter : public Fitter {
 public:
  NewtonFitter(Regression regression, Loss loss) : data_(std::move(regression)), loss_(loss) {
    if constexpr (Loss::canSeparate) {
      if (data_.basis.columns > 1) byDose_ = ascendingOrder({data_.basis[1], data_.basis.rows});
    }
  }

  [[nodiscard]] Fit fit(const Vector& weights, VectorView start) const override {
    const Size count = data_.basis.columns;
    Fit fit{Vector(start.begin(), start.end()), Loss::canSeparate && isSeparated(weights)};
    fit.coefficients.resize(count);
    Rows active;
    active.reserve(data_.basis.rows);
    for (std::uint32_t i = 0; i < data_.basis.rows; ++i) {
      if (weights[i] > 0) active.push_back(i);
    }
    Expansion current = expand(active, weights, fit.coefficients);
    for (int iteration = 0; iteration < (fit.separated ? 12 : 100); ++iteration) {
      const Vector step = multiply(invertPositive(current.hessian), current.gradient);
      const double promised = dot(step.data(), current.gradient);
      if (!std::isfinite(promised)) break;
      // Convergence is quadratic, so a step this small may be taken unchecked, as the last.
      const bool last = promised <= 1e-10 * current.value;
      if (!descend(active, weights, step, fit.coefficients, last ? nullptr : &current)) break;
    }
    return fit;
  }

  [[nodiscard]] std::optional<FitSlopes> slopes(const Vector& weights,
                                                const Vector& coefficients) const override {
    Vector residuals(data_.basis.stride());
    for (Size k = 0; k < coefficients.size(); ++k)
      addMultiple(residuals.data(), coefficients[k], data_.basis[k], residuals.size());
    for (Size i = 0; i < data_.basis.rows; ++i)
      residuals[i] = -loss_(data_.outcome[i], residuals[i]).slope;
    return FitSlopes(
        invertPositive(expand(allRows(data_.basis.rows), weights, coefficients).hessian),
        residuals);
  }

 private:
  struct Expansion {
    double value = 0;
    Vector gradient;
    Matrix hessian;
  };

  /// Returns whether to go on.
  bool descend(const Rows& active, const Vector& weights, const Vector& step, Vector& coefficients,
               Expansion* current) const {
    double length = 1;
    for (int halving = 0; halving < 40; ++halving, length /= 2) {
      Vector trial = coefficients;
      for (Size k = 0; k < trial.size(); ++k) trial[k] -= length * step[k];
      if (current != nullptr) {
        Expansion next = expand(active, weights, trial);
        if (!(next.value < current->value)) continue;
        *current = std::move(next);
      }
      coefficients = trial;
      return current != nullptr;
    }
    return false;
  }

  [[nodiscard]] Expansion expand(const Rows& active, const Vector& weights,
                                 const Vector& coefficients) const {
    const Size count = coefficients.size();
    Expansion sums{0, Vector(count), Matrix(count, count)};
    Vector row(count);
    for (const auto i : active) {
      for (Size k = 0; k < count; ++k) row[k] = data_.basis[k][i];
      const RowLoss loss = loss_(data_.outcome[i], dot(row.data(), coefficients));
      sums.value += weights[i] * loss.value;
      for (Size k = 0; k < count; ++k) {
        sums.gradient[k] += weights[i] * loss.slope * row[k];
        const double scaled = weights[i] * loss.curvature * row[k];
        for (Size j = 0; j <= k; ++j) sums.hessian[k][j] += scaled * row[j];
      }
    }
    // A prior whose standard deviation, 2, is beyond any real bend in log odds.
    constexpr double precision = 0.25;
    for (Size k = count - data_.shrunk; Loss::canSeparate && k < count; ++k) {
      sums.value += precision * square(coefficients[k]) / 2;
      sums.gradient[k] += precision * coefficients[k];
      sums.hessian[k][k] += precision;
    }
    return sums;
  }

  /// A polynomial of degree d can change sign d times, so it separates the outcomes exactly when
  /// they need no more roots than that. A dose with both outcomes must be a root.
  [[nodiscard]] bool isSeparated(const Vector& weights) const {
    const Size degree = data_.basis.columns - data_.shrunk - 1;
    Size roots = 0;
    // The sign that the polynomial has after the roots so far: 1 or 2 as below, or 0 if free.
    unsigned sign = 0;
    for (Size at = 0; at < byDose_.size() && roots <= degree;) {
      const double dose = data_.basis[1][byDose_[at]];
      unsigned seen = 0;
      for (; at < byDose_.size() && data_.basis[1][byDose_[at]] == dose; ++at) {
        if (weights[byDose_[at]] > 0) seen |= data_.outcome[byDose_[at]] > 0 ? 2U : 1U;
      }
      if (seen == 3) {
        ++roots;
        if (sign != 0) sign ^= 3U;
      } else if (seen != 0) {
        if (sign != 0 && sign != seen) ++roots;
        sign = seen;
      }
    }
    return degree > 0 && roots <= degree;
  }

  Regression data_;
  Loss loss_;
  Rows byDose_;
};

}  // namespace

std::unique_ptr<Fitter> expectileFitter(Regression regression, double level) {
  return std::make_unique<NewtonFitter<ExpectileLoss>>(std::move(regression), ExpectileLoss{level});
}

std::unique_ptr<Fitter> probabilityFitter(Regression regression, Link link) {
  if (link == Link::Probit) {
    return std::make_unique<NewtonFitter<ProbitLoss>>(std::move(regression), ProbitLoss{});
  }
  return std::make_unique<NewtonFitter<LogitLoss>>(std::move(regression), LogitLoss{});
}

}  // namespace bnnw::internal
