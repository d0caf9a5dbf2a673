#pragma once

#include "results/summary.hpp"

namespace bnnw::internal {

/// A statistic for each time, or for each treatment.
using Series = std::vector<Statistic>;

/// The times at which curves are estimated.
struct CurveTimes {
  /// Ascending from 0.
  Vector ends;
  /// The first event since the time before, or else the time itself.
  Vector starts;
};

/// The curves of one domain, for each reported treatment. The estimate and every draw are monotone,
/// and within 0 and 1.
struct Curves {
  /// The first `times` companions of each mean are the points. `ofEvent` is null without competing
  /// events.
  Curves(const Estimates& ofAny, const Estimates* ofEvent, Size times);

  std::vector<Series> survival;
  /// Empty without competing events.
  std::vector<Series> incidence;
};

/// The first time by which this share has had an event, or infinity if the curve never says.
Statistic quantileOf(const Series& survival, const CurveTimes& times, double share);

/// The rows of `curves`, with their intervals and one band.
std::vector<CurvePoint> curvePoints(const std::vector<Series>& curves, const Vector& times,
                                    const Dataset& data, const Diagnostics& diagnostics);

/// `change` of the estimate and of each draw.
Statistic changed(const Statistic& statistic, const std::function<double(double)>& change);

}  // namespace bnnw::internal
