#pragma once

#include <vector>

#include "data/dataset.hpp"
#include "numeric/packed_frame.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {

/// The rows of one arm, and the tilt of their weights: exp of the sum over k and j of
/// dual[k][j] c_k(t) f_j(x). The functions c of the dose start with 1, which is all that a level
/// has. The features f are 1, then dense ones, then an indicator for each level of each grouping.
class ArmTilt {
 public:
  /// `shares` are the sampling weights, which sum to 1, and `weights` average 1 under them. Both,
  /// and the columns of `doseFunctions`, go with `rows`.
  ArmTilt(const Dataset& data, Rows rows, const Vector& shares, const Vector& weights,
          const Frame& doseFunctions, Size denseFeatures);

  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] Size functions() const { return functions_; }

  /// `values` has an entry for each row of the sample.
  void setFeature(Size feature, const float* values);

  /// Returns the dual's sum over the rows, and writes the tilted means of each c_k f_j. Both arrays
  /// have `width` entries for each function. An indicator's height is in `heights`, by level.
  double evaluate(const double* dual, Size width, const Vector& heights, double* means);

  /// A row's weight under the last `evaluate`.
  [[nodiscard]] float weight(Size position) const { return weights_[position]; }

 private:
  /// A few hundred rows, so that they stay in the cache between the two passes over them.
  struct Block {
    /// One of these is empty.
    Frame features;
    PackedFrame packed;
    Frame doseFunctions;
    Frame shares;
    Frame logWeights;
    /// For each grouping, each row's place among all their levels.
    std::vector<Rows> levels;
  };

  Rows rows_;
  Size functions_;
  std::vector<Block> blocks_;
  std::vector<float> weights_;
  /// Beyond this log weight, a weight grows in a straight line.
  float bend_ = 0;
};

/// Only these first functions of the dose meet the levels of a grouping, which have few rows each.
constexpr Size groupedFunctions = 2;

}  // namespace bnnw::internal
