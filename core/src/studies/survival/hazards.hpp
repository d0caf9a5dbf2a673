#pragma once

#include "studies/survival/follow_up.hpp"

namespace bnnw::internal {

/// Follow-up in steps, each of which holds the events since the one before. With a step for every
/// time of an event nothing is rounded. Within a step, events come before censoring.
struct Timeline {
  /// `ends` ascend from 0. A row that outlasts them is censored in the last.
  Timeline(const Dataset& data, const FollowUp& followUp, Vector ends);

  [[nodiscard]] Size steps() const { return times.size(); }

  Vector times;
  /// The mean time of each step's events.
  Vector centres;
  /// By row: the last step in which it could have had an event, and how it left.
  Rows lastStep;
  std::vector<Ending> endings;
};

/// The chance of one ending in a step, for a row that is at risk of it: its arm's baseline in that
/// step, times its own relative risk in that step's period. The baseline is Breslow's, and the
/// relative risks are learned out of fold.
class Hazard {
 public:
  /// Without `usesCovariates`, only a dose sets the rows of an arm apart.
  Hazard(const Dataset& data, const Timeline& timeline, Ending ending, bool usesCovariates);

  [[nodiscard]] bool variesByRow() const { return relative_.columns > 0; }
  /// Writes the row's hazard in every step. It may exceed 1.
  void write(Size row, Vector& hazards) const;

  /// Arms by steps: the hazard of an arm as a whole, as Kaplan and Meier have it.
  Matrix marginal;

 private:
  /// How many steps the row was at risk for.
  [[nodiscard]] Size reachOf(Size row) const;
  [[nodiscard]] bool ends(Size row) const;
  [[nodiscard]] Matrix breslow() const;
  void learn(bool usesCovariates);

  const Dataset& data_;
  const Timeline& timeline_;
  Ending ending_;
  /// The first step of each period, and then the number of steps.
  std::vector<Size> periods_;
  /// Periods by rows. Empty if it is 1 throughout.
  Frame relative_;
  Matrix baseline_;
};

}  // namespace bnnw::internal
