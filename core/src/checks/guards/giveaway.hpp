#pragma once

#include "checks/guards/ranked.hpp"

namespace bnnw::internal {

/// How one column gives the outcome away.
enum class Giveaway {
  None,
  /// The outcome rises or falls with it, with next to no noise.
  Curve,
  /// A cut in it, or its level, tells the outcome.
  Values,
  /// Its levels are bands of the outcome.
  Bands,
  /// Whether it is missing tells the outcome.
  Gaps
};

/// `tolerance` is the share of the variance of an outcome with many values that may be left. The
/// treatment must explain little of that: an effect that shows through has not been given away.
Giveaway giveawayOf(const Ranked& column, bool isNumeric, const Ranked& outcome,
                    const Ranked& treatment, double tolerance);

}  // namespace bnnw::internal
