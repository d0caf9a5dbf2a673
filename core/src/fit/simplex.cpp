#include "fit/simplex.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// Walks downhill along the edges of the check loss, as in Barrodale and Roberts's method. Each
/// move frees one of the rows that the curve passes through, and goes on until the slope turns.
class Simplex {
 public:
  Simplex(const CheckProblem& problem, double level)
      : basis_(problem.basis),
        residuals_(problem.jittered),
        weights_(problem.weights),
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
    for (const Size row : anchors_) {
      if (row != unanchored) rates_[row] = 0;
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
    // The turn is usually near, so only crossings within some reach are put in order. The reach is
    // found from the slope that the nearest ones gave before.
    double reach = 2 * rise * distancePerRise_;
    for (int attempt = 0;; ++attempt, reach *= 4) {
      if (attempt == 4 || !(reach > 0)) reach = INFINITY;
      Size count = 0;
      for (Size i = 0; i < basis_.rows; ++i) {
        const double towards = residuals_[i] < 0 ? -rates_[i] : rates_[i];
        crossings_[count].second = i;
        count += static_cast<Size>(towards > 1e-10) &
                 static_cast<Size>(std::abs(residuals_[i]) <= reach * towards);
      }
      double within = 0;
      for (Size k = 0; k < count; ++k) {
        const Size row = crossings_[k].second;
        crossings_[k].first = residuals_[row] / rates_[row];
        within += weights_[row] * std::abs(rates_[row]);
      }
      if (within >= rise) return turnAmong(count, rise);
      if (std::isinf(reach)) return {0, unanchored};
    }
  }

  /// Among the first `count` crossings, which together raise the slope enough.
  std::pair<double, Size> turnAmong(Size count, double rise) {
    const auto first = crossings_.begin();
    const auto last = first + static_cast<std::ptrdiff_t>(count);
    double risen = 0;
    for (auto sortedTo = first; sortedTo != last;) {
      const auto next = sortedTo + std::min(last - sortedTo, 24 + 3 * (sortedTo - first));
      if (next != last) std::nth_element(sortedTo, next, last);
      std::sort(sortedTo, next);
      for (; sortedTo != next; ++sortedTo) {
        risen += weights_[sortedTo->second] * std::abs(rates_[sortedTo->second]);
        if (risen < rise && sortedTo + 1 != last) continue;
        const double ratio = sortedTo->first / rise;
        distancePerRise_ = distancePerRise_ > 0 ? (distancePerRise_ + ratio) / 2 : ratio;
        return *sortedTo;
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

  const DoubleFrame& basis_;
  Vector residuals_;
  const Vector& weights_;
  double level_;
  std::vector<Size> anchors_;
  Matrix edges_;
  Vector rates_;
  Vector move_;
  std::vector<std::pair<double, Size>> crossings_;
  double distancePerRise_ = 0;
};

}  // namespace

Vector minimiseCheckLoss(const CheckProblem& problem, double level) {
  return Simplex(problem, level).solve(problem.residuals);
}

}  // namespace bnnw::internal
