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

/// Adds the robustness values and bias scales of one target's effects on the mean.
void addRobustness(const Estimates& mean, const List<BiasMoments>& repeats, Result& result);

void addBenchmarks(const Estimates& mean, const BiasMoments& full, const List<ShortFit>& fits,
                   Result& result);

}  // namespace bnnw::internal
