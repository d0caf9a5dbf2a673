#include "estimator/method/augmented.hpp"
#include "estimator/method/method.hpp"
#include "learn/propensity.hpp"

namespace bnnw::internal {
namespace {

std::unique_ptr<Estimator> averaged(const Ingredients& ingredients) {
  return augmented(ingredients, &AugmentedAverage::of);
}

}  // namespace

/// Augmented inverse probability weighting.
MethodRules aipwMethod() {
  return {.learnWeights = propensityWeights,
          .learnOutcome = learnAsAsked,
          .estimator = averaged,
          .takesDoses = false,
          .estimands = {Estimand::Distribution}};
}

}  // namespace bnnw::internal
