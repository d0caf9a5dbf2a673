#pragma once

#include "learn/propensity.hpp"

namespace bnnw::internal {

/// Names of E[Y | t, x] on the learners' scale, and of the same from the smooth start alone.
constexpr const char* meanTable = "mean";
constexpr const char* smoothMeanTable = "smooth mean";

FoldTables learnMean(const Dataset& data, const Split& split, Random& random);
/// The chance that a row has an outcome, at each slot.
FoldTables learnObservation(const Dataset& data, const Split& split, Random& random);

/// The cross-fitted functions of one outcome on some rows. All that follows reads these.
struct Nuisances {
  /// A row's chance of having an outcome under the treatment of a slot.
  [[nodiscard]] double observedChance(Size slot, Size row) const {
    return observation.columns == 0 ? 1 : observation[slot][row];
  }

  const Folds& folds;
  Target target;
  const Propensity& propensity;
  /// Slots by rows. Empty if every row has an outcome.
  Frame observation;
  /// Stabilised, and raised for the rows without an outcome. They hold no sampling weights.
  std::vector<float> weights;
  /// Empty for a method that does not learn the outcome.
  OutOfFold mean;
};

/// `weights` are for the treatment alone. `observation` is from `learnObservation`, or empty.
Nuisances joinNuisances(const Dataset& data, const Folds& folds, const Propensity& propensity,
                        std::vector<float> weights, const OutOfFold& observation, OutOfFold mean);

/// Each row's doubly robust score for one level, h m + w (y - m) / p: its mean under the sampling
/// weights is the level's response.
struct DoublyRobustScores {
  /// `learned` has a prediction m for each row of the sample.
  DoublyRobustScores(const Dataset& data, const Target& target, const std::vector<float>& weights,
                     Size level, Vector learned);

  /// `values` go with the level's rows. Each score is times the row's share of the sampling
  /// weights.
  [[nodiscard]] Vector of(const Vector& values) const;

  const Arm& arm;
  Vector predictions;
  /// Each row's share of the population.
  Vector population;
  /// For each of the level's rows, its weight over the level's total sampling weight.
  Vector shares;
};

}  // namespace bnnw::internal
