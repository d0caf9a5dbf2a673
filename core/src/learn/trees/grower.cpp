#include "learn/trees/grower.hpp"
#include "numeric/sorting.hpp"
#include "numeric/statistics.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace bnnw::internal {

Grower::Grower(const BinnedRows& features, const BoostingTuning& tuning, float ridge)
    : features_(features),
      maxLeaves_(static_cast<Size>(tuning.leaves)),
      minRows_(static_cast<float>(tuning.minLeafRows)),
      learningRate_(static_cast<float>(tuning.learningRate)),
      ridge_(ridge),
      offsets_{0},
      histograms_(maxLeaves_),
      rows_(features.rows) {
  for (const Size bins : features.bins) {
    offsets_.push_back(offsets_.back() + static_cast<std::uint32_t>(bins));
  }
}

Tree Grower::grow(const float* gradients, const float* hessians, float* scores) {
  gradients_ = gradients;
  hessians_ = hessians;
  std::iota(rows_.begin(), rows_.end(), 0U);
  Tree tree(1);
  leaves_.assign(1, Leaf{});
  leaves_[0].rows = rows_;
  for (const auto row : rows_)
    leaves_[0].sums += Sums{gradients[row], hessians[row], 1, gradients[row] * gradients[row]};
  noise_ = leaves_[0].sums[3] / (leaves_[0].sums[1] + ridge_);
  fillHistogram(0);
  findCut(0);

  while (leaves_.size() < maxLeaves_) {
    const auto best =
        std::max_element(leaves_.begin(), leaves_.end(),
                         [](const Leaf& a, const Leaf& b) { return a.gain < b.gain; });
    if (!(best->gain > 0)) break;
    splitLeaf(static_cast<Size>(best - leaves_.begin()), tree);
  }
  for (const Leaf& leaf : leaves_) {
    const float value = -learningRate_ * leaf.sums[0] / (std::max(leaf.sums[1], 0.0F) + ridge_);
    tree[leaf.node].value = value;
    for (const auto row : leaf.rows) scores[row] += value;
  }
  return tree;
}

void Grower::fillHistogram(Size leaf) {
  histograms_[leaf].assign(offsets_.back(), Sums{});
  Sums* histogram = histograms_[leaf].data();
  const std::uint32_t* offsets = offsets_.data();
  const Size width = features_.features();
  const std::uint8_t* allBins = features_.values.data();
  const RowsView rows = leaves_[leaf].rows;
  Size i = 0;
  // Four rows at a time share the look-up of each feature's place.
  for (; i + 4 <= rows.size(); i += 4) {
    std::array<Sums, 4> sums;
    std::array<const std::uint8_t*, 4> bins;
#pragma GCC unroll 4
    for (Size k = 0; k < 4; ++k) {
      sums[k] = Sums{gradients_[rows[i + k]], hessians_[rows[i + k]], 1, 0};
      bins[k] = allBins + rows[i + k] * width;
    }
    for (Size feature = 0; feature < width; ++feature) {
      Sums* own = histogram + offsets[feature];
#pragma GCC unroll 4
      for (Size k = 0; k < 4; ++k) own[bins[k][feature]] += sums[k];
    }
  }
  for (const auto row : rows.subspan(i)) {
    const Sums sums{gradients_[row], hessians_[row], 1, 0};
    for (Size feature = 0; feature < width; ++feature) {
      histogram[offsets[feature] + allBins[row * width + feature]] += sums;
    }
  }
}

void Grower::findCut(Size leaf) {
  Leaf& own = leaves_[leaf];
  own.gain = 0;
  if (own.sums[2] < 2 * minRows_) return;
  const float uncut = own.sums[0] * own.sums[0] / (own.sums[1] + ridge_);
  // The margin keeps rounding from passing for a gain.
  float bestScore = uncut * 1.00001F + 1e-12F;
  for (Size feature = 0; feature < features_.features(); ++feature) {
    const Sums* bins = &histograms_[leaf][offsets_[feature]];
    const float before = bestScore;
    if (features_.isCategory[feature]) {
      scanCategory(own, bins, feature, bestScore);
    } else {
      scanFeature(own, bins, {feature, 0, 0}, bestScore);
      if (bins[0][2] > 0) scanFeature(own, bins, {feature, 1, 1}, bestScore);
    }
    if (bestScore > before) own.gain = bestScore - uncut;
  }
}

