#include "studies/survival/horizon_tables.hpp"

#include <algorithm>

#include "data/text.hpp"
#include "results/ratios.hpp"
#include "results/tables.hpp"

namespace bnnw::internal {
namespace {

/// The restricted mean's estimates, without all that is large.
Estimates bareCopy(const Estimates& restricted) {
  Estimates bare = restricted;
  bare.companions = decltype(bare.companions)();
  bare.draws = Matrix();
  bare.weights = Vector();
  bare.residuals = Vector();
  return bare;
}

std::vector<const Estimates*> eachOf(const std::vector<Estimates>& all) {
  std::vector<const Estimates*> each;
  each.reserve(all.size());
  for (const Estimates& own : all) each.push_back(&own);
  return each;
}

void addRatios(const std::vector<Estimates>& all, Size horizons, Result& result) {
  const Dataset& data = all[0].focus.data();
  const auto add = [&](RatioMeasure measure, const EstimandKey& key, const Series& values) {
    const Statistic& base = values[data.referenceIndex()];
    for (Size at = 0; at < values.size() && base.estimate > 0; ++at) {
      if (at == data.referenceIndex()) continue;
      const Interval found = ratioInterval(measure, values[at], base, data.settings.confidence);
      result.ratios.push_back({measure, data.reported[at], data.reference, found.estimate,
                               found.lower, found.upper, key.outcome, key.estimand, key.at});
    }
  };
  for (const Estimates& own : all) add(RatioMeasure::Ratio, own.key, own.responses);
  // Events for each unit of time at risk (Uno and Horiguchi).
  for (Size k = 0; k < horizons; ++k) {
    const bool competes = all.size() > 2 * horizons;
    const Estimates& share = all[competes ? 2 * horizons + k : k];
    Series rates;
    for (Size at = 0; at < share.responses.size(); ++at) {
      rates.push_back(functionOf(
          {&share.responses[at], &all[horizons + k].responses[at]}, [&](VectorView both) {
            return (competes ? both[0] : 1 - both[0]) / std::max(both[1], 1e-100);
          }));
    }
    add(RatioMeasure::RateRatio, share.key, rates);
  }
}

/// A draw whose curve ends above the quantile counts as that end, and a limit that it decides is
/// left open.
void addQuantile(const CurveReading& reading, double share, Estimates own, Result& result) {
  const Dataset& data = own.focus.data();
  const double end = reading.times.ends.back();
  const double tail = (1 - data.settings.confidence) / 2;
  own.key.estimand = Estimand::Quantile;
  own.key.at = share;
  std::vector<bool> isReached;
  std::vector<bool> isBounded;
  for (Size at = 0; at < own.responses.size(); ++at) {
    const Statistic time = quantileOf(reading.curves.survival[at], reading.times, share);
    const auto beyond = std::count(time.draws.begin(), time.draws.end(), HUGE_VAL);
    isReached.push_back(time.estimate <= end);
    isBounded.push_back(static_cast<double>(beyond) <=
                        tail * static_cast<double>(time.draws.size()));
    own.responses[at] = changed(time, [&](double value) { return std::min(value, end); });
  }
  const auto open = [](Effect& row, bool below, bool above) {
    if (below) row.lower = row.bandLower = std::nullopt;
    if (above) row.upper = row.bandUpper = std::nullopt;
    if (below || above) row.stdError = row.pValue = std::nullopt;
  };
  std::vector<Line> lines = responseLines({&own});
  for (Size at = 0; at < lines.size(); ++at) {
    if (!isReached[at]) continue;
    open(lines[at].row, false, !isBounded[at]);
    result.responses.push_back(lines[at].row);
    result.draws.push_back(std::move(lines[at].statistic.draws));
  }
  const Size reference = data.referenceIndex();
  lines = effectLines({&own});
  for (Size k = 0; k < lines.size() && isReached[reference]; ++k) {
    const Size at = k < reference ? k : k + 1;
    open(lines[k].row, !isBounded[reference], !isBounded[at]);
    if (isReached[at]) result.effects.push_back(lines[k].row);
  }
  const auto missed = std::find(isReached.begin(), isReached.end(), false);
  if (missed == isReached.end()) return;
  const double treatment = data.reported[static_cast<Size>(missed - isReached.begin())];
  const auto arm = data.treatment.findArm(treatment);
  result.warnings.push_back(
      {"short-follow-up",
       text("The curve ", arm ? data.treatment.arms[*arm].place() : text("at dose ", treatment),
            " does not fall to ", rounded(1 - share), " by ", inQuotes(data.outcome.name), " = ",
            end, ", where it ends, so the ", share,
            " quantile is not given there. Ask for a lower one, or read the restricted mean."),
       own.key});
}

}  // namespace

std::vector<Estimates> atHorizons(const CurveReading& reading) {
  const auto& [restricted, curves, times, horizons] = reading;
  const Estimates bare = bareCopy(restricted);
  std::vector<Estimates> all;
  for (const Estimand kind : {Estimand::Survival, Estimand::RestrictedMean, Estimand::Incidence}) {
    if (kind == Estimand::Incidence && curves.incidence.empty()) break;
    for (Size k = 0; k < horizons.size(); ++k) {
      Estimates& own = all.emplace_back(bare);
      own.key.estimand = kind;
      own.key.at = horizons[k];
      const auto point = static_cast<Size>(
          std::find(times.ends.begin(), times.ends.end(), horizons[k]) - times.ends.begin());
      for (Size at = 0; at < own.responses.size(); ++at) {
        if (kind != Estimand::RestrictedMean) {
          own.responses[at] =
              (kind == Estimand::Survival ? curves.survival : curves.incidence)[at][point];
          continue;
        }
        const Size earlier = restricted.companions.size() + 1 - horizons.size() + k;
        own.responses[at] = changed(
            k + 1 < horizons.size() ? restricted.companions[earlier][at] : bare.responses[at],
            [&](double area) { return std::clamp(area, 0.0, *own.key.at); });
      }
    }
  }
  all[0].weights = restricted.weights;
  return all;
}

void addHorizonTables(const CurveReading& reading, const Vector& quantiles, Result& result) {
  const std::vector<Estimates> all = atHorizons(reading);
  result.responses.clear();
  result.draws.clear();
  result.effects.clear();
  result.ratios.clear();
  for (Line& line : responseLines(eachOf(all))) {
    result.responses.push_back(line.row);
    result.draws.push_back(std::move(line.statistic.draws));
  }
  for (const Line& line : effectLines(eachOf(all))) result.effects.push_back(line.row);
  addRatios(all, reading.horizons.size(), result);
  for (const double share : quantiles) addQuantile(reading, share, all.back(), result);
}

}  // namespace bnnw::internal
