#pragma once

#include <functional>
#include <vector>

#include "balance/dictionary.hpp"
#include "data/target.hpp"

namespace bnnw::internal {

struct BalancedWeights {
  /// Stabilised, without the sampling weights.
  std::vector<float> values;
  /// The largest gap between two arms in a covariate, or its largest correlation with the dose,
  /// before and after. Levels of groupings are not counted.
  double imbalanceBefore = 0;
  double imbalanceAfter = 0;
  /// With the covariates alone balanced. Empty if `values` are those.
  std::vector<float> covariatesOnly{};
};

/// In proportion to the variance of an estimate that starts from some weights.
using VarianceUnder = std::function<double(const std::vector<float>& weights)>;

/// Tilts `weights` as little as possible, in entropy, towards making every arm look like the target
/// in the covariates and the dictionary's features, and making the dose uncorrelated with them.
///
/// The gaps are penalised and not forbidden, so there is always a solution. Gaps between the arms
/// bias an effect most, and are held tightest. A gap that all arms share matters only where the
/// effect varies, and is let go when the features are many beside the rows.
///
/// Where overlap is poor, the dictionary can cost most of the rows. It is then held more loosely.
BalancedWeights balanceWeights(const Dataset& data, const Target& target,
                               const Dictionary& dictionary, const std::vector<float>& weights,
                               const VarianceUnder& varianceUnder = {});

/// For each arm, under these weights and the sampling weights.
Vector effectiveRows(const Dataset& data, const std::vector<float>& weights);

}  // namespace bnnw::internal
