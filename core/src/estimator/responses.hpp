#pragma once

#include <vector>

#include "estimator/workspace.hpp"
#include "inference/intervals.hpp"
#include "model/model.hpp"

namespace bnnw::internal {

/// One estimand's results, averaged over the repeats.
struct Combined {
  Combined(const Analysis& analysis, Size estimand, Size degree);

  /// The response at `design.reported[index]` minus the one at `from`.
  [[nodiscard]] Series difference(Size index, Size from) const;

  Model model;
  /// One for each of `design.reported`.
  std::vector<Series> responses;
  std::vector<Series> terms;
  CalibrationReport calibration;
  /// Each repeat's coefficients.
  std::vector<Vector> repeats;
  /// For the augmented methods: the influence function summed within units, by level.
  DoublePanel influence;

 private:
  void addFit(const PointFit& fit, double share);
  Matrix averageDraws(const Analysis& analysis, Size estimand);
  void evaluate(const Vector& coefficients, const Matrix& draws);
};

/// Sorts the responses of one kind of estimand at each treatment, and in each draw, so that they
/// rise with `at`. Returns the treatments at which the estimates were out of order.
Vector rearrange(std::vector<Combined>& all, Estimand kind);

}  // namespace bnnw::internal
