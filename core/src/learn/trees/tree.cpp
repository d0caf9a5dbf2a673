#include "learn/trees/tree.hpp"

#include <algorithm>
#include <numeric>

namespace bnnw::internal {
namespace {

/// Sends lists of rows down a tree. A cut on a scenario's feature divides the scenarios instead of
/// the rows, so a tree that ignores the treatment is walked only once.
class Router {
 public:
  using Scenarios = std::uint64_t;

  Router(const BinnedRows& features, const BinnedRows& scenarios, Frame& table)
      : features_(features),
        scenarios_(scenarios),
        table_(table),
        all_((Scenarios{1} << scenarios.rows) - 1),
        shared_(features.rows) {}

  void add(std::span<const Tree> trees) {
    constexpr Size blockRows = 2048;
    Rows rows;
    for (Size first = 0; first < features_.rows; first += blockRows) {
      rows.resize(std::min(blockRows, features_.rows - first));
      for (const Tree& tree : trees) {
        std::iota(rows.begin(), rows.end(), static_cast<std::uint32_t>(first));
        route(tree, 0, rows, all_);
      }
    }
    for (Size scenario = 0; scenario < table_.columns; ++scenario) {
      float* column = table_[scenario];
      for (Size row = 0; row < features_.rows; ++row) column[row] += shared_[row];
    }
  }

 private:
  void route(const Tree& tree, Size index, std::span<std::uint32_t> rows, Scenarios active) {
    if (rows.empty() || active == 0) return;
    const Node& node = tree[index];
    if (node.left == 0) {
      addLeaf(node.value, rows, active);
    } else if (node.cut.feature < features_.features()) {
      const Size left = node.cut.partition(features_, rows, scratch_);
      route(tree, node.left, rows.first(left), active);
      route(tree, node.left + 1, rows.subspan(left), active);
    } else {
      Scenarios left = 0;
      for (Size scenario = 0; scenario < scenarios_.rows; ++scenario) {
        const std::uint8_t bin = scenarios_[scenario][node.cut.feature - features_.features()];
        if (node.cut.goesLeft(bin)) left |= Scenarios{1} << scenario;
      }
      route(tree, node.left, rows, active & left);
      route(tree, node.left + 1, rows, active & ~left);
    }
  }

  void addLeaf(float value, RowsView rows, Scenarios active) {
    if (active == all_) {
      for (const auto row : rows) shared_[row] += value;
      return;
    }
    for (; active != 0; active &= active - 1) {
      float* column = table_[static_cast<Size>(std::countr_zero(active))];
      for (const auto row : rows) column[row] += value;
    }
  }

  const BinnedRows& features_;
  const BinnedRows& scenarios_;
  Frame& table_;
  Scenarios all_;
  std::vector<float> shared_;
  Rows scratch_;
};

}  // namespace

Size Cut::partition(const BinnedRows& features, std::span<std::uint32_t> rows,
                    Rows& scratch) const {
  if (scratch.size() < rows.size()) scratch.resize(rows.size());

  const std::uint8_t* column = features.values.data() + feature;
  const Size width = features.features();
  std::uint32_t* rightRows = scratch.data();
  Size left = 0;
  // Writing to both sides avoids a branch that no predictor could learn.
  const auto divide = [&](auto isLeft) {
    for (Size i = 0; i < rows.size(); ++i) {
      const std::uint32_t row = rows[i];
      rows[left] = row;
      rightRows[i - left] = row;
      left += static_cast<Size>(isLeft(column[row * width]));
    }
  };
  if (features.isCategory[feature]) {
    divide([&](std::uint8_t bin) { return leftLevels[bin]; });
  } else {
    divide([range = Cut{0, firstLeft, lastLeft}](std::uint8_t bin) { return range.goesLeft(bin); });
  }
  std::copy_n(rightRows, rows.size() - left, rows.data() + left);
  return left;
}

void addPredictions(std::span<const Tree> trees, const BinnedRows& features,
                    const BinnedRows& scenarios, Frame& table) {
  Router(features, scenarios, table).add(trees);
}

void addPredictions(std::span<const Tree> trees, const BinnedRows& features, Frame& table) {
  addPredictions(trees, features, BinnedRows(1, {}), table);
}

}  // namespace bnnw::internal
