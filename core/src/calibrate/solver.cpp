#include "calibrate/solver.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// A problem that has a solution needs far fewer.
constexpr int maxIterations = 80;
/// A quasi-Newton step that leaves more of the gradient than this calls for the true curvature.
constexpr double slowProgress = 0.6;
/// After a step that leaves less than this, the next does about as well.
constexpr double sureProgress = 0.3;
/// In log weights. A longer step overflows before it helps.
constexpr double longestStep = 8;

double length(const Vector& vector) { return std::sqrt(dot(vector.data(), vector)); }

/// Minimises mean(mass * exp(dual' z)) - dual' totals + ridge * |dual beyond the first|^2 / 2.
class DualSolver {
 public:
  DualSolver(const CalibrationProblem& problem, double ridge, float* weights)
      : problem_(problem), count_(problem.functions.functions), ridge_(ridge), weights_(weights) {}

  /// Returns whether it converged. Quasi-Newton steps from the start's curvature are far cheaper
  /// than Newton steps, so the curvature is computed afresh only when they make slow progress.
  ///
  /// `factors` are those of the tilt's dual, if they are known. The problem is then a draw's, and
  /// its last step goes unchecked when the steps before show that it will arrive.
  bool solve(Tilt& tilt, const float* factors) {
    Point current = evaluate<true>(tilt.dual, factors);
    bool stale = !tilt.inverseCurvature.values.empty();
    if (!stale) tilt.inverseCurvature = inverseCurvature();
    double progress = 1;
    for (int iteration = 0; iteration < maxIterations; ++iteration) {
      // The dual cannot fall below minus the entropy of any weights that meet the totals.
      if (length(current.gradient) <= problem_.tolerance || current.value < lowest()) break;
      const double before = length(current.gradient);
      if (factors != nullptr && progress < sureProgress &&
          progress * before <= problem_.tolerance) {
        addMultiple(current.dual, -1, multiply(tilt.inverseCurvature, current.gradient));
        tilt.dual = evaluate<false>(std::move(current.dual)).dual;
        return true;
      }
      const bool moved = descend(current, tilt.inverseCurvature);
      if (!moved) current = evaluate<true>(current.dual);
      if (!moved && !stale) break;
      progress = moved ? length(current.gradient) / before : 1;
      stale = progress < slowProgress;
      if (!stale) tilt.inverseCurvature = inverseCurvature();
    }
    tilt.dual = current.dual;
    tilt.totalMass = totalMass_;
    tilt.residual = 0;
    for (Size k = 0; k < count_; ++k) {
      const double gap = current.gradient[k] - (k > 0 ? ridge_ * current.dual[k] : 0);
      tilt.residual = std::max(tilt.residual, std::abs(gap));
    }
    // Single precision can stop the search a little short of its aim.
    return length(current.gradient) <= std::max(problem_.tolerance, 1e-4);
  }

  /// At the weights last written.
  [[nodiscard]] Matrix inverseCurvature() const {
    Matrix curvature = problem_.functions.gram(weights_);
    for (double& entry : curvature.values) entry /= totalMass_;
    for (Size k = 0; k < count_; ++k) {
      curvature[k][k] += 1e-6 * curvature[k][k] + 1e-9 + (k > 0 ? ridge_ : 0);
    }
    return invertPositive(curvature);
  }

 private:
  struct Point {
    Vector dual;
    double value = 0;
    Vector gradient;
  };

  [[nodiscard]] double lowest() const { return ridge_ > 0 ? -1e30 : -10; }

  bool descend(Point& current, Matrix& inverse) {
    Vector step = multiply(inverse, current.gradient);
    double scale = std::min(1.0, longestStep / length(step));
    for (int halving = 0; halving < 20; ++halving, scale /= 2) {
      Vector dual = current.dual;
      for (Size k = 0; k < count_; ++k) dual[k] -= scale * step[k];
      Point next = evaluate<true>(std::move(dual));
      // Near the solution rounding hides the fall in value, and the gradient must tell.
      const bool flatter = length(next.gradient) < length(current.gradient);
      if (!(next.value < current.value + (flatter ? 1e-6 : -1e-6))) continue;
      for (double& each : step) each *= -scale;
      updateInverse(inverse, step, current.gradient, next.gradient);
      current = std::move(next);
      return true;
    }
    return false;
  }

