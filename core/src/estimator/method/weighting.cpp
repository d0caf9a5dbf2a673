#include "estimator/method/weighting.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "estimator/method/weighted_fit.hpp"

namespace bnnw::internal {
namespace {

/// Whether the fit, and all but one in a hundred trial draws, calibrate and fit in every fold.
bool worksByFold(WeightedFit& fit) {
  if (!fit.point().calibration.feasible || fit.point().separated) return false;
  int failures = 0;
  for (Size first = 0; first < 100 && failures <= 1; first += 10) {
    const DrawBlock block = fit.draw(first, 10);
    for (Size draw = 0; draw < 10; ++draw) failures += block.relaxed[draw] | block.separated[draw];
  }
  return failures <= 1;
}

/// The verdict must not depend on how many draws are asked for, or more would change the first
/// ones.
constexpr Size trustedDraws = 128;

/// Fits draws until it is clear whether `linear` agrees with them, and gives its error, or
/// infinity.
///
/// A row of high leverage spoils a few draws badly and the rest a little. So the fewer draws have
/// been seen, the less error they may show. The estimand's `size` coefficients speak for its
/// companions.
double checkedError(WeightedFit& fit, const Matrix& all, Size size, Agreement needed) {
  Matrix linear(trustedDraws, size);
  for (Size draw = 0; draw < trustedDraws; ++draw) std::copy_n(all[draw], size, linear[draw]);
  const Size step = std::max<Size>(2, needed.draws / 10);
  Vector exact;
  for (Size seen = step; seen <= needed.draws; seen += step) {
    const DrawBlock block = fit.draw(seen - step, step);
    const std::vector<std::uint8_t> none(step);
    if (block.relaxed != none || block.separated != none) break;
    for (Size draw = 0; draw < step; ++draw)
      std::copy_n(&block.coefficients[draw * all.columns], size, std::back_inserter(exact));
    const double error = linearError(linear, trustedDraws, exact);
    const double part = std::sqrt(static_cast<double>(seen) / static_cast<double>(needed.draws));
    if (error <= needed.tolerance * part) return error;
    if (error * part > needed.tolerance) break;
  }
  return HUGE_VAL;
}

/// On the learners' scale.
std::vector<float> residualsOf(const Ingredients& given, const PointFit& point) {
  const Dataset& data = given.model.data();
  const OutOfFold& mean = given.learning.mean;
  std::vector<float> residuals =
      mean.empty() ? std::vector<float>(data.rows())
                   : mean.table(meanTable).observed(data.treatment, allRows(data.rows()));
  for (Size row = 0; row < data.rows(); ++row) {
    if (!data.outcome.isObserved(row)) residuals[row] = 0;
  }
  for (const Arm& arm : data.treatment.arms) {
    Double2 sums{};
    for (const auto row : arm.rows) {
      const double predicted = !mean.empty() ? residuals[row]
                                             : data.outcome.scaling(given.model.response(
                                                   point.coefficients, data.treatment.values[row]));
      residuals[row] =
          static_cast<float>(std::clamp(data.outcome.standardised(row) - predicted, -1e30, 1e30));
      sums += point.weights[row] * Double2{residuals[row], 1};
    }
    for (const auto row : arm.rows) residuals[row] -= static_cast<float>(sums[0] / sums[1]);
  }
  return residuals;
}

class WeightingEstimator : public Estimator {
 public:
  WeightingEstimator(Ingredients given, std::optional<CalibrationFunctions> functions)
      : given_(std::move(given)), functions_(std::move(functions)) {}

  PointFit fit() override {
    const bool byFold =
        given_.scope == CalibrationScope::Fold && worksByFold(fitIn(CalibrationScope::Fold));
    PointFit point = fitIn(byFold ? CalibrationScope::Fold : CalibrationScope::Pooled).point();
    if (given_.model.estimand().isMean()) point.residuals = residualsOf(given_, point);
    return point;
  }

  DrawBlock draw(const PointFit& point, Size first, Size count) override {
    return fitIn(point.calibration.scope).draw(first, count);
  }

  DrawBlock drawAtOnce(const PointFit& point, Size count, Agreement needed) override {
    if (!mayDrawAtOnce(given_.model.estimand())) return {};
    WeightedFit& fit = fitIn(point.calibration.scope);
    const std::optional<Matrix> linear = fit.linearDraws(std::max(count, trustedDraws));
    const double error =
        linear ? checkedError(fit, *linear, given_.model.size(), needed) : HUGE_VAL;
    if (error > needed.tolerance) return {};
    DrawBlock block{Vector((*linear)[0], (*linear)[count]), std::vector<std::uint8_t>(count),
                    std::vector<std::uint8_t>(count), true};
    // Fitted draws would have up to that error on top of this spread.
    for (Size at = 0; at < block.coefficients.size(); ++at) {
      const double estimate = point.coefficients[at % linear->columns];
      block.coefficients[at] =
          estimate + std::hypot(1, error) * (block.coefficients[at] - estimate);
    }
    return block;
  }

 private:
  WeightedFit& fitIn(CalibrationScope scope) {
    if (!fit_ || fit_->point().calibration.scope != scope) {
      fit_.emplace(given_, functions_ ? &*functions_ : nullptr, scope);
    }
    return *fit_;
  }

  Ingredients given_;
  std::optional<CalibrationFunctions> functions_;
  std::optional<WeightedFit> fit_;
};

}  // namespace

std::unique_ptr<Estimator> uncalibrated(const Ingredients& ingredients) {
  return std::make_unique<WeightingEstimator>(ingredients, std::nullopt);
}

std::unique_ptr<Estimator> calibratedOn(CalibrationFunctions functions,
                                        const Ingredients& ingredients) {
  return std::make_unique<WeightingEstimator>(ingredients, std::move(functions));
}

std::unique_ptr<Estimator> calibratedOnLearners(const Ingredients& ingredients) {
  return calibratedOn(learnedFunctions(ingredients.model, ingredients.learning), ingredients);
}

}  // namespace bnnw::internal
