#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bnnw/sample.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A column cut at its quantiles. Bin 0 holds missing values, and the rest ascend.
struct BinnedColumn {
  std::vector<std::uint8_t> binOf;
  /// Counting bin 0.
  Size bins = 1;
  bool hasMissing = false;
};

/// Uses at most `mostBins` bins, up to 255, for the values that are present.
BinnedColumn binColumn(const float* values, Size rows, Size mostBins);

/// Covariates as the learners take them. Nothing here looks at the treatment or the outcome, so
/// the folds can share it.
struct Covariates {
  /// Adds an indicator for each pattern of missing values that has none yet.
  explicit Covariates(const Sample& sample);

  [[nodiscard]] Size count() const { return names.size(); }

  std::vector<std::string> names;
  /// Standardised, with NaN where missing.
  Panel values;
  std::vector<BinnedColumn> binned;
  /// See `smoothShapes`.
  std::vector<Matrix> shapes;
};

}  // namespace bnnw::internal
