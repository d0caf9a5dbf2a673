#pragma once

#include "data/dataset.hpp"

namespace bnnw::internal {

/// Periods by rows: whether the row's follow-up ended in a given way, and how many such endings its
/// arm's hazard would lead one to expect in the time that it was at risk.
struct Exposure {
  Frame observed;
  Frame expected;
};

/// Periods by rows: the ratio of observed to expected that goes with a row's treatment and
/// covariates, learned out of fold by Poisson regression. A log-linear start holds for all periods,
/// and boosted trees add what it misses. `stream` sets the random numbers of each call apart.
Frame learnRelativeRisks(const Dataset& data, const Exposure& exposure, bool usesCovariates,
                         Size stream);

}  // namespace bnnw::internal
