#pragma once

#include <vector>

#include "balance/balance.hpp"
#include "results/estimates.hpp"

namespace bnnw::internal {

/// What the balance step did under one split into folds. Lists go by arm, or with the reported
/// treatments.
struct BalanceTrace {
  Vector effectiveBefore;
  Vector effectiveAfter;
  double imbalanceBefore = 0;
  double imbalanceAfter = 0;
  /// The mean's effects under other sound ways of adjusting.
  Vector withoutStep;
  Vector covariatesOnly;
  Vector withoutCalibration;

  /// From `measureLocalBias`, with nearness judged in each of two ways.
  std::vector<std::vector<Double2>> localBiases{};
};

/// An effect's bias is its weighted contrast of what the outcome's learner missed. The residuals of
/// each row's neighbours among `points` show that, whatever its shape. Gives this bias and its
/// standard error, for each reported treatment.
std::vector<Double2> measureLocalBias(const Model& model, const PointFit& meanFit,
                                      const Frame& points);

BalanceStep describeBalanceStep(const Estimates& mean, const Dictionary& dictionary,
                                const List<BalanceTrace>& repeats);

/// Warns when bias that the step could not reach may be large beside the standard error. Call it
/// before the draws are widened.
void warnAboutDependence(const Estimates& mean, const BalanceStep& step,
                         std::vector<Warning>& warnings);

}  // namespace bnnw::internal
