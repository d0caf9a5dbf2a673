#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "data/folds.hpp"
#include "learn/learned_table.hpp"

namespace bnnw::internal {

/// A learned function of treatment and covariates, as slots by rows.
struct NamedTable {
  std::string name;
  Frame table;
};

/// What was learned for the rows of one fold, from the other folds.
using FoldTables = std::vector<NamedTable>;

/// Learned functions for all rows of the sample.
class OutOfFold {
 public:
  /// `parts` has an entry for each fold, or none if nothing was learned.
  OutOfFold(const Folds& folds, std::vector<std::shared_ptr<const FoldTables>> parts)
      : folds_(folds), parts_(std::move(parts)) {}

  /// Puts the folds' rows back in the sample's order. Each call makes a new table.
  [[nodiscard]] Frame operator[](std::string_view name) const;
  /// The same, but without a copy if it is large.
  [[nodiscard]] LearnedTable table(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const;
  /// The same functions, for these rows alone. No rows stand for all.
  [[nodiscard]] OutOfFold within(RowsView rows) const {
    OutOfFold own = *this;
    own.rows_ = rows;
    return own;
  }
  [[nodiscard]] bool empty() const { return parts_.empty(); }

 private:
  const Folds& folds_;
  std::vector<std::shared_ptr<const FoldTables>> parts_;
  RowsView rows_;
};

}  // namespace bnnw::internal
