#pragma once

#include <vector>

#include "model/model.hpp"

namespace bnnw::internal {

/// Relaxed constraints, a fall back to pooling, and separation in draws.
void warnAboutCalibration(const Model& model, const CalibrationReport& report,
                          std::vector<Warning>& warnings);

/// Too few rows behind a tail or a chance, and ties at a quantile.
void warnAboutSupport(const Model& model, VectorView coefficients, const Vector& weights,
                      std::vector<Warning>& warnings);

void warnAboutCrossing(const Design& design, Estimand kind, const Vector& treatments,
                       std::vector<Warning>& warnings);

}  // namespace bnnw::internal
