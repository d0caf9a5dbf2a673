#pragma once

#include <vector>

#include "data/target.hpp"
#include "estimator/estimand/model.hpp"
#include "learn/nuisances.hpp"

namespace bnnw::internal {

/// The odds factors at which bounds are found: those asked for, and a grid on which to find where
/// an interval first holds zero. They ascend, and are none unless some were asked for.
Vector oddsGrid(const Dataset& data);

/// Whether the marginal sensitivity model bounds this estimand.
bool hasOddsBounds(const EstimandKey& key);

/// How far a hidden confounder can move each response down and up.
struct OddsShifts {
  /// For the sample and then for each of the first few draws; within that by odds factor, estimand
  /// and arm; and last down, then up.
  Vector values;
};

/// How many of the draws move the shifts too.
Size shiftDraws(const Dataset& data);

/// Tan's marginal sensitivity model, in the dual form of Dorn and Guo: a response can move by a
/// weighted check loss about the outcome's conditional quantile. Any guess at that quantile gives a
/// valid bound, and a good guess a sharp one. Here it is found within bands of the learned mean.
///
/// `first` and `count` name passes: 0 is the sample, and the rest are draws.
OddsShifts findShifts(const std::vector<EstimandKey>& estimands, const Dataset& data,
                      const Target& target, const Propensity& propensity, const Frame& mean,
                      const std::vector<float>& weights, Size first, Size count);

}  // namespace bnnw::internal
