#pragma once

#include "studies/targeting/scores.hpp"

namespace bnnw::internal {

/// The outcomes of the first folds choose the rule, and those of the rest judge it.
Split splitForRule(const Folds& folds);

/// `models` has one for each level, learned from the rows that choose.
TreatmentRule findRule(const EffectScores& scores, const std::vector<EffectTerms>& models);

}  // namespace bnnw::internal
