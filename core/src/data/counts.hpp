#pragma once

#include <optional>

#include "bnnw/options.hpp"
#include "bnnw/sample.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// The sample as the analysis takes it: codes are categories, rows that are to be dropped are gone,
/// and a row with a count has become several.
///
/// A table of counts is expanded in full while that is small. Beyond, each copy stands for several
/// people: its `frequency` says how many, and its weight includes them.
struct Restated {
  /// Throws `Error` for a sample or a count that cannot be used.
  Restated(const Sample& given, const Options& options, bool dropsMissing);

  /// Empty if nothing changed.
  std::optional<Sample> sample;
  /// The given row of each new one. Empty if the rows are the same.
  Rows sourceOf;
};

}  // namespace bnnw::internal
