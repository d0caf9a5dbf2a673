#include "studies/survival/correction.hpp"

#include <algorithm>

#include "studies/survival/hazards.hpp"

// With hazard h of an event, and G the chance of being still uncensored, a row's corrected
// 1[T > t] falls in each step by
//
//     (had an event) / G + h (its value so far - (was at risk) / G).
//
// This is Rubin and van der Laan's integral, a step at a time. Without covariates its mean over an
// arm is Kaplan and Meier's product exactly.

namespace bnnw::internal {
namespace {

/// A smaller chance of being free of events stays as it is, so that it can still be divided by.
constexpr double leastSurvival = 1e-9;

/// The share that is free of events, the share that had the event itself, and the areas under both.
struct Occupancy {
  double survival = 1;
  double incidence = 0;
  double restricted = 0;
  double timeLost = 0;

  void wait(double span) {
    restricted += survival * span;
    timeLost += incidence * span;
  }

  /// The events were `since` ago.
  void lose(double toEvent, double toAny, double since) {
    survival -= toAny;
    incidence += toEvent;
    restricted -= toAny * since;
    timeLost += toEvent * since;
  }
};

/// What follows from one row's hazards, at the end of each step.
class Course {
 public:
  Course(const Dataset& data, const Timeline& timeline, bool usesCovariates)
      : data_(data),
        timeline_(timeline),
        event_(data, timeline, Ending::Event, usesCovariates),
        competing_(data, timeline, Ending::Competing, usesCovariates),
        censoring_(data, timeline, Ending::Censored, usesCovariates),
        ofEvent_(timeline.steps()),
        ofCompeting_(timeline.steps()),
        ofCensoring_(timeline.steps()),
        steps_(timeline.steps()) {}

  [[nodiscard]] bool variesByRow() const {
    return event_.variesByRow() || competing_.variesByRow() || censoring_.variesByRow();
  }

  /// Takes the hazards of the arm as a whole.
  void followArm(Size arm) {
    ofEvent_.assign(event_.marginal[arm], event_.marginal[arm + 1]);
    ofCompeting_.assign(competing_.marginal[arm], competing_.marginal[arm + 1]);
    ofCensoring_.assign(censoring_.marginal[arm], censoring_.marginal[arm + 1]);
    armFollowed_.assign(steps_.size(), 0);
    walk();
    for (Size step = 0; step < steps_.size(); ++step) armFollowed_[step] = steps_[step].followed;
    const auto rows = static_cast<double>(data_.treatment.arms[arm].rows.size());
    leastShare_ = 1 / std::max(10.0, std::sqrt(rows) / 2);
  }

  /// For a row of that arm.
  void followRow(Size row) {
    event_.write(row, ofEvent_);
    competing_.write(row, ofCompeting_);
    censoring_.write(row, ofCensoring_);
    walk();
  }

  [[nodiscard]] const Occupancy& expected(Size step) const { return steps_[step].expected; }
  /// For such a row, the estimate leans on the hazards of events.
  [[nodiscard]] bool isSeldomFollowed(Size step) const {
    return steps_[step].followed < std::min(0.1, armFollowed_[step] / 5);
  }

  [[nodiscard]] Occupancy corrected(Size row, Size step) const {
    const Size last = timeline_.lastStep[row];
    if (step < last) return steps_[step].survivor;
    Occupancy own = steps_[last].survivor;
    if (const Ending ending = timeline_.endings[row]; ending != Ending::Censored) {
      const double weight = steps_[last].weight;
      own.lose(ending == Ending::Event ? weight : 0, weight,
               timeline_.times[last] - timeline_.centres[last]);
    }
    // What is left of it when it leaves goes on as its hazards say.
    const Occupancy& from = expected(last);
    const Occupancy& to = expected(step);
    const double scale = from.survival > 0 ? own.survival / from.survival : 0;
    const double span = timeline_.times[step] - timeline_.times[last];
    return {scale * to.survival, own.incidence + scale * (to.incidence - from.incidence),
            own.restricted + scale * (to.restricted - from.restricted),
            own.timeLost + own.incidence * span +
                scale * (to.timeLost - from.timeLost - from.incidence * span)};
  }

 private:
  struct Moment {
    Occupancy expected;
    /// The corrected outcomes of a row that is still at risk.
    Occupancy survivor;
    /// G before the step, and its inverse within bounds.
    double followed = 1;
    double weight = 1;
  };

