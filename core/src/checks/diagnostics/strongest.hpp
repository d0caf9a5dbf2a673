#pragma once

#include "data/dataset.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

/// How many rows tell as much about the treatment as one independent row would: 1 without clusters,
/// and their size when they are assigned whole.
double rowsPerAssignment(const Dataset& data);

/// Sets the covariate that alone explains most of the treatment's variance, and that share.
void findStrongestCovariate(const Dataset& data, Random& random, Overlap& overlap);

}  // namespace bnnw::internal
