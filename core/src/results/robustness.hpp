#pragma once

#include <vector>

#include "checks/sensitivity/bias_moments.hpp"
#include "checks/sensitivity/odds.hpp"
#include "results/estimates.hpp"

namespace bnnw::internal {

/// The mean under one split into folds, without a benchmark's covariates.
struct ShortFit {
  BiasMoments moments;
  Vector coefficients;
};

/// What the steps on sensitivity found. All is empty for a method that does not learn the outcome.
struct SensitivityFindings {
  /// By target, and then by repeat.
  const List<List<BiasMoments>>& moments;
  const List<ShortFit>& benchmarks;
  const List<OddsShifts>& shifts;
};

/// Adds the robustness values and bias scales of one target's effects on the mean.
void addRobustness(const Estimates& mean, const List<BiasMoments>& repeats, Result& result);

void addBenchmarks(const Estimates& mean, const BiasMoments& full, const List<ShortFit>& fits,
                   Result& result);

}  // namespace bnnw::internal
