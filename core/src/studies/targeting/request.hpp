#pragma once

#include "estimator/comparison.hpp"
#include "learn/effects/terms.hpp"

namespace bnnw::internal {

/// What targeting is asked, checked and resolved.
struct TargetingRequest {
  /// `sample` is the comparison's. Throws `Error` for what cannot be answered.
  TargetingRequest(const Sample& sample, const Comparison& comparison);

  /// Turns an effect into a gain.
  [[nodiscard]] double sign() const { return options.prefer == Preference::Higher ? 1 : -1; }

  const Dataset& data;
  const TargetingOptions& options;
  Modifiers modifiers;
  Size referenceArm = 0;
  /// The other arms, and the level and cost of each.
  Rows arms;
  Vector levels;
  Vector costs;
};

/// Throws `Error` if targeting is asked of a kind of study that does not have it.
void checkTargetedStudy(const Sample& sample, const Options& options);

}  // namespace bnnw::internal
