#include "estimator/estimand/cut_off.hpp"

#include <algorithm>
#include <cmath>

#include "learn/regression/learner.hpp"

namespace bnnw::internal {
namespace {

/// A normal distribution's standard deviation over its mean absolute deviation.
constexpr double spreadPerDeviation = 1.25;
/// Keeps the guide finite for an outcome without noise.
constexpr double minGuideSpread = 0.05;

}  // namespace

CutOffLearner::CutOffLearner(const Dataset& data, std::shared_ptr<const Basis> curve, Split split,
                             Frame mean, const std::vector<float>& weights, Random& random)
    : data_(data),
      curve_(std::move(curve)),
      split_(std::move(split)),
      random_(random),
      mean_(std::move(mean)),
      initialWeights_(data.rows()) {
  split_.training = data.outcome.observedAmong(std::move(split_.training));
  Rows initialRows = split_.training;
  if (data.settings.tuning.calibration.splitTraining) {
    const Split halves = holdOut(data, split_.training, 2, random);
    initialRows = gather(split_.training, halves.heldOut);
    split_.training = gather(split_.training, halves.training);
  }
  for (const auto row : initialRows) initialWeights_[row] = weights[row];
  for (const auto row : split_.training) {
    spread_ += std::abs(data.outcome.standardised(row) - data.treatment.observed(mean_, row));
  }
  spread_ = std::max(minGuideSpread,
                     spreadPerDeviation * spread_ / static_cast<double>(split_.training.size()));
}

void CutOffLearner::cutAt(double threshold) {
  setCutOff([&](double /*treatment*/) { return threshold; });
}

void CutOffLearner::cutAtInitialFit(const EstimandRules& estimand) {
  const Model model(estimand, curve_);
  const Vector coefficients = model.fit(initialWeights_).coefficients;
  // A quantile curve passes through some rows, and rounding must not decide their side.
  const double margin = 1e-9 * data_.outcome.scaling.spread;
  setCutOff([&](double treatment) { return model.response(coefficients, treatment) + margin; });
}

Frame CutOffLearner::chanceBelow() {
  return learnFrom(Objective::Logistic, [](double excess) { return excess <= 0; });
}

Frame CutOffLearner::expectation(const std::function<double(double)>& ofExcess) {
  return learnFrom(Objective::Squared, ofExcess);
}

void CutOffLearner::setCutOff(const std::function<double(double)>& at) {
  excesses_.clear();
  for (const auto row : split_.training) {
    excesses_.push_back((data_.outcome.values[row] - at(data_.treatment.values[row])) /
                        data_.outcome.scaling.spread);
  }
  cutOffs_.clear();
  for (const double value : data_.treatment.slotValues) {
    cutOffs_.push_back(static_cast<float>(std::clamp(data_.outcome.scaling(at(value)), -1e4, 1e4)));
  }
}

Frame CutOffLearner::learnFrom(Objective objective, const std::function<double(double)>& labelFor) {
  Problem problem{
      split_.training, {}, objective, true, Guide{&mean_, cutOffs_, static_cast<float>(spread_)}};
  problem.isTempered = true;
  for (const double excess : excesses_) {
    problem.labels.push_back(static_cast<float>(labelFor(excess)));
  }
  return learn(data_, problem, split_.heldOut, data_.settings.tuning.boosting, random_).full;
}

}  // namespace bnnw::internal
