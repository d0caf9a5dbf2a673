#pragma once

#include <string>
#include <vector>

#include "data/target.hpp"
#include "estimator/estimand/model.hpp"
#include "learn/nuisances.hpp"

namespace bnnw::internal {

/// The two moments in the bound of Chernozhukov, Cinelli, Newey, Sharma and Syrgkanis:
///
///   |bias| <= correlation * sigma * nu * sqrt(outcomeShare * treatmentShare / (1 -
///   treatmentShare))
struct BiasMoments {
  /// sigma squared, from out-of-fold residuals, and the relative standard error of sigma.
  double residualVariance = 0;
  double residualError = 0;
  /// nu squared, for each effect on the mean and then a dose's average slope.
  Vector rieszSquares;
  std::vector<std::string> strongest;
};

/// The weights are shrunk, and their own mean square would flatter the result. So nu comes from the
/// propensity, averaged over all rows.
BiasMoments measureBiasMoments(const Model& model, const Nuisances& nuisances);

/// The few covariates that go most with both the learned mean and the propensity.
std::vector<std::string> strongestConfounders(const Dataset& data, const Propensity& propensity,
                                              const Frame& mean);

}  // namespace bnnw::internal
