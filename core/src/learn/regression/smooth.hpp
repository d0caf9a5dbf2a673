#pragma once

#include <vector>

#include "learn/regression/terms.hpp"

namespace bnnw::internal {

/// Added to a logistic fit's curvature, to damp Newton steps near separation.
constexpr float minCurvature = 0.002F;

/// A column whose slope differs by the levels of one of `Covariates::learnedCategories`.
struct LevelSlope {
  Size category = 0;
  Size column = 0;
  auto operator<=>(const LevelSlope&) const = default;
};

/// A sum of terms: a prediction, or log odds.
struct SmoothModel {
  /// A score for each of the reader's rows at its own treatment, in one column.
  [[nodiscard]] Frame observed(const TermReader& reader) const;
  /// Scores with a column for each of `slots`.
  [[nodiscard]] Frame table(const TermReader& reader, Size slots) const;

  std::vector<Term> terms;
  Vector coefficients;
  /// For each row of the sample, if a term uses it: what the covariates alone predict,
  /// standardised.
  std::vector<float> index{};
  /// For each row of the sample, if there are groupings: what its levels add.
  std::vector<float> offsets{};
  std::vector<LevelSlope> levelSlopes{};
};

/// A regression on every covariate, with the curves and interactions that the data support. Trees
/// need many rows to follow a slope, so they start from this.
///
/// `labels` go with `reader.rows`. The fit takes `offsets` as given, and does not keep them.
SmoothModel fitSmooth(const TermReader& reader, const std::vector<float>& labels,
                      const std::vector<float>& offsets);

/// The weighted mean, or its log odds.
SmoothModel fitConstant(const TermReader& reader, const std::vector<float>& labels);

}  // namespace bnnw::internal
