#include "studies/survival/curves.hpp"

#include <algorithm>
#include <numbers>

namespace bnnw::internal {
namespace {

/// Sorts the points, as `rearrange` does quantiles.
Series monotoneCurve(const Estimates& mean, Size at, Size times, bool falls) {
  Series curve;
  for (Size k = 0; k < times; ++k) curve.push_back(mean.companions[k][at]);
  Vector values(times);
  for (Size draw = 0; draw <= curve[0].draws.size(); ++draw) {
    const auto valueOf = [&](Size k) -> double& {
      return draw == 0 ? curve[k].estimate : curve[k].draws[draw - 1];
    };
    for (Size k = 0; k < times; ++k)
      values[k] = std::clamp(valueOf(falls ? times - 1 - k : k), 0.0, 1.0);
    if (!std::is_sorted(values.begin(), values.end())) values = sorted(values);
    for (Size k = 0; k < times; ++k) valueOf(falls ? times - 1 - k : k) = values[k];
  }
  return curve;
}

double effectiveRowsAt(double treatment, const Diagnostics& diagnostics) {
  for (const Group& group : diagnostics.groups) {
    if (group.treatment == treatment) return group.effectiveRows;
  }
  for (const DoseSupport& dose : diagnostics.support) {
    if (dose.treatment == treatment) return dose.effectiveRows;
  }
  return diagnostics.groups.back().effectiveRows;
}

/// A band in standard errors would have no width before the first event. So the share is taken as
/// a binomial one, of as many trials as its error implies, and given limits on the arcsine scale
/// that are close to Clopper and Pearson's.
std::pair<double, double> bandAround(double share, double error, double rows, double multiple) {
  constexpr double minEvents = 10;
  double trials = error > 1e-9 ? share * (1 - share) / square(error) : rows;
  // So few events say little of their own variance.
  if (std::min(share, 1 - share) * rows < minEvents) trials = std::min(trials, rows);
  trials = std::max(trials, 1.0);
  const auto limit = [&](double count, double side) {
    const double angle =
        std::asin(std::sqrt(count / (trials + 1))) + side * multiple / (2 * std::sqrt(trials));
    return square(std::sin(std::clamp(angle, 0.0, std::numbers::pi / 2)));
  };
  return {limit(share * trials, -1), limit(share * trials + 1, 1)};
}

}  // namespace

Statistic changed(const Statistic& statistic, const std::function<double(double)>& change) {
  return functionOf({&statistic}, [&](VectorView value) { return change(value[0]); });
}

Curves::Curves(const Estimates& ofAny, const Estimates* ofEvent, Size times) {
  for (Size at = 0; at < ofAny.responses.size(); ++at) {
    survival.push_back(monotoneCurve(ofAny, at, times, true));
    if (ofEvent == nullptr) continue;
    incidence.push_back(monotoneCurve(*ofEvent, at, times, false));
    for (Size k = 0; k < times; ++k) {
      incidence[at][k] = functionOf({&incidence[at][k], &survival[at][k]},
                                    [](VectorView both) { return std::min(both[0], 1 - both[1]); });
    }
  }
}

Statistic quantileOf(const Series& survival, const CurveTimes& times, double share) {
  Statistics points;
  for (const Statistic& point : survival) points.push_back(&point);
  return functionOf(points, [&](VectorView curve) {
    for (Size k = 0; k < curve.size(); ++k) {
      if (curve[k] > 1 - share + 1e-12) continue;
      // A step that stands for several events falls evenly from the first to the last.
      const double before = k == 0 ? 1 : curve[k - 1];
      const double part = std::min(1.0, (before - (1 - share)) / (before - curve[k]));
      return times.starts[k] + part * (times.ends[k] - times.starts[k]);
    }
    return HUGE_VAL;
  });
}

std::vector<CurvePoint> curvePoints(const std::vector<Series>& curves, const Vector& times,
                                    const Dataset& data, const Diagnostics& diagnostics) {
  Statistics family;
  for (const Series& curve : curves) {
    for (const Statistic& point : curve) family.push_back(&point);
  }
  if (family.empty()) return {};
  const double confidence = data.settings.confidence;
  const double multiple = family[0]->draws.empty() ? 0 : simultaneousMultiple(family, confidence);
  std::vector<CurvePoint> points;
  for (Size at = 0; at < curves.size(); ++at) {
    const double rows = effectiveRowsAt(data.reported[at], diagnostics);
    for (Size k = 0; k < times.size(); ++k) {
      const auto [estimate, error, lower, upper] = intervalOf(curves[at][k], confidence);
      points.push_back({data.reported[at], times[k], estimate, error, lower, upper});
      if (!error || !lower || !upper) continue;
      const auto [low, high] = bandAround(estimate, *error, rows, multiple);
      points.back().bandLower = std::min(low, *lower);
      points.back().bandUpper = std::max(high, *upper);
    }
  }
  return points;
}

}  // namespace bnnw::internal
