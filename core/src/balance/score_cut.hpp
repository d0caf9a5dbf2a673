#pragma once

#include "learn/regression/candidates.hpp"

namespace bnnw::internal {

/// Looks for a jump in the treatment where a weighted sum of covariates passes a cut-off, as under
/// a rule of eligibility. The slopes of the regression `model` point only roughly along that sum,
/// so the weights are fitted anew to a step that is made sharper and sharper.
///
/// Gives that step and a softer one, for every row of the sample, or no columns if there is none.
/// Clusters multiply chance scores by `inflation`.
Frame findCutOnScore(const TermReader& reader, const TermSet& model, double inflation);

}  // namespace bnnw::internal
