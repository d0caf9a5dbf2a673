#include "results/robustness.hpp"

#include <algorithm>
#include <cmath>

#include "checks/sensitivity/omitted.hpp"
#include "results/ratios.hpp"
#include "results/shape.hpp"

namespace bnnw::internal {
namespace {

struct KeyedEffect {
  EffectKey key;
  Statistic statistic;
};

/// In the order of `BiasMoments::rieszSquares`.
std::vector<KeyedEffect> effectsOf(const Estimates& mean) {
  const Dataset& data = mean.focus.data();
  std::vector<KeyedEffect> effects;
  for (Size at = 0; at < data.reported.size(); ++at) {
    if (at != data.referenceIndex())
      effects.push_back({{data.reported[at], data.reference, data.outcome.name}, mean.effect(at)});
  }
  if (data.treatment.hasCurve())
    effects.push_back({{.outcome = data.outcome.name}, averageSlopeOf(mean)});
  return effects;
}

/// By how much `larger` exceeds `smaller`, as a share of it that `sensitivity` can take.
double riseOf(double larger, double smaller) {
  return smaller > 0 ? std::clamp(larger / smaller - 1, 0.0, 0.99) : 0;
}

}  // namespace

void addRobustness(const Estimates& mean, const List<BiasMoments>& repeats, Result& result) {
  if (repeats[0]->rieszSquares.empty()) return;
  const Focus& focus = mean.focus;
  const double confidence = result.settings.confidence;
  double variance = 0;
  for (const auto& repeat : repeats)
    variance += repeat->residualVariance / static_cast<double>(repeats.size());
  const std::vector<Ratio> ratios =
      focus.data().outcome.isBinary ? ratiosOf(mean) : std::vector<Ratio>();
  const std::vector<KeyedEffect> effects = effectsOf(mean);
  Sensitivity& sensitivity = result.sensitivity;
  for (Size k = 0; k < effects.size(); ++k) {
    const auto& [key, statistic] = effects[k];
    const BiasScale scale{key,
                          statistic.estimate,
                          intervalOf(statistic, confidence).stdError,
                          std::sqrt(variance),
                          repeats[0]->residualError,
                          std::sqrt(repeats[0]->rieszSquares[k])};
    // Risk ratios come before odds ratios.
    const auto ratio = std::find_if(ratios.begin(), ratios.end(), [&](const Ratio& each) {
      return each.treatment == scale.treatment;
    });
    const Robustness row =
        robustnessOf(scale, ratio == ratios.end() ? nullptr : &*ratio, confidence);
    if (focus.isSubgroup()) {
      sensitivity.subgroupScales.push_back({focus.subgroup(), scale});
      sensitivity.subgroups.push_back({focus.subgroup(), row});
    } else {
      sensitivity.scales.push_back(scale);
      sensitivity.robustness.push_back(row);
    }
  }
  if (!focus.isSubgroup()) sensitivity.strongest = repeats[0]->strongest;
}

void addBenchmarks(const Estimates& mean, const BiasMoments& full, const List<ShortFit>& fits,
                   Result& result) {
  const Dataset& data = mean.focus.data();
  const auto effectsUnder = [&](const Vector& coefficients) {
    const List<PointFit> fit{std::make_shared<PointFit>(PointFit{.coefficients = coefficients})};
    return effectsOf(Estimates(mean.focus, mean.model.curve(), fit));
  };
  if (fits.empty() || full.rieszSquares.empty()) return;
  const std::vector<KeyedEffect> with = effectsUnder(mean.repeats[0]);
  for (Size index = 0; index < fits.size(); ++index) {
    const ShortFit& fit = *fits[index];
    if (fit.moments.rieszSquares.empty()) continue;
    const std::vector<KeyedEffect> without = effectsUnder(fit.coefficients);
    // Along a dose, the average slope speaks for the curve.
    for (Size k = data.treatment.hasCurve() ? with.size() - 1 : 0; k < with.size(); ++k) {
      result.sensitivity.benchmarks.push_back(
          {with[k].key, data.settings.benchmarks[index],
           riseOf(fit.moments.residualVariance, full.residualVariance),
           riseOf(full.rieszSquares[k], fit.moments.rieszSquares[k]),
           without[k].statistic.estimate - with[k].statistic.estimate});
    }
  }
}

}  // namespace bnnw::internal
