#pragma once

#include "data/random.hpp"
#include "data/sampling.hpp"
#include "learn/effects/terms.hpp"

namespace bnnw::internal {

/// Regresses noisy `scores` on the modifiers, by Bayesian backfitting of a few terms: each in turn
/// has one of its shapes drawn again, given all else. The result is the average over those draws.
/// How many terms there are, and how large, is learned too, so noise gives nearly a constant.
///
/// `scores` and their `precisions` go with `rows`.
EffectTerms learnEffects(const Modifiers& modifiers, const Sampling& sampling, RowsView rows,
                         Vector scores, Vector precisions, Random& random);

}  // namespace bnnw::internal
