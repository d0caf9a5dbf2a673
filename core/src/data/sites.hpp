#pragma once

#include "data/covariates.hpp"
#include "data/sampling.hpp"

namespace bnnw::internal {

/// Whether some covariate tells the clusters apart, or finer groups within them, while the
/// treatment varies within most clusters. A column of whole numbers that does so is the clusters'
/// id, whatever it is called, and is added to `covariates` as a grouping.
bool adjustsForClusters(const Sample& sample, const Sampling& sampling, Covariates& covariates);

}  // namespace bnnw::internal
