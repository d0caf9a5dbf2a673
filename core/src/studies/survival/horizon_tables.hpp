#pragma once

#include "studies/survival/curves.hpp"

namespace bnnw::internal {

/// What is read off the curves of one domain.
struct CurveReading {
  /// Its companions are the curve's points, and then the restricted means at earlier horizons.
  const Estimates& restricted;
  const Curves& curves;
  const CurveTimes& times;
  const Vector& horizons;
};

/// Survival, the restricted mean and the incidence at each horizon, as estimands of their own.
std::vector<Estimates> atHorizons(const CurveReading& reading);

/// Fills in the responses, effects, draws and ratios, at the horizons and for `quantiles`.
void addHorizonTables(const CurveReading& reading, const Vector& quantiles, Result& result);

}  // namespace bnnw::internal
