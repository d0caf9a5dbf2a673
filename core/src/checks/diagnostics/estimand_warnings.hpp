#pragma once

#include <vector>

#include "estimator/estimand/model.hpp"

namespace bnnw::internal {

/// Relaxed constraints, a fall back to pooling, and separation in draws. `asked` is the scope that
/// the method would have liked.
void warnAboutCalibration(const EstimandRules& estimand, const CalibrationReport& report,
                          CalibrationScope asked, std::vector<Warning>& warnings);

/// What the estimand finds wrong with any arm's rows.
void warnAboutSupport(const Model& model, VectorView coefficients, const Vector& weights,
                      std::vector<Warning>& warnings);

void warnAboutCrossing(const Dataset& data, Estimand kind, const Vector& treatments,
                       std::vector<Warning>& warnings);

}  // namespace bnnw::internal
