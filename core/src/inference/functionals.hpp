#pragma once

#include <functional>

#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A quantity under the sample's own weights and under each draw. All those of a study have the
/// same multipliers, so any function of them is one too.
struct Statistic {
  double estimate = 0;
  Vector draws;
  /// By multiplier, from a method that works with the influence function. It gives the interval.
  Vector influence{};
};

using Statistics = std::vector<const Statistic*>;
using Functional = std::function<double(VectorView values)>;

/// `functional` of the estimates, and of each draw.
Statistic functionOf(const Statistics& arguments, const Functional& functional);
Statistic weightedSum(const Statistics& terms, VectorView weights);

inline Statistic difference(const Statistic& value, const Statistic& base) {
  return weightedSum({&value, &base}, Vector{1, -1});
}

inline Statistic ratio(const Statistic& value, const Statistic& base) {
  return functionOf({&value, &base}, [](VectorView both) { return both[0] / both[1]; });
}

}  // namespace bnnw::internal
