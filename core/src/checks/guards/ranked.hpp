#pragma once

#include <string>
#include <vector>

#include "data/excerpt.hpp"

namespace bnnw::internal {

/// A column in order, which is how the guards stay blind to scales and long tails.
struct Ranked {
  explicit Ranked(Vector given);

  [[nodiscard]] Size distinct() const { return starts.size() - 1; }
  /// The rows with the k-th lowest value, and that value.
  [[nodiscard]] RowsView rowsAt(Size k) const {
    return RowsView(order).subspan(starts[k], starts[k + 1] - starts[k]);
  }
  [[nodiscard]] double valueAt(Size k) const { return values[order[starts[k]]]; }
  [[nodiscard]] bool hasGaps() const { return order.size() < values.size(); }

  Vector values;
  /// The rows that have a value, from the lowest to the highest.
  Rows order;
  /// Where each different value starts in `order`, and last its length.
  Rows starts;
  /// Mid-ranks, scaled to lie within plus and minus a half. NaN where missing.
  Vector ranks;
};

struct RankedTable {
  explicit RankedTable(const Excerpt& given);

  [[nodiscard]] bool isNumeric(Size covariate) const {
    return excerpt.covariates[covariate].levels.empty();
  }

  const Excerpt& excerpt;
  Ranked treatment;
  Ranked outcome;
  std::vector<Ranked> covariates;
};

/// A least-squares fit with a constant, over the rows where nothing is missing.
struct LineFit {
  /// On one or two columns. The second may be empty.
  LineFit(VectorView regressand, VectorView first, VectorView second = {});

  Size rows = 0;
  /// The share of the regressand's variance that is left, adjusted for the fit. 1 if it has none.
  double unexplained = 1;
  double firstSlope = 0;
  double secondSlope = 0;
};

/// "a", "b" and "c", cut short if there are many.
std::string quotedList(const std::vector<std::string>& names);

}  // namespace bnnw::internal
