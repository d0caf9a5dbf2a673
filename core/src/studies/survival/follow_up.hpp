#pragma once

#include "data/dataset.hpp"

namespace bnnw::internal {

/// As the values of `Sample::status`.
enum class Ending : std::uint8_t { Censored, Event, Competing };

/// How long each row was followed, and how that ended.
class FollowUp {
 public:
  /// The outcome of `data` is the time. Throws `Error` for a time or a status that cannot be used.
  FollowUp(const Dataset& data, const std::vector<int>& status);

  /// Those that were asked for, ascending, or else one that every arm supports. Throws `Error` for
  /// one that an arm cannot speak of.
  [[nodiscard]] Vector horizons(const Vector& asked) const;
  /// The last time at which every arm still follows this share of its rows, and at least ten.
  [[nodiscard]] double supportedUntil(double share) const;
  /// `marks`, and up to the last of those the times of events: all of them, or else about `most`.
  [[nodiscard]] Vector timesAmong(Vector marks, Size most) const;
  /// For each of `times`, ascending, the arm's people who were followed at least so long.
  [[nodiscard]] std::vector<int> atRisk(Size arm, VectorView times) const;
  /// Counts those at risk at round times up to `end`.
  [[nodiscard]] std::vector<ArmFollowUp> describe(double end) const;
  /// Of arms with few events by the first horizon, or few rows left at the last.
  [[nodiscard]] std::vector<Warning> warnings(VectorView horizons) const;

  std::vector<Ending> endings;
  /// Of events of any kind, ascending and with their ties.
  Vector eventTimes;
  bool hasCompeting = false;

 private:
  [[nodiscard]] double timeOf(Size row) const { return data_.outcome.values[row]; }
  /// Whether those who were followed longest all had an event, so that no one is left to follow.
  [[nodiscard]] bool runsOut(Size arm) const;
  [[nodiscard]] double defaultHorizon() const;

  const Dataset& data_;
  /// Each arm's rows, from the shortest follow-up to the longest.
  std::vector<Rows> ordered_;
};

/// The largest time such as 15, 200 or 2,500 that is no later.
double roundTime(double time);

}  // namespace bnnw::internal
