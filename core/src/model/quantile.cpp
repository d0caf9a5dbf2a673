#include <algorithm>
#include <cmath>
#include <functional>

#include "data/random.hpp"
#include "model/fitter.hpp"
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

/// Walks downhill along the edges of the check loss, as in Barrodale and Roberts's method. Each
/// move frees one of the rows that the curve passes through, and goes on until the slope turns.
class Simplex {
 public:
  Simplex(DoublePanel basis, Vector residuals, Vector weights, double level)
      : basis_(std::move(basis)),
        residuals_(std::move(residuals)),
        weights_(std::move(weights)),
        level_(level),
        anchors_(basis_.columns, unanchored),
        edges_(basis_.columns, basis_.columns),
        rates_(basis_.stride()),
        move_(basis_.columns) {
    for (Size k = 0; k < basis_.columns; ++k) edges_[k][k] = 1;
  }

  /// The change in the coefficients to the minimum, where the curve fits `exact` at its anchors.
  Vector solve(const Vector& exact) {
    const double tolerance = 1e-11 * sum(weights_);
    for (Size pivots = 0; pivots < 200 + basis_.rows; ++pivots) {
      const Edge edge = steepestEdge();
      if (edge.slope > -tolerance || !follow(edge)) break;
    }
    Vector move = move_;
    for (Size k = 0; k < anchors_.size(); ++k) {
      if (anchors_[k] == unanchored) continue;
      double miss = exact[anchors_[k]];
      for (Size j = 0; j < move.size(); ++j) miss -= basis_[j][anchors_[k]] * move_[j];
      for (Size j = 0; j < move.size(); ++j) move[j] += miss * edges_[k][j];
    }
    return move;
  }

 private:
  static constexpr Size unanchored = ~Size{0};

  struct Edge {
    Size index = 0;
    double sign = 0;
    double slope = 0;
  };

  Edge steepestEdge() {
    for (Size i = 0; i < basis_.rows; ++i) {
      rates_[i] = weights_[i] * (static_cast<double>(residuals_[i] < 0) - level_);
    }
    for (const Size row : anchors_) {
      if (row != unanchored) rates_[row] = 0;
    }
    Vector gradient(basis_.columns);
    for (Size k = 0; k < gradient.size(); ++k) {
      gradient[k] = paddedDot(rates_.data(), basis_[k], basis_.stride());
    }
    Edge best;
    for (Size k = 0; k < anchors_.size(); ++k) {
      const double along = dot(edges_[k], gradient);
      const double own = anchors_[k] == unanchored ? 0 : weights_[anchors_[k]];
      if (along + own * (1 - level_) < best.slope) best = {k, 1, along + own * (1 - level_)};
      if (own * level_ - along < best.slope) best = {k, -1, own * level_ - along};
    }
    return best;
  }

  bool follow(const Edge& edge) {
    const double* direction = edges_[edge.index];
    for (Size at = 0; at < basis_.stride(); at += 2) {
      Double2 rate{};
      for (Size k = 0; k < basis_.columns; ++k) rate += direction[k] * load(basis_[k] + at);
      store(&rates_[at], edge.sign * rate);
    }
    for (Size k = 0; k < anchors_.size(); ++k) {
      if (anchors_[k] != unanchored) rates_[anchors_[k]] = 0;
    }
    const auto [distance, row] = turningPoint(-edge.slope);
    if (row == unanchored) return false;

    if (anchors_[edge.index] != unanchored) rates_[anchors_[edge.index]] = edge.sign;
    for (Size i = 0; i < basis_.rows; ++i) residuals_[i] -= distance * rates_[i];
    for (Size k = 0; k < move_.size(); ++k) move_[k] += distance * edge.sign * direction[k];
    residuals_[row] = 0;
    anchor(edge.index, row);
    return true;
  }

