#pragma once

#include "data/dataset.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

/// Sets the covariate that alone explains most of the treatment's variance, and that share.
void findStrongestCovariate(const Dataset& data, Random& random, Overlap& overlap);

}  // namespace bnnw::internal
