#include "results/ratios.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {
namespace {

/// Stands for infinity among the draws, where it can still be interpolated.
constexpr double unbounded = 1e200;

double ratioOf(RatioMeasure measure, double own, double reference) {
  if (measure == RatioMeasure::OddsRatio)
    return ratioOf(RatioMeasure::Ratio, own * (1 - reference), reference * (1 - own));
  if (reference > 0) return std::clamp(own / reference, 0.0, unbounded);
  return own > 0 ? unbounded : 1;
}

}  // namespace

Interval ratioInterval(RatioMeasure measure, const Statistic& own, const Statistic& base,
                       double confidence) {
  const auto compare = [&](VectorView both) { return ratioOf(measure, both[0], both[1]); };
  Interval interval = intervalOf(functionOf({&own, &base}, compare), confidence);
  // Without an event in an arm every draw agrees, and the draws know no upper limit.
  if (interval.upper > unbounded * 1e-20 || own.estimate == 0) interval.upper.reset();
  if (interval.lower > unbounded * 1e-20) interval.lower.reset();
  return interval;
}

std::vector<Ratio> ratiosOf(const Estimates& mean) {
  const Dataset& data = mean.focus.data();
  const Statistic& base = mean.responses[data.referenceIndex()];
  std::vector<Ratio> ratios;
  if (data.outcome.lowest < 0 || !(base.estimate > 0)) return ratios;
  for (const RatioMeasure measure : {RatioMeasure::Ratio, RatioMeasure::OddsRatio}) {
    for (Size at = 0; at < data.reported.size(); ++at) {
      const Statistic& own = mean.responses[at];
      const bool hasOdds = data.outcome.isBinary && own.estimate < 1 && base.estimate < 1;
      if (at == data.referenceIndex() || own.estimate < 0 ||
          (measure == RatioMeasure::OddsRatio && !hasOdds))
        continue;
      const Interval interval = ratioInterval(measure, own, base, data.settings.confidence);
      ratios.push_back({measure, data.reported[at], data.reference, interval.estimate,
                        interval.lower, interval.upper, data.outcome.name});
    }
  }
  return ratios;
}

}  // namespace bnnw::internal
