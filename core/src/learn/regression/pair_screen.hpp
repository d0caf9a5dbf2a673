#pragma once

#include <vector>

#include "learn/regression/candidates.hpp"

namespace bnnw::internal {

/// Offers products and corners of the pairs that stand out. Unlike the search from the model's own
/// terms, this finds two covariates that matter only together.
void scorePairs(const Search& search, std::vector<Candidate>& found);

}  // namespace bnnw::internal
