#pragma once

#include <memory>
#include <vector>

#include "data/treatment.hpp"

namespace bnnw::internal {

/// A learned function s(t, x), with a row for each row of the sample and a column for each slot, or
/// one for all of them. It may leave its rows where the folds keep them, to save a large copy.
class LearnedTable {
 public:
  struct Part {
    std::shared_ptr<const Frame> values;
    /// Where they stand in the sample.
    RowsView rows;
  };

  // NOLINTNEXTLINE(google-explicit-constructor): a frame is a table.
  LearnedTable(Frame whole) : whole_(std::move(whole)), offsets_(whole_.columns) {}
  explicit LearnedTable(std::vector<Part> parts);

  [[nodiscard]] Size columns() const { return offsets_.size(); }
  /// Takes a constant from a column.
  void subtract(Size column, float constant);

  /// At the own treatment of each of some rows.
  [[nodiscard]] std::vector<float> observed(const Treatment& treatment, RowsView rows) const;
  /// For each column of `masses`, its sum with each column of the table.
  [[nodiscard]] Matrix sums(const Frame& masses) const;
  /// A combination of the columns, for each row.
  [[nodiscard]] std::vector<float> combined(VectorView factors) const;

 private:
  [[nodiscard]] Size rows() const;

  Frame whole_;
  std::vector<Part> parts_;
  /// What is still to be taken from the parts' columns.
  std::vector<float> offsets_;
};

}  // namespace bnnw::internal
