#pragma once

#include <vector>

#include "bnnw/result.hpp"
#include "checks/guards/ranked.hpp"
#include "data/treatment.hpp"

namespace bnnw::internal {

// Guards look for mistakes in the table. They only warn, and never change the analysis.

/// Runs every guard. With `codesSettled`, the caller has said which covariates are codes.
std::vector<Warning> guardTable(const Excerpt& excerpt, const Treatment& treatment,
                                bool codesSettled);

/// `outcome-leak`: a covariate, alone or with one other, gives the outcome away.
void warnAboutLeaks(const RankedTable& table, std::vector<Warning>& warnings);
/// `post-treatment`: a covariate varies only among rows that were treated.
void warnAboutConsequences(const RankedTable& table, const Treatment& treatment,
                           std::vector<Warning>& warnings);
/// `outlier`: values lie absurdly far out, or stand apart as codes for missing do.
void warnAboutOutliers(const RankedTable& table, std::vector<Warning>& warnings);
/// `codes-as-amounts`: treatment and outcome both jump about from one whole number to the next.
void warnAboutCodes(const RankedTable& table, std::vector<Warning>& warnings);

}  // namespace bnnw::internal
