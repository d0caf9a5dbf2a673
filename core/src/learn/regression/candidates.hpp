#pragma once

#include <vector>

#include "learn/regression/terms.hpp"

namespace bnnw::internal {

struct Candidate {
  Term term;
  /// Its squared z-score against the residuals, robust to unequal variances.
  double score = 0;
  /// The score that the best of its family would reach by chance.
  double threshold = 0;
};

/// A score understates a term that resembles those in the model, so this share of its threshold is
/// enough to be tried.
constexpr double entryShare = 0.6;

/// Terms with their values on the training rows, and their coefficients.
struct TermSet {
  std::vector<Term> terms;
  Frame values;
  Vector coefficients;
};

/// A fit that is under way. Both arrays go with the reader's rows, and are weighted and padded.
struct Search {
  const TermReader& reader;
  const TermSet& model;
  const float* residuals;
  const float* curvatures;
};

/// The most promising terms outside the model, best first. `isThorough` also tries every pair of
/// covariates, which is slow and seldom tells anything new twice in a row.
std::vector<Candidate> findCandidates(const Search& search, bool isThorough);

/// The squared z-score that the best of so many tests reaches by chance.
double chanceLevel(Size tests);
/// The positions of the model's terms, largest coefficient first.
Rows byStrength(const TermSet& model);

}  // namespace bnnw::internal
