#pragma once

#include "data/folds.hpp"
#include "data/target.hpp"
#include "learn/out_of_fold.hpp"
#include "learn/regression/problem.hpp"

namespace bnnw::internal {

/// One aspect of who got what: a level against the rest, or a dose's normal score.
struct TreatmentProblem : Problem {
  /// Multiplies learned odds, to undo the sampling of the rows.
  double oddsFactor = 1;
};

/// One for each arm (of two levels, the second), on at most `maxRows` of `rows` each.
std::vector<TreatmentProblem> treatmentProblems(const Dataset& data, RowsView rows, Size maxRows,
                                                Random& random);

/// `isThorough` learns from every row, for a method whose weights rest on the propensity.
FoldTables learnPropensity(const Dataset& data, const Split& split, bool isThorough,
                           Random& random);

/// How likely each row was to get each treatment, learned out of fold or known from a trial's
/// design. It is the one model of the treatment that targets, checks and bounds read.
struct Propensity {
  Propensity(const Dataset& data, const OutOfFold& learned);
  /// For a trial.
  explicit Propensity(const Dataset& data);
  /// For a dataset that has only these rows.
  Propensity(const Propensity& whole, RowsView rows);

  [[nodiscard]] Vector of(Size row) const { return propensityOf(arms, row); }
  /// In proportion to the row's chance of a dose with this normal score, given that it has a dose.
  [[nodiscard]] double doseDensity(Size row, double score) const {
    return normalDensity((score - doseCentres[row]) / doseSpread);
  }

  /// Arms by rows.
  Frame arms;
  /// A dose's normal score is taken to be normal about these. Empty for a discrete treatment.
  std::vector<float> doseCentres;
  double doseSpread = 1;
};

/// The stabilised weights of a discrete treatment.
std::vector<float> inversePropensityWeights(const Dataset& data, const Target& target,
                                            const Propensity& propensity);

}  // namespace bnnw::internal
