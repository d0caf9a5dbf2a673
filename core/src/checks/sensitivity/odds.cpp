#include "checks/sensitivity/odds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "inference/multipliers.hpp"

namespace bnnw::internal {
namespace {

/// A band needs enough rows for a quantile of its own.
constexpr Size minInBand = 60;
constexpr Size maxScoreBands = 40;

/// The weight of a row above the quantile rises by `up` times its unseen part, and that of a row
/// below falls by `down` times it.
struct OddsTilt {
  explicit OddsTilt(double odds) : up(odds - 1), down(1 - 1 / odds), level(odds / (1 + odds)) {}

  [[nodiscard]] double loss(double miss) const { return miss > 0 ? up * miss : -down * miss; }

  double up;
  double down;
  double level;
};

/// One arm's rows in the order of their outcomes.
class ArmBounds {
 public:
  ArmBounds(const Dataset& data, const Target& target, const Propensity& propensity,
            const Frame& mean, const std::vector<float>& weights, Size arm)
      : data_(data) {
    const Rows& own = data.treatment.arms[arm].rows;
    rows_ = gather(own, ascendingOrder(gather(data.outcome.values, own)));
    for (const auto row : rows_) {
      outcomes_.push_back(data.outcome.values[row]);
      predictions_.push_back(data.outcome.scaling.centre +
                             data.outcome.scaling.spread * mean[arm][row]);
      weights_.push_back(weights[row] / data.sampling.masses[row]);
      unseen_.push_back(target.unseenShare(arm, propensity.of(row)));
    }
    bands_.resize(std::clamp<Size>(rows_.size() / minInBand, 1, maxScoreBands));
    halfOf_.resize(rows_.size());
    // Equal predictions are ordered by row, not by outcome, or the bands would tell the outcomes
    // apart.
    const Rows byRow = ascendingOrder(Vector(rows_.begin(), rows_.end()));
    const Rows order = gather(byRow, ascendingOrder(gather(predictions_, byRow)));
    for (Size k = 0; k < order.size(); ++k) {
      const Size band = k * bands_.size() / order.size();
      bands_[band].push_back(order[k]);
      halfOf_[order[k]] = static_cast<std::uint32_t>(2 * band + k % 2);
    }
  }

  /// Each row's weight under one set of multipliers, summing to 1.
  [[nodiscard]] Vector sharesUnder(const float* masses) const {
    Vector shares(rows_.size());
    for (Size i = 0; i < shares.size(); ++i) shares[i] = weights_[i] * masses[rows_[i]];
    const double total = sum(shares);
    for (double& share : shares) share /= total;
    return shares;
  }

  /// Each row's part in how far the mean can move, down for a `sign` of -1 and up for 1.
  [[nodiscard]] Vector meanLosses(const OddsTilt& tilt, double sign) const {
    const Vector shares = sharesUnder(data_.sampling.masses.data());
    Vector losses(rows_.size());
    for (const Rows& band : bands_) {
      double least = INFINITY;
      // The quantile follows the prediction, or, as for an outcome of few values, it does not.
      for (const double slope : {1.0, 0.0}) {
        Vector misses;
        Vector masses;
        for (const auto i : band) {
          misses.push_back(sign * (outcomes_[i] - slope * predictions_[i]));
          masses.push_back(shares[i] * unseen_[i]);
        }
        double left = tilt.level * sum(masses);
        double quantile = 0;
        for (const auto k : ascendingOrder(misses)) {
          quantile = misses[k];
          if ((left -= masses[k]) <= 0) break;
        }
        for (double& miss : misses) miss = tilt.loss(miss - quantile);
        if (!(dot(masses.data(), misses) < least)) continue;
        least = dot(masses.data(), misses);
        for (Size k = 0; k < band.size(); ++k) losses[band[k]] = unseen_[band[k]] * misses[k];
      }
    }
    return losses;
  }

  /// The weight at or below each row: at its least, as it is, and at its most.
  [[nodiscard]] std::array<Vector, 3> distributions(const OddsTilt& tilt,
                                                    const Vector& shares) const {
    std::vector<Double2> halves(2 * bands_.size());
    for (Size i = 0; i < shares.size(); ++i) halves[halfOf_[i]][1] += shares[i] * unseen_[i];
    // A half's weight below and above gives two limits on how far it can move the share down, and
    // two for up. The other half says which is tighter, or noise would narrow the bounds.
    const auto reachOf = [&](Double2 own, Double2 other) {
      return Double2{
          tilt.down * other[0] < tilt.up * other[1] ? tilt.down * own[0] : tilt.up * own[1],
          tilt.up * other[0] < tilt.down * other[1] ? tilt.up * own[0] : tilt.down * own[1]};
    };
    std::array<Vector, 3> curves{shares, shares, shares};
    Double2 reach{};
    double below = 0;
    for (Size i = 0; i < shares.size(); ++i) {
      Double2& own = halves[halfOf_[i]];
      const Double2 other = halves[halfOf_[i] ^ 1U];
      reach -= reachOf(own, other) + reachOf(other, own);
      own += shares[i] * unseen_[i] * Double2{1, -1};
      reach += reachOf(own, other) + reachOf(other, own);
      below += shares[i];
      curves[0][i] = std::max(below - std::max(reach[0], 0.0), 0.0);
      curves[1][i] = below;
      curves[2][i] = std::min(below + std::max(reach[1], 0.0), 1.0);
    }
    return curves;
  }

