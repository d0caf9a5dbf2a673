#pragma once

#include "bnnw/result.hpp"
#include "learn/nuisances.hpp"

namespace bnnw::internal {

/// What the balance step balances, beside the covariates and the levels of any groupings.
///
/// The bias of a weighted mean is the imbalance in the true outcome function, so the features
/// should span that, however noisily. They are learned on the very rows that they balance: a
/// learner's fit in sample also holds its doubt about each row, which is just what it would miss
/// out of fold.
struct Dictionary {
  /// Gives the column, of zeros, for a further feature.
  float* add(double emphasis) {
    emphases.push_back(emphasis);
    return features.addColumn();
  }
  /// Notes some features, with the names of the inputs that hold much of `shares`.
  void describe(FeatureKind kind, Size count, const Vector& shares,
                const std::vector<std::string>& names);
  /// For a dataset that has only these rows.
  [[nodiscard]] Dictionary within(RowsView rows) const;

  /// Of each kind of feature, so that a large sample has few.
  static constexpr Size maxCells = 3'000'000;

  /// A column for each feature, for all rows.
  Frame features;
  /// For each, what multiplies the step's strength.
  Vector emphases;
  std::vector<BalancedFeatures> description;
  /// For each of the covariates' columns, how much the learners used it.
  Vector importance;
  /// Each row's place in the radial network's metric. Empty without one, and for a large sample.
  Frame coordinates;
};

/// An outcome, with its out-of-fold mean.
struct LearnedOutcome {
  const Dataset& data;
  const OutOfFold& mean;
};

/// Lets a sparse regression, boosted trees and a radial network find features of the treatment and
/// of the outcomes, which are of the same rows.
Dictionary learnDictionary(const std::vector<LearnedOutcome>& outcomes, Random& random);

}  // namespace bnnw::internal
