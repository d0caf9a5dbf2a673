#pragma once

#include "studies/survival/follow_up.hpp"

namespace bnnw::internal {

/// Outcomes corrected for censoring (Rubin and van der Laan), each with a value for every row.
/// Given treatment and covariates, each has the mean that it would have without censoring, if
/// either the hazards of the events or that of censoring were learned well.
struct Corrected {
  /// For each time: 1[T > time], and with competing events 1[T <= time, by the event itself].
  std::vector<Vector> survival;
  std::vector<Vector> incidence;
  /// For each horizon, min(T, horizon).
  std::vector<Vector> restricted;
  /// With competing events: the time before the last horizon that the event itself took away.
  Vector timeLost;

  /// Arms by times: the Kaplan-Meier and Aalen-Johansen estimates.
  Matrix plainSurvival;
  Matrix plainIncidence;
  /// For each time, in the arm where it is largest: of those who would then be free of events, the
  /// share that had next to no chance of being followed so long.
  Vector unfollowedShare;
};

/// `times` ascend from 0, and include `horizons`.
Corrected correctForCensoring(const Dataset& data, const FollowUp& followUp, const Vector& times,
                              const Vector& horizons, bool usesCovariates);

}  // namespace bnnw::internal