  [[nodiscard]] Double2 shiftsOf(const EstimandKey& key,
                                 const std::array<Vector, 3>& curves) const {
    if (key.estimand == Estimand::Distribution) {
      const auto count = static_cast<Size>(
          std::upper_bound(outcomes_.begin(), outcomes_.end(), *key.at) - outcomes_.begin());
      if (count == 0) return Double2{};
      return Double2{curves[1][count - 1] - curves[0][count - 1],
                     curves[2][count - 1] - curves[1][count - 1]};
    }
    const auto quantileOf = [&](const Vector& curve) {
      return outcomes_[static_cast<Size>(
          std::find_if(curve.begin(), curve.end() - 1,
                       [&](double below) { return below >= *key.at; }) -
          curve.begin())];
    };
    return Double2{quantileOf(curves[1]) - quantileOf(curves[2]),
                   quantileOf(curves[0]) - quantileOf(curves[1])};
  }

 private:
  const Dataset& data_;
  Rows rows_;
  Vector outcomes_;
  Vector predictions_;
  /// Without the sampling weights.
  Vector weights_;
  Vector unseen_;
  std::vector<Rows> bands_;
  /// Each band has two halves.
  Rows halfOf_;
};

}  // namespace

Vector oddsGrid(const Dataset& data) {
  Vector grid = data.settings.oddsBounds;
  if (grid.empty()) return grid;
  grid.insert(grid.end(), {1, 1.1, 1.25, 1.5, 2, 2.7, 3.7, 5, 7, 10, 15, 25, 50});
  grid = sorted(grid);
  grid.erase(std::unique(grid.begin(), grid.end()), grid.end());
  return grid;
}

bool hasOddsBounds(const EstimandKey& key) {
  return key.estimand == Estimand::Mean || key.estimand == Estimand::Quantile ||
         key.estimand == Estimand::Distribution;
}

Size shiftDraws(const Dataset& data) {
  // They only scale a standard error that all the draws gave.
  return std::min(static_cast<Size>(data.settings.bootstrap),
                  std::clamp<Size>(2'000'000 / data.rows(), 31, 199));
}

OddsShifts findShifts(const std::vector<EstimandKey>& estimands, const Dataset& data,
                      const Target& target, const Propensity& propensity, const Frame& mean,
                      const std::vector<float>& weights, Size first, Size count) {
  const Vector grid = oddsGrid(data);
  const Size arms = data.treatment.arms.size();
  const bool needsCurves = estimands.size() > 1;
  OddsShifts shifts{Vector(count * grid.size() * estimands.size() * arms * 2)};
  for (Size arm = 0; arm < arms; ++arm) {
    const ArmBounds bounds(data, target, propensity, mean, weights, arm);
    std::vector<std::array<Vector, 2>> losses;
    for (const double odds : grid)
      losses.push_back(
          {bounds.meanLosses(OddsTilt(odds), -1), bounds.meanLosses(OddsTilt(odds), 1)});
    for (Size pass = 0; pass < count; ++pass) {
      const Frame masses =
          first + pass == 0 ? sampleMasses(data) : drawMasses(data, first + pass - 1, 1);
      const Vector shares = bounds.sharesUnder(masses[0]);
      for (Size k = 0; k < grid.size(); ++k) {
        const std::array<Vector, 3> curves =
            needsCurves ? bounds.distributions(OddsTilt(grid[k]), shares) : std::array<Vector, 3>{};
        for (Size index = 0; index < estimands.size(); ++index) {
          if (!hasOddsBounds(estimands[index])) continue;
          const Double2 both = index == 0 ? Double2{dot(shares.data(), losses[k][0]),
                                                    dot(shares.data(), losses[k][1])}
                                          : bounds.shiftsOf(estimands[index], curves);
          store(&shifts.values[2 * (((pass * grid.size() + k) * estimands.size() + index) * arms +
                                    arm)],
                both);
        }
      }
    }
  }
  return shifts;
}

}  // namespace bnnw::internal