void Grower::scanFeature(Leaf& leaf, const Sums* bins, Cut cut, float& bestScore) const {
  const Size count = features_.bins[cut.feature];
  const Sums all = leaf.sums;
  const float minRows = minRows_;
  const float ridge = ridge_;
  float best = bestScore;
  Sums left{};
  for (Size bin = cut.firstLeft; bin < count; ++bin) {
    left += bins[bin];
    if (left[2] < minRows) continue;
    const Sums right = all - left;
    if (right[2] < minRows) break;
    const float leftCurvature = left[1] + ridge;
    const float rightCurvature = right[1] + ridge;
    const float numerator =
        left[0] * left[0] * rightCurvature + right[0] * right[0] * leftCurvature;
    const float denominator = leftCurvature * rightCurvature;
    if (numerator > best * denominator && denominator > 0) {
      best = numerator / denominator;
      leaf.cut = {cut.feature, cut.firstLeft, static_cast<std::uint8_t>(bin)};
      leaf.leftSums = left;
    }
  }
  bestScore = best;
}

/// The best subset of levels is a cut in the order of their means (Fisher).
void Grower::scanCategory(Leaf& leaf, const Sums* bins, Size feature, float& bestScore) const {
  const Size count = features_.bins[feature];
  const float overall = leaf.sums[0] / (leaf.sums[1] + ridge_);
  Vector means(count);
  float present = 0;
  for (Size bin = 0; bin < count; ++bin) {
    // Small levels are drawn to the middle, since their means say little.
    means[bin] = (bins[bin][0] - overall * bins[bin][1]) /
                 (bins[bin][1] + minRows_ * leaf.sums[1] / leaf.sums[2]);
    present += bins[bin][2] > 0 ? 1 : 0;
  }
  const Rows order = ascendingOrder(means);
  // Choosing the order gains about this much by chance, which a cut in an amount does not.
  const float luck = 0.7F * (present - 1) * noise_;
  float score = bestScore + luck;
  scanFeature(leaf, gather(std::span(bins, count), order).data(), {feature, 0, 0}, score);
  if (!(score > bestScore + luck)) return;
  bestScore = score - luck;
  for (Size place = 0; place <= leaf.cut.lastLeft; ++place) leaf.cut.leftLevels.set(order[place]);
}

void Grower::splitLeaf(Size leaf, Tree& tree) {
  const Leaf parent = leaves_[leaf];
  const Size leftCount = parent.cut.partition(features_, parent.rows, scratch_);
  tree[parent.node].cut = parent.cut;
  tree[parent.node].gain = parent.gain;
  tree[parent.node].left = tree.size();
  Leaf larger{tree.size(), parent.rows.first(leftCount), parent.leftSums, {}, {}, 0};
  Leaf smaller{
      tree.size() + 1, parent.rows.subspan(leftCount), parent.sums - parent.leftSums, {}, {}, 0};
  tree.resize(tree.size() + 2);
  if (larger.rows.size() < smaller.rows.size()) std::swap(larger, smaller);
  const Size added = leaves_.size();
  leaves_[leaf] = larger;
  leaves_.push_back(smaller);
  if (leaves_.size() == maxLeaves_) return;

  // The larger child inherits the parent's histogram, less its sibling's.
  fillHistogram(added);
  Sums* inherited = histograms_[leaf].data();
  const Sums* sibling = histograms_[added].data();
  for (Size bin = 0, bins = offsets_.back(); bin < bins; ++bin) inherited[bin] -= sibling[bin];
  findCut(leaf);
  findCut(added);
}

}  // namespace bnnw::internal
