#include "learn/nuisances.hpp"

#include "learn/regression/learner.hpp"

namespace bnnw::internal {
namespace {

constexpr const char* observationTable = "observed";

}  // namespace

FoldTables learnMean(const Dataset& data, const Split& split, Random& random) {
  Problem problem{data.outcome.observedAmong(split.training),
                  {},
                  data.outcome.isBinary ? Objective::Logistic : Objective::Squared};
  problem.isTempered = true;
  for (const auto row : problem.rows)
    problem.labels.push_back(static_cast<float>(data.outcome.standardised(row)));
  Learned learned = learn(data, problem, split.heldOut, data.settings.tuning.boosting, random);
  FoldTables tables;
  tables.push_back({meanTable, std::move(learned.full)});
  // The second model guards against noisy trees. With more rows it only costs memory.
  constexpr Size maxRowsForTwoModels = 200'000;
  if (data.rows() <= maxRowsForTwoModels)
    tables.push_back({smoothMeanTable, std::move(learned.start)});
  return tables;
}

FoldTables learnObservation(const Dataset& data, const Split& split, Random& random) {
  Problem problem{split.training, {}, Objective::Logistic};
  for (const auto row : problem.rows) problem.labels.push_back(data.outcome.isObserved(row));
  Frame chances = learn(data, problem, split.heldOut, data.settings.tuning.boosting, random).full;
  // As the network's bound does, this keeps one row from standing for more than fifty.
  for (float& chance : chances.values) chance = std::max(chance, 0.02F);
  return {{observationTable, std::move(chances)}};
}

Nuisances joinNuisances(const Dataset& data, const Folds& folds, const Propensity& propensity,
                        std::vector<float> weights, const OutOfFold& observation, OutOfFold mean) {
  Frame chances = observation.empty() ? Frame() : observation[observationTable];
  for (Size row = 0; row < chances.rows; ++row)
    weights[row] /= data.treatment.observed(chances, row);
  Target target(data, propensity.arms);
  for (Size row = 0; row < data.rows(); ++row) {
    if (!target.isComparable(row)) weights[row] = 1e-6F;
  }
  return {folds,          std::move(target), propensity, std::move(chances), std::move(weights),
          std::move(mean)};
}

DoublyRobustScores::DoublyRobustScores(const Dataset& data, const Target& target,
                                       const std::vector<float>& weights, Size level,
                                       Vector learned)
    : arm(data.treatment.arms[level]), predictions(std::move(learned)) {
  const std::vector<float>& masses = data.sampling.masses;
  for (Size row = 0; row < data.rows(); ++row)
    population.push_back(masses[row] * target.share(row));
  const double total = sum(population);
  for (double& share : population) share /= total;
  const double armMass = data.armShares()[level] * static_cast<double>(data.rows());
  for (const auto row : arm.rows) shares.push_back(weights[row] * masses[row] / armMass);
}

Vector DoublyRobustScores::of(const Vector& values) const {
  Vector scores = predictions;
  for (Size row = 0; row < scores.size(); ++row) scores[row] *= population[row];
  for (Size i = 0; i < shares.size(); ++i)
    scores[arm.rows[i]] += shares[i] * (values[i] - predictions[arm.rows[i]]);
  return scores;
}

}  // namespace bnnw::internal
