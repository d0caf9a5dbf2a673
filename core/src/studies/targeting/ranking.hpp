#pragma once

#include "studies/targeting/scores.hpp"

namespace bnnw::internal {

/// Predicts one level's effects out of fold, and judges their ranking: adds the predictions, the
/// curve, its area and the fifths. `models` has one for each fold, learned from the others.
void judgeRanking(const EffectScores& scores, Size level, std::span<const EffectTerms> models,
                  Targeting& found);

/// At most 2,000 rows in a random order, on which functions of the covariates are compared.
Rows probeRows(const Dataset& data);

}  // namespace bnnw::internal
