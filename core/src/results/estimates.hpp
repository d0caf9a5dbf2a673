#pragma once

#include <functional>
#include <vector>

#include "estimator/comparison.hpp"
#include "inference/intervals.hpp"

namespace bnnw::internal {

template <typename Value>
using List = std::vector<std::shared_ptr<const Value>>;

/// One estimand's results for one target, averaged over the repeats.
struct Estimates {
  /// `fits` has an entry for each repeat, and `blocks` that repeat's blocks.
  Estimates(const Focus& about, const std::shared_ptr<const Basis>& curve,
            const List<PointFit>& fits, const List<List<DrawBlock>>& blocks);

  /// Without draws.
  Estimates(const Focus& about, const std::shared_ptr<const Basis>& curve,
            const List<PointFit>& fits)
      : Estimates(about, curve, fits, {std::make_shared<List<DrawBlock>>()}) {}

  /// The response at `data.reported[index]` minus the one at the reference.
  [[nodiscard]] Statistic effect(Size index) const {
    return difference(responses[index], responses[focus.data().referenceIndex()]);
  }

  /// Any function of the coefficients, widened as a typical effect is.
  [[nodiscard]] Statistic statisticOf(const std::function<double(VectorView)>& valueOf) const;

  Focus focus;
  /// What its rows are called. A study may put its own in place of the estimand's.
  EstimandKey key;
  Model model;
  /// One for each of `data.reported`.
  std::vector<Statistic> responses;
  /// For the mean: the same for each of `Outcome::companions`.
  std::vector<std::vector<Statistic>> companions;
  std::vector<Statistic> terms;
  /// As `PointFit::coefficients`.
  Vector coefficients;
  Matrix draws;
  /// Whether some repeat's fit had no finite solution.
  bool separated = false;
  bool hasLinearDraws = false;
  /// By how much the draws of a typical effect were widened. `draws` were not.
  double widening = 1;
  CalibrationReport calibration;
  /// Each repeat's coefficients.
  std::vector<Vector> repeats;
  /// For the mean: the final weights, scaled to average 1.
  Vector weights;
  /// See `PointFit::residuals`.
  Vector residuals;

 private:
  void addFit(const PointFit& fit, double share);
  void averageDraws(const List<List<DrawBlock>>& blocks);
  void evaluate(const List<PointFit>& fits);
};

/// Among the estimates of one domain.
const Estimates& meanOf(std::span<const Estimates> all);

/// Sorts the responses of one kind of estimand at each treatment, and in each draw, so that they
/// rise with `at`. Returns the treatments at which the estimates were out of order.
Vector rearrange(std::vector<Estimates>& all, Estimand kind);

}  // namespace bnnw::internal
