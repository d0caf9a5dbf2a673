#include "data/heaps.hpp"

#include <algorithm>
#include <set>

namespace bnnw::internal {
namespace {

/// A heap holds at least this share of the doses, and these many rows or clusters.
constexpr double minHeapShare = 0.03;
constexpr Size minInHeap = 20;
/// It also holds this many times the rows of any of the two nearest doses on either side.
constexpr Size heapContrast = 3;
/// More heaps than this between the ends come from rounding, and then only a great one counts.
constexpr Size maxInnerHeaps = 2;
constexpr double greatHeapShare = 0.2;
/// With fewer different doses, too few would be left for a curve.
constexpr Size minDistinctDoses = 11;

struct DoseCount {
  double dose = 0;
  Size rows = 0;
};

Size clustersAt(const Sample& sample, double dose) {
  std::set<int> clusters;
  for (Size row = 0; row < sample.clusters.size(); ++row) {
    if (sample.treatment[row] == dose) clusters.insert(sample.clusters[row]);
  }
  return clusters.size();
}

}  // namespace

Vector findHeaps(const Sample& sample, const Vector& doses, Size minRows, bool sparesLowest) {
  std::vector<DoseCount> counts;
  counts.reserve(doses.size());
  for (const double dose : doses) {
    if (counts.empty() || counts.back().dose != dose) counts.push_back({dose, 0});
    ++counts.back().rows;
  }
  if (counts.size() < minDistinctDoses) return {};
  const auto shareOf = [&](const DoseCount& count) {
    return static_cast<double>(count.rows) / static_cast<double>(doses.size());
  };
  std::vector<DoseCount> heaps;
  for (Size k = sparesLowest ? 1 : 0; k < counts.size(); ++k) {
    if (shareOf(counts[k]) < minHeapShare || counts[k].rows < std::max(minRows, minInHeap))
      continue;
    Size neighbours = 0;
    for (Size near = k - std::min<Size>(k, 2); near < std::min(k + 3, counts.size()); ++near) {
      if (near != k) neighbours = std::max(neighbours, counts[near].rows);
    }
    if (counts[k].rows < heapContrast * neighbours) continue;
    if (sample.clusters.empty() || clustersAt(sample, counts[k].dose) >= minInHeap)
      heaps.push_back(counts[k]);
  }
  const auto isInner = [&](const DoseCount& heap) {
    return heap.dose > doses.front() && heap.dose < doses.back();
  };
  const bool isRounded =
      static_cast<Size>(std::count_if(heaps.begin(), heaps.end(), isInner)) > maxInnerHeaps;
  Vector found;
  Size left = doses.size();
  for (const DoseCount& heap : heaps) {
    if (isRounded && isInner(heap) && shareOf(heap) < greatHeapShare) continue;
    found.push_back(heap.dose);
    left -= heap.rows;
  }
  return left >= std::max(minRows, minInHeap) ? found : Vector();
}

}  // namespace bnnw::internal
