#pragma once

#include <vector>

#include "bnnw/options.hpp"
#include "learn/trees/tree.hpp"

namespace bnnw::internal {

/// Grows regression trees leaf by leaf from histograms, always cutting the leaf that gains most.
class Grower {
 public:
  /// Leaf values are -learningRate * (sum of gradients) / (sum of hessians + ridge).
  Grower(const BinnedRows& features, const BoostingTuning& tuning, float ridge);

  /// Adds the tree's values to `scores`. All three arrays have an entry for each row.
  Tree grow(const float* gradients, const float* hessians, float* scores);

 private:
  /// Gradient, hessian and count, so that one SIMD addition updates a bin.
  using Sums = Float4;
  using Histogram = std::vector<Sums>;

  struct Leaf {
    Size node = 0;
    std::span<std::uint32_t> rows;
    Sums sums{};
    Cut cut;
    Sums leftSums{};
    float gain = 0;
  };

  void fillHistogram(Size leaf);
  void findCut(Size leaf);
  void scanFeature(Leaf& leaf, const Sums* bins, Cut cut, float& bestScore) const;
  void scanCategory(Leaf& leaf, const Sums* bins, Size feature, float& bestScore) const;
  void splitLeaf(Size leaf, Tree& tree);

  const BinnedRows& features_;
  Size maxLeaves_;
  float minRows_;
  float learningRate_;
  float ridge_;
  /// Where each feature's bins start in a histogram, and last the histogram's length.
  Rows offsets_;
  /// What one degree of freedom gains by chance.
  float noise_ = 0;
  const float* gradients_ = nullptr;
  const float* hessians_ = nullptr;
  std::vector<Leaf> leaves_;
  std::vector<Histogram> histograms_;
  Rows rows_;
  Rows scratch_;
};

}  // namespace bnnw::internal
