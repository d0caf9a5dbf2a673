#pragma once

#include <vector>

#include "learn/regression/candidates.hpp"

namespace bnnw::internal {

/// A term's squared z-score against the residuals, robust to unequal variances.
double scoreOf(const Search& search, const Term& term);

struct ScoredPair {
  Size first = 0;
  Size second = 0;
  /// The squared z-score of the product of their ranks.
  double score = 0;
};

/// Every pair of the model's covariates, or of its strongest when there are too many.
std::vector<ScoredPair> screenPairs(const Search& search);

/// The few products of three of those covariates' ranks that stand out most.
std::vector<Candidate> screenTriples(const Search& search);

/// Offers products and corners of the pairs that stand out. Unlike the search from the model's own
/// terms, this finds two covariates that matter only together.
void scorePairs(const Search& search, std::vector<Candidate>& found);

}  // namespace bnnw::internal