  void walk() {
    Moment now;
    for (Size step = 0; step < steps_.size(); ++step) {
      const double time = timeline_.times[step];
      const double span = step == 0 ? 0 : time - timeline_.times[step - 1];
      const double since = time - timeline_.centres[step];
      const double both = ofEvent_[step] + ofCompeting_[step];
      const double any = now.expected.survival < leastSurvival ? 0 : std::min(both, 1.0);
      const double own = any == both ? ofEvent_[step] : any * ofEvent_[step] / both;
      now.weight = 1 / std::max(now.followed, leastShare_ * armFollowed_[step] + 1e-30);
      const double gap = now.survivor.survival - now.weight;
      now.survivor.wait(span);
      now.survivor.lose(own * gap, any * gap, since);
      now.expected.wait(span);
      now.expected.lose(own * now.expected.survival, any * now.expected.survival, since);
      if (now.expected.survival < 1e-3 * leastSurvival) now.expected.survival = 0;
      steps_[step] = now;
      now.followed *= std::max(0.0, 1 - ofCensoring_[step]);
    }
  }

  const Dataset& data_;
  const Timeline& timeline_;
  const Hazard event_;
  const Hazard competing_;
  const Hazard censoring_;
  Vector ofEvent_;
  Vector ofCompeting_;
  Vector ofCensoring_;
  /// G for the arm as a whole. No row's counts as less than a share of it, which falls with the
  /// rows.
  Vector armFollowed_;
  double leastShare_ = 0;
  std::vector<Moment> steps_;
};

}  // namespace

Corrected correctForCensoring(const Dataset& data, const FollowUp& followUp, const Vector& times,
                              const Vector& horizons, bool usesCovariates) {
  // Each row with hazards of its own walks through every step. Rows without share one walk.
  constexpr Size maxWalked = 10'000'000;
  constexpr Size minSteps = 200;
  const std::vector<Arm>& arms = data.treatment.arms;
  const Size walks = usesCovariates || data.treatment.hasCurve() ? data.rows() : 4 * arms.size();
  const Timeline timeline(data, followUp,
                          followUp.timesAmong(times, std::max(minSteps, maxWalked / walks)));
  const auto stepsAt = [&](const Vector& wanted) {
    Rows steps;
    for (std::uint32_t step = 0; steps.size() < wanted.size(); ++step) {
      if (timeline.times[step] == wanted[steps.size()]) steps.push_back(step);
    }
    return steps;
  };
  const Rows curveSteps = stepsAt(times);
  const Rows horizonSteps = stepsAt(horizons);

  const Vector blank(data.rows(), NAN);
  const bool competes = followUp.hasCompeting;
  Corrected all{std::vector(times.size(), blank),
                std::vector(competes ? times.size() : 0, blank),
                std::vector(horizons.size(), blank),
                competes ? blank : Vector(),
                Matrix(arms.size(), times.size()),
                Matrix(arms.size(), times.size()),
                Vector(times.size())};
  Course course(data, timeline, usesCovariates);
  for (Size arm = 0; arm < arms.size(); ++arm) {
    course.followArm(arm);
    for (Size k = 0; k < times.size(); ++k) {
      all.plainSurvival[arm][k] = course.expected(curveSteps[k]).survival;
      all.plainIncidence[arm][k] = course.expected(curveSteps[k]).incidence;
    }
    Vector free(times.size(), 1e-9);
    Vector unfollowed(times.size());
    for (const auto row : arms[arm].rows) {
      if (course.variesByRow()) course.followRow(row);
      for (Size k = 0; k < times.size(); ++k) {
        const Occupancy own = course.corrected(row, curveSteps[k]);
        all.survival[k][row] = own.survival;
        if (competes) all.incidence[k][row] = own.incidence;
        const double mass = data.sampling.masses[row] * course.expected(curveSteps[k]).survival;
        free[k] += mass;
        if (course.isSeldomFollowed(curveSteps[k])) unfollowed[k] += mass;
      }
      for (Size k = 0; k < horizons.size(); ++k)
        all.restricted[k][row] = course.corrected(row, horizonSteps[k]).restricted;
      if (competes) all.timeLost[row] = course.corrected(row, horizonSteps.back()).timeLost;
    }
    for (Size k = 0; k < times.size(); ++k)
      all.unfollowedShare[k] = std::max(all.unfollowedShare[k], unfollowed[k] / free[k]);
  }
  return all;
}

}  // namespace bnnw::internal
