#include "learn/propensity.hpp"

#include <algorithm>

#include "learn/regression/learner.hpp"

namespace bnnw::internal {

std::vector<float> propensityWeights(const Dataset& data, const Target& target, const Split& split,
                                     Random& random) {
  const Treatment& treatment = data.treatment;
  const Size levels = treatment.arms.size();
  const Rows& rows = split.heldOut;
  Frame chances(levels, rows.size());
  for (Size level = levels == 2 ? 1 : 0; level < levels; ++level) {
    Problem problem{split.training, {}, Objective::Logistic, false};
    for (const auto row : problem.rows) problem.labels.push_back(treatment.armOf[row] == level);
    const Learned learned = learn(data, problem, rows, data.settings.tuning.boosting, random);
    std::copy_n(learned.full[0], rows.size(), chances[level]);
  }

  const Vector shares = data.armShares();
  std::vector<float> weights(rows.size(), 1);
  for (Size i = 0; i < rows.size(); ++i) {
    if (levels == 2) chances[0][i] = 1 - chances[1][i];
    const Size own = treatment.armOf[rows[i]];
    if (target.isOwnArm(own)) continue;
    Vector rowChances(levels);
    for (Size level = 0; level < levels; ++level) rowChances[level] = chances[level][i];
    const double all = sum(rowChances);
    for (double& chance : rowChances) chance /= all;
    // The customary floor of 1%, lowered for a level that is itself rare.
    const double chance = std::max(rowChances[own], std::min(0.01, shares[own] / 10));
    const double towardsTarget = target.expectedShare(rowChances) / target.meanShare();
    weights[i] = static_cast<float>(std::max(towardsTarget * shares[own] / chance, 1e-6));
  }
  return weights;
}

}  // namespace bnnw::internal
