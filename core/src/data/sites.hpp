#pragma once

#include "data/covariates.hpp"
#include "data/sampling.hpp"
#include "data/treatment.hpp"

namespace bnnw::internal {

/// Whether some covariate tells the clusters apart, or finer groups within them, while the
/// treatment varies within most clusters. A column of whole numbers that does so is the clusters'
/// id, whatever it is called, and is added to `covariates` as a grouping.
bool adjustsForClusters(const Sample& sample, const Sampling& sampling, Covariates& covariates);

/// Marks a grouping of small sets in which the treatment varies, and returns it. Too little can be
/// learned of a set's own level to adjust for it, so rows are compared within their sets.
const Grouping* findMatchedSets(const Treatment& treatment, Covariates& covariates);

/// For each row, whether its matched set allows a comparison: it has an outcome at every level, and
/// doses on both sides of their mean. Empty without matched sets.
std::vector<bool> inComparableSets(const Treatment& treatment, const Covariates& covariates);

}  // namespace bnnw::internal
