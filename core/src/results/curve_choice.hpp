#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bnnw/result.hpp"
#include "fit/spline.hpp"

namespace bnnw::internal {

/// The curve that every estimand follows, and how it was chosen. Empty for a discrete treatment.
struct CurveChoice {
  std::shared_ptr<const Basis> basis;
  /// The same, or under the polynomial the spline that it is checked against.
  std::shared_ptr<const SplineBasis> spline;
  std::optional<int> degree;
  std::vector<DegreeScore> scores;
};

}  // namespace bnnw::internal
