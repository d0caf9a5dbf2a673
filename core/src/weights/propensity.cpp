#include "weights/propensity.hpp"

#include <algorithm>

#include "learning/learner.hpp"

namespace bnnw::internal {

std::vector<float> propensityWeights(const Design& design, const Split& split, Random& random) {
  const Treatment& treatment = design.treatment;
  const Size levels = treatment.arms.size();
  const Rows& rows = split.heldOut;
  Panel chances(levels, rows.size());
  for (Size level = levels == 2 ? 1 : 0; level < levels; ++level) {
    Problem problem{split.training, {}, Objective::Logistic, false};
    for (const auto row : problem.rows) problem.targets.push_back(treatment.armOf[row] == level);
    const Learned learned = learn(design, problem, rows, design.settings.tuning.boosting, random);
    std::copy_n(learned.full[0], rows.size(), chances[level]);
  }

  const Vector shares = design.armShares();
  std::vector<float> weights(rows.size(), 1);
  for (Size i = 0; i < rows.size(); ++i) {
    if (levels == 2) chances[0][i] = 1 - chances[1][i];
    const Size own = treatment.armOf[rows[i]];
    if (own == design.treatedArm) continue;
    double all = 0;
    for (Size level = 0; level < levels; ++level) all += chances[level][i];
    // The customary floor of 1%, lowered for a level that is itself rare.
    const double chance = std::max(chances[own][i] / all, std::min(0.01, shares[own] / 10));
    const auto treated = design.treatedArm;
    const double towardsPopulation = treated ? chances[*treated][i] / all / shares[*treated] : 1;
    weights[i] = static_cast<float>(std::max(towardsPopulation * shares[own] / chance, 1e-6));
  }
  return weights;
}

}  // namespace bnnw::internal
