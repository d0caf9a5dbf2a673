#include "learn/observation.hpp"

#include <algorithm>
#include <cmath>

#include "learn/regression/learner.hpp"

namespace bnnw::internal {

std::vector<float> observationWeights(const Dataset& data, const Split& split, Random& random) {
  // As the network's bound does, this keeps one row from standing for more than fifty.
  constexpr float minChance = 0.02F;
  Problem problem{split.training, {}, Objective::Logistic};
  for (const auto row : problem.rows) problem.labels.push_back(data.outcome.isObserved(row));
  const Frame chances =
      learn(data, problem, split.heldOut, data.settings.tuning.boosting, random).full;
  std::vector<float> weights(chances.rows);
  for (Size i = 0; i < weights.size(); ++i) {
    weights[i] =
        1 / std::max(minChance, data.treatment.interpolate(
                                    split.heldOut[i], [&](Size slot) { return chances[slot][i]; }));
  }
  return weights;
}

}  // namespace bnnw::internal
