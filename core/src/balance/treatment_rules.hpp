#pragma once

#include "balance/dictionary.hpp"

namespace bnnw::internal {

/// Adds the sharp rules of treatment that the learners only blur: a cut-off on a weighted sum of
/// covariates, and three covariates that matter only together.
void addTreatmentRules(const Dataset& data, Dictionary& dictionary, Random& random);

}  // namespace bnnw::internal
