#include "balance/tree_fits.hpp"

#include "numeric/product.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

constexpr BoostingTuning inSampleTuning{.leaves = 16, .minLeafRows = 8};

constexpr double trialTrees = 4;
constexpr Size bestCuts = 4;

}  // namespace

void forBlocksOfRows(const Dataset& data, const std::function<void(RowsView)>& visit) {
  constexpr Size blockRows = 512;
  const Rows all = allRows(data.rows());
  for (Size first = 0; first < all.size(); first += blockRows)
    visit(RowsView(all).subspan(first, std::min(blockRows, all.size() - first)));
}

TreeFits::TreeFits(const Dataset& data, RowsView rows, Random& random,
                   const std::vector<BinnedColumn>& further)
    : data_(data),
      random_(random),
      inputs_(data, 255, false, further),
      features_(inputs_.read(rows, false)),
      grower_(features_, inSampleTuning, 1e-6F) {
  gains.resize(features_.features());
}

Double2 TreeFits::grow(Frame& residuals, std::vector<Tree>& trees) {
  const Columns own{residuals[0], 1, residuals.stride()};
  const double total = longDotProducts(own, own)[0] + 1e-30;
  // The residuals stand for the gradients, so the trees fit their negative.
  std::vector<float> scores(residuals.stride());
  trees.push_back(grower_.grow(residuals[0], residuals[1], scores.data()));
  multiplyInto(scores.data(), scores.data(), residuals[1], scores.size());
  addMultiple(residuals[0], 1.0F, scores.data(), scores.size());
  Vector shares(bestCuts);
  for (const Node& node : trees.back()) shares.push_back(node.gain / total);
  shares = sorted(shares);
  return Double2{sum(shares), sum(VectorView(shares).last(bestCuts))};
}

Double2 TreeFits::luckIn(const Frame& residuals) {
  std::vector<Tree> trees;
  Double2 luck = splat(1e-30);
  while (static_cast<double>(trees.size()) < trialTrees) {
    Rows order = allRows(residuals.rows);
    random_.shuffle(order);
    Frame shuffled = gatherRows(residuals, order);
    luck += grow(shuffled, trees) / trialTrees;
  }
  return luck;
}

double TreeFits::evidenceIn(Frame residuals) {
  const double luck = luckIn(residuals)[1];
  std::vector<Tree> trees;
  double gain = 0;
  while (static_cast<double>(trees.size()) < trialTrees)
    gain += grow(residuals, trees)[1] / trialTrees;
  return gain / luck;
}

std::vector<float> TreeFits::fit(Frame residuals, Size maxTrees) {
  const double luck = luckIn(residuals)[0];
  std::vector<Tree> trees;
  double recent = grow(residuals, trees)[0];
  // Trees take noise out of the residuals too, so a strong signal lasts until their gains are below
  // luck's. After a weak start they would be fitting little but noise by then.
  const double least = luck * (0.7 + 0.4 * luck / recent);
  while (trees.size() < maxTrees && recent > least)
    recent += (grow(residuals, trees)[0] - recent) / 3;

  for (const Tree& tree : trees) {
    for (const Node& node : tree) gains[node.cut.feature] += node.gain;
  }
  std::vector<float> values(data_.rows());
  forBlocksOfRows(data_, [&](RowsView rows) {
    Frame own(1, rows.size());
    addPredictions(trees, inputs_.read(rows, false), own);
    std::copy_n(own[0], rows.size(), &values[rows[0]]);
  });
  return values;
}

}  // namespace bnnw::internal
