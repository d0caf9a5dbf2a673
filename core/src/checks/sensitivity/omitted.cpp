#include "checks/sensitivity/omitted.hpp"

#include <algorithm>
#include <cmath>

#include "data/text.hpp"
#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

/// Where a rising function crosses zero.
double rootBetween(double low, double high, const auto& function) {
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (function(middle) < 0 ? low : high) = middle;
  }
  return low;
}

/// The equal shares that allow a bias of this size.
double equalShares(double bias, const BiasScale& scale) {
  const double spread = scale.residualSpread * scale.rieszSpread;
  return bias > 0 ? 2 / (1 + std::hypot(1.0, 2 * spread / bias)) : 0;
}

double errorOfBound(const BiasScale& scale, double bias) {
  return std::hypot(*scale.stdError, bias * scale.residualError);
}

double eValueOf(double ratio) {
  const double above = std::min(std::max(ratio, 1 / ratio), rules::largestValue);
  return above + std::sqrt(above * (above - 1));
}

void checkShare(const char* name, double share) {
  if (share >= 0 && share < 1) return;
  refuse("invalid-option", "The ", name, " is ", share,
         ", and must be from 0 to below 1. Write 5% as 0.05.");
}

}  // namespace

double limitMultiple(double width, double confidence) {
  return rootBetween(-10, 10, [&](double multiple) {
    return normalProbability(multiple + width) - normalProbability(-multiple) - confidence;
  });
}

Robustness robustnessOf(const BiasScale& scale, const Ratio* riskRatio, double confidence) {
  const double size = std::abs(scale.estimate);
  Robustness row{scale, equalShares(size, scale)};
  if (scale.stdError) {
    const double multiple = normalQuantile(confidence);
    row.valueAtLimit = equalShares(
        rootBetween(
            0, size,
            [&](double bias) { return bias + multiple * errorOfBound(scale, bias) - size; }),
        scale);
  }
  if (riskRatio == nullptr || !(riskRatio->estimate > 0)) return row;
  row.eValue = eValueOf(riskRatio->estimate);
  const bool isAbove = riskRatio->estimate > 1;
  if (const std::optional<double> limit = isAbove ? riskRatio->lower : riskRatio->upper;
      limit && (isAbove || *limit > 0)) {
    row.eValueAtLimit = eValueOf(isAbove ? std::max(*limit, 1.0) : std::min(*limit, 1.0));
  }
  return row;
}

}  // namespace bnnw::internal

namespace bnnw {

EffectBounds sensitivity(const BiasScale& scale, const Confounding& confounding,
                         double confidence) {
  using namespace internal;
  const auto [outcomeShare, treatmentShare, correlation] = confounding;
  checkShare("outcomeShare", outcomeShare);
  checkShare("treatmentShare", treatmentShare);
  if (!(std::abs(correlation) <= 1))
    refuse("invalid-option", "The correlation is ", correlation, ", and must be from -1 to 1.");
  const double bias = std::abs(correlation) * scale.residualSpread * scale.rieszSpread *
                      std::sqrt(outcomeShare * treatmentShare / (1 - treatmentShare));
  EffectBounds row{scale, {scale.estimate - bias, scale.estimate + bias}};
  if (!scale.stdError) return row;
  const double error = errorOfBound(scale, bias);
  const double reach = error > 0 ? error * limitMultiple(2 * bias / error, confidence) : 0;
  row.lower = row.lowerBound - reach;
  row.upper = row.upperBound + reach;
  return row;
}

std::vector<EffectBounds> sensitivity(const Result& result, const Confounding& confounding) {
  if (result.sensitivity.scales.empty()) {
    internal::refuse("unsupported-method",
                     "Bounds need a method that learns the outcome. Use \"bnnw\", \"p-bnnw\", "
                     "\"aipw\" or \"ldml\".");
  }
  std::vector<EffectBounds> rows;
  rows.reserve(result.sensitivity.scales.size());
  for (const BiasScale& scale : result.sensitivity.scales)
    rows.push_back(sensitivity(scale, confounding, result.settings.confidence));
  return rows;
}

}  // namespace bnnw
