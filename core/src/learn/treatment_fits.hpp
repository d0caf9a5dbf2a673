#pragma once

#include <vector>

#include "learn/regression/smooth.hpp"

namespace bnnw::internal {

/// A smooth regression, on all rows, of one aspect of who got what: a level against the rest, a
/// dose's normal score, or having an outcome.
struct AssignmentFit {
  Problem problem;
  SmoothModel model;
  /// Added to log odds, to undo the sampling of the rows.
  double shift = 0;
};

/// One for each arm (of two levels, the second), and last one for missing outcomes if there are
/// any.
std::vector<AssignmentFit> fitAssignment(const Dataset& data);

/// What those regressions say of every row. They never see the outcome's value.
struct Assignment {
  Assignment() = default;
  Assignment(const Dataset& data, const std::vector<AssignmentFit>& fits);

  /// For a dataset that has only these rows.
  [[nodiscard]] Assignment within(RowsView rows) const;
  [[nodiscard]] Vector chancesOf(Size row) const;
  /// In proportion to the row's chance of a dose with this normal score, given that it has a dose.
  [[nodiscard]] double doseDensity(Size row, double score) const {
    return normalDensity((score - doseCentres[row]) / doseSpread);
  }

  /// Arms by rows.
  Frame chances;
  /// A dose's normal score is taken to be normal about these. Empty for a discrete treatment.
  std::vector<float> doseCentres;
  double doseSpread = 1;
  /// The chance of having an outcome. Empty if all do.
  std::vector<float> responseChances;
};

}  // namespace bnnw::internal
