#include "estimator/outcomes.hpp"

#include <algorithm>
#include <cmath>

#include "learning/learner.hpp"
#include "model/model.hpp"

namespace bnnw::internal {
namespace {

FoldTables learnMean(const Design& design, const Split& split, Random& random) {
  Problem problem{
      split.training, {}, design.binaryOutcome ? Objective::Logistic : Objective::Squared};
  for (const auto row : problem.rows) {
    problem.targets.push_back(static_cast<float>(design.outcomeScaling(design.outcome[row])));
  }
  Learned learned = learn(design, problem, split.heldOut, design.settings.tuning.boosting, random);
  FoldTables output;
  output.tables.push_back(std::move(learned.full));
  output.tables.push_back(std::move(learned.start));
  return output;
}

/// Learns how the outcome lies relative to a cut-off that may vary with the treatment.
class CutOffLearner {
 public:
  CutOffLearner(const CrossFit& crossFit, Split split, Size degree, Random& random)
      : design_(crossFit.analysis().design),
        split_(std::move(split)),
        degree_(degree),
        random_(random),
        mean_(crossFit.table(0, 0)),
        initialWeights_(design_.rows()) {
    Rows initialRows = split_.training;
    if (design_.settings.tuning.calibration.splitTraining) {
      const Split halves = holdOut(design_, split_.training, 2, random);
      initialRows = gather(split_.training, halves.heldOut);
      split_.training = gather(split_.training, halves.training);
    }
    const auto& weights =
        crossFit.analysis().output<PointFit>({Work::Fit, 0, crossFit.repeat()}).weights;
    for (const auto row : initialRows) initialWeights_[row] = weights[row];
    for (const auto row : split_.training) {
      spread_ += std::abs(design_.outcomeScaling(design_.outcome[row]) -
                          design_.treatment.observed(mean_, row));
    }
    spread_ = std::max(0.05, 1.25 * spread_ / static_cast<double>(split_.training.size()));
  }

  void cutAt(double threshold) {
    setCutOff([&](double /*treatment*/) { return threshold; });
  }

  void cutAtInitialFit(const EstimandKey& key) {
    const Model model(design_, key, degree_);
    const Vector coefficients = model.fit(initialWeights_).coefficients;
    // A quantile curve passes through some rows, and rounding must not decide their side.
    const double margin = 1e-9 * design_.outcomeScaling.spread;
    setCutOff([&](double treatment) { return model.response(coefficients, treatment) + margin; });
  }

  Panel chanceBelow() {
    return learnFrom(Objective::Logistic, [](double excess) { return excess <= 0; });
  }

  Panel asymmetricExcess(double level) {
    // Dividing by the mean of a keeps the targets of order 1.
    const double scale = std::sqrt(level * (1 - level));
    return learnFrom(Objective::Squared, [&](double excess) {
      return (excess > 0 ? level : 1 - level) * excess / scale;
    });
  }

 private:
  void setCutOff(const auto& at) {
    excesses_.clear();
    for (const auto row : split_.training) {
      excesses_.push_back((design_.outcome[row] - at(design_.treatment.values[row])) /
                          design_.outcomeScaling.spread);
    }
    cutOffs_.clear();
    for (const double value : design_.treatment.slotValues) {
      cutOffs_.push_back(
          static_cast<float>(std::clamp(design_.outcomeScaling(at(value)), -1e4, 1e4)));
    }
  }

  Panel learnFrom(Objective objective, const auto& targetOf) {
    Problem problem{
        split_.training, {}, objective, true, Guide{&mean_, cutOffs_, static_cast<float>(spread_)}};
    for (const double excess : excesses_) {
      problem.targets.push_back(static_cast<float>(targetOf(excess)));
    }
    return learn(design_, problem, split_.heldOut, design_.settings.tuning.boosting, random_).full;
  }

  const Design& design_;
  Split split_;
  Size degree_;
  Random& random_;
  Panel mean_;
  double spread_ = 0;
  std::vector<float> initialWeights_;
  Vector excesses_;
  std::vector<float> cutOffs_;
};

}  // namespace

FoldTables learnOutcomes(const CrossFit& crossFit, Size estimand, Size fold, Size degree) {
  const Design& design = crossFit.analysis().design;
  const EstimandKey& key = design.estimands[estimand];
  // The stream does not depend on the estimand's place, so asking for others changes nothing.
  Random random(design.settings.seed, Purpose::Outcome, {crossFit.repeat(), fold});
  Split split = crossFit.folds().split(fold);
  if (key.estimand == Estimand::Mean) return learnMean(design, split, random);

  CutOffLearner learner(crossFit, std::move(split), degree, random);
  const double at = *key.at;
  FoldTables output;
  if (key.estimand == Estimand::Distribution) {
    learner.cutAt(at);
  } else if (key.estimand == Estimand::Expectile) {
    learner.cutAtInitialFit(key);
    output.tables.push_back(learner.asymmetricExcess(at));
  } else if (design.settings.method == Method::Ldml) {
    learner.cutAtInitialFit(key);
  } else {
    const double step = std::min({0.05, at / 3, (1 - at) / 3});
    learner.cutAtInitialFit({Estimand::Quantile, at - step});
    output.tables.push_back(learner.chanceBelow());
    learner.cutAtInitialFit({Estimand::Quantile, at + step});
  }
  output.tables.push_back(learner.chanceBelow());
  return output;
}

}  // namespace bnnw::internal