  /// The row at whose crossing the slope has risen by `rise`: a weighted selection.
  std::pair<double, Size> turningPoint(double rise) {
    crossings_.resize(basis_.rows + 1);
    Size count = 0;
    for (Size i = 0; i < basis_.rows; ++i) {
      crossings_[count] = {residuals_[i] / rates_[i], i};
      count += static_cast<Size>((residuals_[i] < 0 ? -rates_[i] : rates_[i]) > 1e-10);
    }
    const auto first = crossings_.begin();
    auto last = first + static_cast<std::ptrdiff_t>(count);
    // The turn is usually near, so only the nearest crossings are put in order.
    for (auto sortedTo = first; sortedTo != last;) {
      const auto next = sortedTo + std::min(last - sortedTo, 8 + 3 * (sortedTo - first));
      std::partial_sort(sortedTo, next, last);
      for (; sortedTo != next; ++sortedTo) {
        rise -= weights_[sortedTo->second] * std::abs(rates_[sortedTo->second]);
        if (rise <= 0) return *sortedTo;
      }
    }
    return {0, unanchored};
  }

  /// Keeps each edge a direction that lifts the curve by 1 at its own anchor, and at no other.
  void anchor(Size index, Size row) {
    const Size count = anchors_.size();
    Vector values(count);
    for (Size k = 0; k < count; ++k) values[k] = basis_[k][row];
    const Vector lifts = multiply(edges_, values);
    for (Size j = 0; j < count; ++j) edges_[index][j] /= lifts[index];
    for (Size k = 0; k < count; ++k) {
      for (Size j = 0; j < count && k != index; ++j) edges_[k][j] -= lifts[k] * edges_[index][j];
    }
    anchors_[index] = row;
  }

  DoublePanel basis_;
  Vector residuals_;
  Vector weights_;
  double level_;
  std::vector<Size> anchors_;
  Matrix edges_;
  Vector rates_;
  Vector move_;
  std::vector<std::pair<double, Size>> crossings_;
};

class QuantileRegression : public Fitter {
 public:
  QuantileRegression(Regression regression, double level)
      : data_(std::move(regression)), level_(level), jitter_(data_.outcome.size()) {
    // Tied outcomes put many rows on one vertex, where the walk could cycle. A trace of noise
    // picks the path, and the final curve goes through the true outcomes.
    const Scaling scaling = Scaling::of(data_.outcome);
    Random random(1);
    for (double& each : jitter_) each = 1e-9 * scaling.spread * (random.uniform() - 0.5);
  }

  [[nodiscard]] Fit fit(const Vector& weights, VectorView start) const override {
    const Size count = data_.basis.columns;
    Fit fit{Vector(start.begin(), start.end())};
    fit.coefficients.resize(count);
    if (start.empty()) fit.coefficients[0] = sortedQuantile(sorted(data_.outcome), level_);
    Rows active(jitter_.size() + 1);
    Size used = 0;
    for (std::uint32_t i = 0; i < jitter_.size(); ++i) {
      active[used] = i;
      used += static_cast<Size>(weights[i] > 0);
    }
    active.resize(used);

    DoublePanel basis(count, used);
    Vector residuals = gather(data_.outcome, active);
    for (Size k = 0; k < count; ++k) {
      for (Size i = 0; i < used; ++i) {
        basis[k][i] = data_.basis[k][active[i]];
        residuals[i] -= fit.coefficients[k] * basis[k][i];
      }
    }
    Vector jittered = residuals;
    for (Size i = 0; i < used; ++i) jittered[i] += jitter_[active[i]];
    const Vector move =
        Simplex(std::move(basis), std::move(jittered), gather(weights, active), level_)
            .solve(residuals);
    for (Size k = 0; k < count; ++k) fit.coefficients[k] += move[k];
    return fit;
  }

 private:
  Regression data_;
  double level_;
  Vector jitter_;
};

}  // namespace

std::unique_ptr<Fitter> quantileFitter(Regression regression, double level) {
  if (regression.basis.columns == 1) {
    return std::make_unique<SortedQuantile>(std::move(regression.outcome), level);
  }
  return std::make_unique<QuantileRegression>(std::move(regression), level);
}

}  // namespace bnnw::internal
