#pragma once

#include <cmath>
#include <string>

#include "bnnw/options.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {

/// A checked outcome, as it was given or as a study prepared it.
struct Outcome {
  /// Throws `Error` for one that is constant, or that the link of `options` does not suit.
  Outcome(std::string named, Vector given, const Options& options);
  /// Some of the rows, on the scale of the whole.
  Outcome(const Outcome& whole, RowsView rows);

  [[nodiscard]] bool isObserved(Size row) const { return !std::isnan(values[row]); }
  [[nodiscard]] Rows observedAmong(Rows rows) const;
  /// On the learners' scale.
  [[nodiscard]] double standardised(Size row) const { return scaling(values[row]); }

  std::string name;
  /// NaN in the rows that did not observe it.
  Vector values;
  /// Further columns, whose means are taken under this outcome's weights. Nothing is learned for
  /// them, so they cost next to nothing. They are finite wherever this outcome is observed.
  std::vector<Vector> companions;
  double lowest = 0;
  double highest = 0;
  /// A binary outcome keeps its own scale.
  Scaling scaling;
  /// Whether every value is 0 or 1.
  bool isBinary = false;
  Link link = Link::Identity;
};

}  // namespace bnnw::internal