  /// The formula of Broyden, Fletcher, Goldfarb and Shanno.
  void updateInverse(Matrix& inverse, const Vector& step, const Vector& from, Vector change) const {
    for (Size k = 0; k < count_; ++k) change[k] -= from[k];
    const double bend = dot(step.data(), change);
    if (!(bend > 1e-14)) return;
    const Vector mapped = multiply(inverse, change);
    const double factor = 1 + dot(mapped.data(), change) / bend;
    addOuterProduct(inverse, factor / bend, step, step);
    addOuterProduct(inverse, -1 / bend, step, mapped);
    addOuterProduct(inverse, -1 / bend, mapped, step);
  }

  /// Writes the weights of the piece that starts at `first`, and returns the sums of mass and
  /// weight.
  Double2 tiltPiece(const Frame& columns, const std::vector<float>& dual, const float* known,
                    Size first) {
    const Size stride = columns.stride();
    const float* functions = columns.values.data();
    const float* factors = known == nullptr ? nullptr : known + first;
    const float* mass = problem_.mass + first;
    float* weights = weights_ + first;
    const Size count = dual.size();
    Float4 massSum{};
    Float4 weightSum{};
    for (Size at = 0; at < stride; at += 8) {
      Float4 low{};
      Float4 high{};
      if (factors != nullptr) {
        low = load(factors + at);
        high = load(factors + at + 4);
      } else {
        const float* column = functions + at;
        for (Size k = 0; k < count; ++k, column += stride) {
          low += dual[k] * load(column);
          high += dual[k] * load(column + 4);
        }
        low = exponential(low);
        high = exponential(high);
      }
      const Float4 massLow = load(mass + at);
      const Float4 massHigh = load(mass + at + 4);
      store(weights + at, massLow * low);
      store(weights + at + 4, massHigh * high);
      massSum += massLow + massHigh;
      weightSum += massLow * low + massHigh * high;
    }
    return Double2{total(massSum), total(weightSum)};
  }

  /// One pass over the rows, in pieces that stay in the cache. Also writes the weights.
  template <bool WithGradient>
  Point evaluate(Vector dual, const float* factors = nullptr) {
    const std::vector<float> rounded(dual.begin(), dual.end());
    Point point{std::move(dual), 0, Vector(count_)};
    totalMass_ = 0;
    Size first = 0;
    for (const Piece& piece : problem_.functions.pieces) {
      const Double2 sums =
          piece.isMixed() && factors == nullptr
              ? tiltPiece(piece.columns, piece.factorsFor(point.dual), nullptr, first)
              : tiltPiece(piece.columns, rounded, factors, first);
      totalMass_ += sums[0];
      point.value += sums[1];
      if constexpr (WithGradient) piece.addSums(weights_ + first, point.gradient);
      first += rowsInPiece;
    }
    point.value = (point.value - dot(point.dual.data(), problem_.totals)) / totalMass_;
    for (Size k = 0; k < count_; ++k) {
      const double pull = k > 0 ? ridge_ * point.dual[k] : 0;
      point.gradient[k] = (point.gradient[k] - problem_.totals[k]) / totalMass_ + pull;
      point.value += pull * point.dual[k] / 2;
    }
    return point;
  }

  const CalibrationProblem& problem_;
  Size count_;
  double ridge_;
  float* weights_;
  double totalMass_ = 0;
};

}  // namespace

Tilt calibrate(const CalibrationProblem& problem, const Tilt* start, float* weights) {
  const Tilt cold{Vector(problem.functions.functions), {}};
  const auto attempt = [&](const Tilt& from, double ridge) {
    DualSolver solver(problem, ridge, weights);
    Tilt tilt{from.dual, from.inverseCurvature};
    tilt.feasible =
        solver.solve(tilt, from.factors.empty() ? nullptr : from.factors.data()) && ridge == 0;
    if (start != nullptr) return tilt;
    tilt.inverseCurvature = solver.inverseCurvature();
    tilt.factors.resize(padded(problem.functions.rows));
    for (Size i = 0; i < tilt.factors.size(); ++i)
      tilt.factors[i] = problem.mass[i] > 0 ? weights[i] / problem.mass[i] : 0;
    return tilt;
  };
  if (start != nullptr && !start->feasible) return attempt(*start, relaxation);
  Tilt exact = attempt(start != nullptr ? *start : cold, 0);
  return exact.feasible ? exact : attempt(cold, relaxation);
}

}  // namespace bnnw::internal
