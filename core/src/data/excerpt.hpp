#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bnnw/sample.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// The rows that hold one value.
struct ValueCount {
  double value = 0;
  Size count = 0;
  Size firstRow = 0;
};

/// A column as it was given, with NaN where it is missing.
struct GivenColumn {
  std::string name;
  /// For a category, what its values index.
  std::vector<std::string> levels;
  /// In the excerpt's rows.
  Vector values;
  /// The few outermost values of the whole sample, from the outside in. Empty for a category.
  std::vector<ValueCount> lowest;
  std::vector<ValueCount> highest;
  bool isDate = false;
};

/// What is kept of the sample before it is encoded, so that mistakes in it can be found and named.
struct Excerpt {
  Excerpt() = default;
  explicit Excerpt(const Sample& sample);

  void setOutcome(const std::string& name, VectorView values);

  /// A few thousand at most, in a random order that is the same for every seed.
  Rows rows;
  Size sampleRows = 0;
  GivenColumn treatment;
  GivenColumn outcome;
  std::vector<GivenColumn> covariates;
  /// Empty for independent rows.
  Vector clusters;
  /// The treatment that would plainly mean that nothing was done.
  std::optional<double> control;
};

}  // namespace bnnw::internal
