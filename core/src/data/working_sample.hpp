#pragma once

#include <optional>

#include "bnnw/options.hpp"
#include "bnnw/sample.hpp"
#include "numeric/frame.hpp"

namespace bnnw::internal {

/// Some of a sample's rows, in every column. A column with a new role is listed here.
Sample withRows(const Sample& from, RowsView rows);

/// The sample as a study takes it: codes are categories, rows that are to be dropped are gone, and
/// a row with a count has become several.
///
/// A table of counts is expanded in full while that is small. Beyond, each copy stands for several
/// people: its `frequency` says how many, and its weight includes them.
class WorkingSample {
 public:
  /// Throws `Error` for a sample or a count that cannot be used. `dropsMissing` drops the rows that
  /// have no outcome at all.
  WorkingSample(const Sample& given, const Options& options, bool dropsMissing);

  [[nodiscard]] const Sample& sample() const { return changed_ ? *changed_ : given_; }

  /// The given row of each new one. Empty if the rows are the same.
  Rows sourceOf;

 private:
  const Sample& given_;
  std::optional<Sample> changed_;
};

}  // namespace bnnw::internal
