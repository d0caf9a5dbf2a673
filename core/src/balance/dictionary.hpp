#pragma once

#include <vector>

#include "learn/regression/terms.hpp"

namespace bnnw::internal {

/// A function of the covariates to balance.
struct Feature {
  Term term;
  /// Multiplies the step's strength.
  double emphasis = 1;
};

/// What the balance step balances, beside the levels of any groupings. It never sees the outcome,
/// so it may be chosen on all rows.
struct Dictionary {
  /// For a dataset that has only these rows.
  [[nodiscard]] Dictionary within(RowsView rows) const;

  /// The covariates come first.
  std::vector<Feature> features;
  /// Further functions, for all rows: bends in each fitted score of the treatment.
  Frame scores;
  static constexpr double scoreEmphasis = 0.6;
};

/// The covariates alone.
Dictionary plainDictionary(const Dataset& data);

/// Every covariate, and the curves, thresholds and products that predict the treatment.
Dictionary chooseDictionary(const Dataset& data);

}  // namespace bnnw::internal
