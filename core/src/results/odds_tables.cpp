#include "results/odds_tables.hpp"

#include <algorithm>
#include <cmath>

#include "checks/sensitivity/omitted.hpp"

namespace bnnw::internal {
namespace {

/// Bounds on one effect, from how far it can move down and up in the sample and in the first draws.
Bounds boundsOn(const Effect& effect, const Statistic& statistic, const std::vector<Double2>& moves,
                double confidence) {
  Bounds bounds{effect.estimate - moves[0][0], effect.estimate + moves[0][1]};
  if (!effect.stdError) return bounds;
  const VectorView draws = VectorView(statistic.draws).first(moves.size() - 1);
  const double plain = standardDeviation(draws);
  const auto growthAt = [&](int side) {
    Vector moved(draws.begin(), draws.end());
    for (Size draw = 0; draw < moved.size(); ++draw)
      moved[draw] += (2 * side - 1) * moves[draw + 1][side];
    return plain > 0 ? standardDeviation(moved) / plain : 1;
  };
  // At a factor of 1 the limits are the effect's own.
  const double width = *effect.stdError > 0
                           ? (bounds.upperBound - bounds.lowerBound) /
                                 (*effect.stdError * std::max({growthAt(0), growthAt(1), 1.0}))
                           : 0;
  const double part = limitMultiple(width, confidence) / limitMultiple(0, confidence);
  bounds.lower =
      bounds.lowerBound - part * growthAt(0) * std::max(effect.estimate - *effect.lower, 0.0);
  bounds.upper =
      bounds.upperBound + part * growthAt(1) * std::max(*effect.upper - effect.estimate, 0.0);
  return bounds;
}

/// Where a margin that starts on the grid's first factor falls to zero.
std::optional<double> firstZero(const Vector& grid, const Vector& margins) {
  if (margins[0] <= 0) return 1;
  for (Size k = 1; k < grid.size(); ++k) {
    if (margins[k] > 0) continue;
    return grid[k - 1] *
           std::pow(grid[k] / grid[k - 1], margins[k - 1] / (margins[k - 1] - margins[k]));
  }
  return {};
}

void addRows(const Effect& effect, const Vector& grid, std::vector<Bounds> bounds,
             bool isProbability, Result& result) {
  Vector margins;
  Vector limitMargins;
  for (Size k = 0; k < grid.size(); ++k) {
    Bounds& own = bounds[k];
    // A stronger confounder allows all that a weaker one does.
    if (k > 0 && own.lower) {
      own.lower = std::min(*own.lower, *bounds[k - 1].lower);
      own.upper = std::max(*own.upper, *bounds[k - 1].upper);
    }
    if (isProbability) {
      own = {std::max(own.lowerBound, -1.0), std::min(own.upperBound, 1.0),
             own.lower ? std::max(*own.lower, -1.0) : own.lower,
             own.upper ? std::min(*own.upper, 1.0) : own.upper};
    }
    margins.push_back(effect.estimate > 0 ? own.lowerBound : -own.upperBound);
    if (own.lower) limitMargins.push_back(effect.estimate > 0 ? *own.lower : -*own.upper);
    const Vector& asked = result.settings.oddsBounds;
    if (std::find(asked.begin(), asked.end(), grid[k]) != asked.end())
      result.sensitivity.bounds.push_back(
          {effect, own, effect.treatment, effect.reference, grid[k]});
  }
  result.sensitivity.tippingPoints.push_back(
      {effect, effect.treatment, effect.reference, firstZero(grid, margins),
       limitMargins.empty() ? std::nullopt : firstZero(grid, limitMargins)});
}

}  // namespace

void addOddsBounds(const std::vector<Estimates>& all, const List<OddsShifts>& shifts,
                   Result& result) {
  if (shifts.empty()) return;
  const Dataset& data = all[0].focus.data();
  const Vector grid = oddsGrid(data);
  const Size arms = data.reported.size();
  const Size reference = data.referenceIndex();
  Vector values;
  for (const auto& part : shifts)
    values.insert(values.end(), part->values.begin(), part->values.end());
  const Effect* effect = result.effects.data();
  for (Size index = 0; index < all.size(); ++index) {
    for (Size arm = 0; arm < arms; ++arm) {
      if (arm == reference) continue;
      const Effect& own = *effect++;
      if (!hasOddsBounds(own)) continue;
      const Statistic statistic = all[index].effect(arm);
      std::vector<Bounds> bounds;
      for (Size k = 0; k < grid.size(); ++k) {
        std::vector<Double2> moves;
        for (Size pass = 0; pass <= shiftDraws(data); ++pass) {
          const double* byArm = &values[2 * ((pass * grid.size() + k) * all.size() + index) * arms];
          moves.push_back(Double2{byArm[2 * arm] + byArm[2 * reference + 1],
                                  byArm[2 * arm + 1] + byArm[2 * reference]});
        }
        bounds.push_back(boundsOn(own, statistic, moves, data.settings.confidence));
      }
      addRows(own, grid, std::move(bounds), all[index].focus.estimand().isProbability(), result);
    }
  }
}

}  // namespace bnnw::internal
