#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "data/target.hpp"
#include "estimator/estimand/model.hpp"

namespace bnnw::internal {

struct PointFit {
  /// The model's, and then the same for each companion that was asked for.
  Vector coefficients;
  /// The mean's final weights, sampling weights included. Empty for other estimands.
  std::vector<float> weights;
  /// For the mean of a weighting method: each outcome less its prediction, centred in its arm.
  std::vector<float> residuals;
  CalibrationReport calibration;
  /// See `Fit::separated`.
  bool separated = false;
  /// For the augmented methods: each row's share in the error of each level's response.
  DoubleFrame influence;
};

struct DrawBlock {
  /// Draw after draw.
  Vector coefficients;
  std::vector<std::uint8_t> relaxed;
  std::vector<std::uint8_t> separated;
  /// Whether they came from `drawAtOnce`.
  bool areLinear = false;
};

/// All that a method is given for one estimand, one target and one split into folds.
struct Ingredients {
  Model model;
  const Target& target;
  const Folds& folds;
  Learning learning;
  CalibrationScope scope = CalibrationScope::Pooled;
  /// See `Outcome::companions`.
  std::span<const Vector> companions{};
};

inline Ingredients forMean(const Model& model, const Nuisances& nuisances,
                           const std::vector<float>& weights) {
  return {model, nuisances.target, nuisances.folds, {weights, nuisances.mean, nuisances.mean}};
}

/// Whether draws may be so nearly linear in their multipliers that `drawAtOnce` is worth a try.
inline bool mayDrawAtOnce(const EstimandRules& estimand) {
  constexpr Size minRows = 8000;
  return estimand.isSmooth() && estimand.data.rows() >= minRows;
}

/// How near draws that are made at once must come to fitted ones.
struct Agreement {
  /// For `linearError`, over `draws` fitted draws. Fewer do if their error is far less.
  double tolerance = 0;
  Size draws = 0;
};

/// Such an error is at most 1% of an interval's width. The luck of 599 draws is 3%.
constexpr Agreement closeAgreement{0.15, 40};
/// For a variance that rests on a few dozen draws anyway.
constexpr Agreement roughAgreement{0.4, 12};

/// Corrects the weights and fits, for the sample and for each draw. Nothing is retrained.
class Estimator {
 public:
  Estimator() = default;
  Estimator(const Estimator&) = delete;
  Estimator& operator=(const Estimator&) = delete;
  virtual ~Estimator() = default;

  virtual PointFit fit() = 0;
  /// `point` is what `fit` gave, here or in another copy.
  virtual DrawBlock draw(const PointFit& point, Size first, Size count) = 0;
  /// The first `count` draws at once, without a fit for each. None unless a few fitted ones show
  /// that they agree.
  virtual DrawBlock drawAtOnce(const PointFit& /*point*/, Size /*count*/, Agreement /*needed*/) {
    return {};
  }
  /// At once if possible, and otherwise one by one.
  DrawBlock drawAll(const PointFit& point, Size count, Agreement needed) {
    DrawBlock block = drawAtOnce(point, count, needed);
    return block.areLinear ? block : draw(point, 0, count);
  }
};

}  // namespace bnnw::internal
