#pragma once

#include <functional>

#include "inference/intervals.hpp"
#include "learn/nuisances.hpp"
#include "studies/targeting/request.hpp"

namespace bnnw::internal {

/// Each row's doubly robust score for the effect of each level but the reference.
struct EffectScores {
  EffectScores(const TargetingRequest& asked, const Nuisances& learned,
               const std::vector<float>& weights);

  /// Functionals of totals over groups of rows, in the sample and in each draw. A group's totals
  /// are those of the population, and then of each level's effect. Rows of group `groups` are left
  /// out.
  [[nodiscard]] std::vector<Statistic> statistics(
      const Rows& groupOf, Size groups, const std::function<Vector(const Matrix&)>& ofTotals) const;

  const TargetingRequest& request;
  const Nuisances& nuisances;
  /// Each row's share of it.
  Vector population;
  /// For each level: the scores, on the outcome's scale and times that share.
  std::vector<Vector> effects;
};

inline Gain gainOf(const Interval& interval) {
  return {interval.estimate, interval.stdError, interval.lower, interval.upper};
}

}  // namespace bnnw::internal
