#include "learn/propensity.hpp"

#include <utility>

#include "fit/fitter.hpp"
#include "learn/regression/learner.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* propensityTable = "propensity";

Size firstLearnedArm(const Treatment& treatment) {
  return !treatment.hasCurve() && treatment.arms.size() == 2 ? 1 : 0;
}

float doseScoreOf(const Treatment& treatment, const Vector& slotScores, Size row) {
  return treatment.interpolate(row,
                               [&](Size slot) { return static_cast<float>(slotScores[slot]); });
}

/// Learners can seem surer than they are, as when they tell clusters apart whose treatment was
/// dealt by lot. So log odds are trusted only as far as they proved right out of fold (Platt's
/// scaling).
void recalibrate(const Dataset& data, Size arm, float* chances) {
  constexpr Size maxRows = 8000;
  const auto logOdds = [&](Size row) {
    const double chance = std::clamp<double>(chances[row], 1e-6, 1 - 1e-6);
    return std::log(chance / (1 - chance));
  };
  Random random(arm);
  const Rows rows = subsample(data.rows(), maxRows, random);
  Regression proof{DoubleFrame(2, rows.size()), {}};
  Vector weights(proof.basis.stride());
  for (Size i = 0; i < rows.size(); ++i) {
    proof.basis[0][i] = 1;
    proof.basis[1][i] = logOdds(rows[i]);
    proof.outcome.push_back(data.treatment.armOf[rows[i]] == arm);
    weights[i] = data.sampling.temperedMasses[rows[i]];
  }
  const Fit fit = probabilityFitter(proof, Link::Logit)->fit(weights, {});
  const auto [intercept, slope] = std::pair{fit.coefficients[0], fit.coefficients[1]};
  if (fit.separated || slope >= 1) return;
  const double share = data.armShares()[arm];
  for (Size row = 0; row < data.rows(); ++row)
    chances[row] = static_cast<float>(
        slope > 0 ? 1 / (1 + std::exp(-intercept - slope * logOdds(row))) : share);
}

}  // namespace

std::vector<TreatmentProblem> treatmentProblems(const Dataset& data, RowsView rows, Size maxRows,
                                                Random& random) {
  const Treatment& treatment = data.treatment;
  std::vector<TreatmentProblem> problems;
  for (Size arm = firstLearnedArm(treatment); arm < treatment.arms.size(); ++arm) {
    Rows members;
    Rows others;
    for (const auto row : rows) (treatment.armOf[row] == arm ? members : others).push_back(row);
    TreatmentProblem& problem = problems.emplace_back();
    problem.usesTreatment = false;
    if (treatment.arms[arm].isCurve()) {
      // With few clusters, the training rows can miss the doses.
      problem.rows =
          members.empty() ? others : gather(members, subsample(members.size(), maxRows, random));
      const Vector scores = treatment.normalScores();
      for (const auto row : problem.rows)
        problem.labels.push_back(doseScoreOf(treatment, scores, row));
      continue;
    }
    // Members and others are sampled apart, so that a rare level keeps its rows.
    problem.objective = Objective::Logistic;
    Size room = std::max(maxRows / 2, maxRows - std::min(maxRows, others.size()));
    for (const Rows* side : {&members, &others}) {
      const Rows taken = gather(*side, subsample(side->size(), room, random));
      problem.rows.insert(problem.rows.end(), taken.begin(), taken.end());
      problem.labels.resize(problem.rows.size(), side == &members ? 1 : 0);
      room = maxRows - taken.size();
      const double standsFor =
          static_cast<double>(side->size() + 1) / static_cast<double>(taken.size() + 1);
      problem.oddsFactor *= side == &members ? standsFor : 1 / standsFor;
    }
  }
  return problems;
}

