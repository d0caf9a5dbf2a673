#pragma once

#include <string>
#include <vector>

#include "bnnw/sample.hpp"
#include "data/shapes.hpp"
#include "data/standard_column.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A category with too many levels for a column each. Whatever uses it works level by level, in
/// time and memory that grow with the rows alone.
struct Grouping {
  [[nodiscard]] Size levels() const { return levelNames.size(); }
  [[nodiscard]] std::string columnName(Size level) const { return name + "=" + levelNames[level]; }

  /// Whether most rows are in levels of a few rows each.
  [[nodiscard]] bool isFine() const;

  std::string name;
  /// Rows where it is missing make a last level.
  std::vector<std::string> levelNames;
  Rows levelOf;
  /// Whether the level has a column too, as common ones do.
  std::vector<bool> hasColumn;
  /// Whether its levels are matched sets, such as twins. See `findMatchedSets`.
  bool isMatched = false;
};

/// Covariates as the learners take them. Nothing here looks at the treatment or the outcome, so
/// the folds can share it.
struct Covariates {
  /// Encodes categories, and adds an indicator for each pattern of missing values that has none.
  explicit Covariates(const Sample& sample);

  /// Some of the rows.
  Covariates(const Covariates& whole, RowsView rows);

  /// Takes out all that was made from the covariates that are named.
  void leaveOut(const std::vector<std::string>& without);

  /// Columns, not counting the groupings.
  [[nodiscard]] Size count() const { return names.size(); }

  /// The groupings and categories for whose levels something can be learned.
  [[nodiscard]] std::vector<const Grouping*> learnedCategories() const;

  /// The columns after these are the calendar parts of dates.
  Size given = 0;
  std::vector<std::string> names;
  /// The covariate that each column was made from.
  std::vector<std::string> sources;
  std::vector<StandardColumn> columns;
  std::vector<BinnedColumn> binned;
  std::vector<BinProfile> profiles;
  std::vector<Grouping> groupings;
  /// The other categories of three levels or more. Their columns say it all.
  std::vector<Grouping> categories;

 private:
  void addColumn(VectorView column, std::string name);
  /// Makes at most `room` columns.
  void addCategory(VectorView column, const std::string& name,
                   const std::vector<std::string>& levels, Size room);

  bool packs_ = false;
};

std::string covariateName(const Sample& sample, Size index);
/// The place of a covariate that `option` names. Refuses a name that is none.
Size requireCovariate(const Sample& sample, const char* option, const std::string& name);

}  // namespace bnnw::internal
