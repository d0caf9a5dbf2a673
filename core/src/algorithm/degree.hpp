#pragma once

#include "algorithm/knots.hpp"

namespace bnnw::internal {

/// The mean's curve at one degree.
struct DegreeTrial {
  bool separated = false;
  double deviance = 0;
  /// The squared z-score of the highest power.
  double wald = 0;
};

/// Degrees from 1 to this are tried; 0 when there is nothing to choose.
Size degreesToTry(const Dataset& data);

DegreeTrial tryDegree(const Focus& focus, Part part, const Nuisances& nuisances,
                      const BalancedWeights& weights);

/// The degree that was given, or the one with the least BIC among those that have a finite fit.
///
/// Weighted rows have no true likelihood, and calibration removes noise that the deviance still
/// holds. So each power's fall in deviance is replaced by its Wald statistic from a small
/// bootstrap. A plain unadjusted fit keeps the classical BIC.
CurveChoice chooseCurve(const Focus& focus, const List<List<DegreeTrial>>& trials,
                        const List<KnotCount>& knots);

}  // namespace bnnw::internal