FoldTables learnPropensity(const Dataset& data, const Split& split, bool isThorough,
                           Random& random) {
  // Checks and bounds need only a rough model, and the arms share the rows that it takes.
  const Size first = firstLearnedArm(data.treatment);
  const auto enough =
      static_cast<Size>(std::max(3000.0, 16 * std::sqrt(static_cast<double>(data.rows()))));
  const Size maxRows = isThorough
                           ? data.rows()
                           : std::max<Size>(1500, enough / (data.treatment.arms.size() - first));
  const BoostingTuning rough{.trees = 60, .learningRate = 0.2, .patience = 4};

  FoldTables tables{{propensityTable, Frame(0, split.heldOut.size())}};
  for (const TreatmentProblem& problem : treatmentProblems(data, split.training, maxRows, random)) {
    const Frame learned = learn(data, problem, split.heldOut,
                                isThorough ? data.settings.tuning.boosting : rough, random)
                              .full;
    float* column = tables[0].table.addColumn();
    const auto factor = static_cast<float>(problem.oddsFactor);
    for (Size i = 0; i < learned.rows; ++i)
      column[i] = factor * learned[0][i] / (1 + (factor - 1) * learned[0][i]);
  }
  return tables;
}

Propensity::Propensity(const Dataset& data)
    : arms(data.randomization->propensity(data.treatment, data.sampling)),
      doseCentres(data.treatment.hasCurve() ? data.rows() : 0) {}

Propensity::Propensity(const Dataset& data, const OutOfFold& learned)
    : arms(data.treatment.arms.size(), data.rows()) {
  const Treatment& treatment = data.treatment;
  const Frame table = learned[propensityTable];
  const Size first = firstLearnedArm(treatment);
  for (Size arm = first; arm < arms.columns; ++arm) {
    if (treatment.arms[arm].isCurve()) break;
    std::copy_n(table[arm - first], arms.rows, arms[arm]);
    recalibrate(data, arm, arms[arm]);
  }
  if (treatment.hasCurve()) {
    doseCentres.assign(table[table.columns - 1], table[table.columns - 1] + table.rows);
    const Vector scores = treatment.normalScores();
    Vector misses;
    for (const auto row : treatment.arms.back().rows)
      misses.push_back(doseScoreOf(treatment, scores, row) - doseCentres[row]);
    doseSpread = std::max(standardDeviation(misses), 1e-3);
  }
  // The arm whose chance was not learned takes what is left.
  float* rest = first > 0 ? arms[0] : (treatment.hasCurve() ? arms[arms.columns - 1] : nullptr);
  for (Size row = 0; row < data.rows(); ++row) {
    float total = 0;
    for (Size arm = 0; arm < arms.columns; ++arm) total += arms[arm][row];
    if (rest != nullptr) rest[row] = 1 - std::exchange(total, 1);
    for (Size arm = 0; arm < arms.columns; ++arm)
      arms[arm][row] = std::clamp(arms[arm][row] / (total + 1e-30F), 1e-6F, 1.0F);
  }
}

Propensity::Propensity(const Propensity& whole, RowsView rows)
    : arms(gatherRows(whole.arms, rows)), doseSpread(whole.doseSpread) {
  if (!whole.doseCentres.empty()) doseCentres = gather(whole.doseCentres, rows);
}

std::vector<float> inversePropensityWeights(const Dataset& data, const Target& target,
                                            const Propensity& propensity) {
  const Vector shares = data.armShares();
  std::vector<float> weights(data.rows(), 1);
  for (Size row = 0; row < data.rows(); ++row) {
    const Size own = data.treatment.armOf[row];
    if (target.isOwnArm(own)) continue;
    // The customary floor of 1%, lowered for a level that is itself rare.
    const double least = data.randomization ? 1e-9 : std::min(0.01, shares[own] / 10);
    const double chance = std::max<double>(propensity.arms[own][row], least);
    const double towardsTarget = target.expectedShare(propensity.of(row)) / target.meanShare();
    weights[row] = static_cast<float>(std::max(towardsTarget * shares[own] / chance, 1e-6));
  }
  return weights;
}

}  // namespace bnnw::internal
