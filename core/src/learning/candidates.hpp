#pragma once

#include <vector>

#include "learning/terms.hpp"

namespace bnnw::internal {

struct Candidate {
  Term term;
  /// Its squared z-score against the residuals, robust to unequal variances.
  double score = 0;
  /// The score that the best of its family would reach by chance.
  double threshold = 0;
};

/// Terms with their values on the training rows, and their coefficients.
struct TermSet {
  std::vector<Term> terms;
  Panel values;
  Vector coefficients;
};

/// The most promising terms outside `model`, best first: shapes of any covariate, and products of
/// the model's main effects with the treatment or with its strongest terms.
///
/// `residuals` are weighted and padded.
std::vector<Candidate> findCandidates(const TermReader& reader, const TermSet& model,
                                      const float* residuals);

}  // namespace bnnw::internal
