#include <catch2/catch.hpp>

#include "learn/regression/learner.hpp"
#include "learn/trees/booster.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// Each pair of bins of two features, `copies` times over. Bin 0 is missing.
template <typename Target>
BoostingSet gridOfBins(Size firstBin, Size copies, const Target& target) {
  const Size side = 5 - firstBin;
  const Size rows = side * side * copies;
  BoostingSet set{BinnedRows(rows, {5, 5}), Frame(1, rows), Frame(1, rows), Frame(1, rows)};
  for (Size row = 0; row < rows; ++row) {
    const auto a = static_cast<std::uint8_t>(firstBin + row % side);
    const auto b = static_cast<std::uint8_t>(firstBin + row / side % side);
    set.features[row][0] = a;
    set.features[row][1] = b;
    set.labels[0][row] = static_cast<float>(target(a, b, row / (side * side)));
    set.weights[0][row] = 1;
  }
  return set;
}

const BoostingSet noRows{BinnedRows(0, {5, 5}), Frame(1, 0), Frame(1, 0), Frame(1, 0)};
const BoostingTuning oneTree{.trees = 1, .leaves = 3, .learningRate = 1, .minLeafRows = 1};

Frame predictionsOf(const std::vector<Tree>& trees, const BoostingSet& set) {
  Frame scores(1, set.features.rows);
  addPredictions(trees, set.features, scores);
  return scores;
}

}  // namespace

TEST_CASE("boosting finds a known tree, largest gain first") {
  const auto set = gridOfBins(1, 2, [](int a, int b, Size) {
    return a <= 2 ? -5 : b <= 3 ? 1 : 3;
  });
  const std::vector<Tree> trees = boost(set, noRows, Objective::Squared, oneTree);
  const Tree& tree = trees.at(0);
  REQUIRE(tree.size() == 5);
  CHECK(tree[0].cut.feature == 0);
  CHECK(tree[0].cut.lastLeft == 2);
  CHECK(tree[2].cut.feature == 1);
  CHECK(tree[2].cut.lastLeft == 3);
  const Frame scores = predictionsOf(trees, set);
  for (Size row = 0; row < scores.rows; ++row) CHECK(scores[0][row] == Approx(set.labels[0][row]));
}

TEST_CASE("missing values go to the side that they resemble") {
  const int missing = GENERATE(0, 1);
  const auto set = gridOfBins(0, 2, [&](int a, int, Size) { return a == 0 ? missing : a > 2; });
  const std::vector<Tree> trees = boost(set, noRows, Objective::Squared, oneTree);
  CHECK(trees[0].size() == 3);
  CHECK(predictionsOf(trees, set)[0][0] == Approx(missing).margin(1e-5));
}

TEST_CASE("logistic boosting converges to each leaf's log odds") {
  const auto set =
      gridOfBins(1, 4, [](int a, int, Size copy) { return copy < (a <= 2 ? 1U : 2U); });
  BoostingTuning tuning = oneTree;
  tuning.trees = 30;
  const Frame scores = predictionsOf(boost(set, noRows, Objective::Logistic, tuning), set);
  CHECK(scores[0][0] == Approx(std::log(1.0 / 3)).margin(1e-4));
  CHECK(scores[0][3] == Approx(0).margin(1e-4));
}

TEST_CASE("early stopping keeps the trees up to the least held-out loss") {
  const auto training = gridOfBins(1, 2, [](int a, int, Size) { return a > 2 ? 1.0 : 0.0; });
  const auto heldOut = gridOfBins(1, 2, [](int a, int, Size) { return a > 2 ? 0.75 : 0.0; });
  // Each tree closes half of the gap to 1, so two reach 0.75.
  const BoostingTuning tuning{.learningRate = 0.5, .minLeafRows = 1, .patience = 3};
  CHECK(boost(training, heldOut, Objective::Squared, tuning).size() == 2);
}

TEST_CASE("blocks that take turns each start from all earlier trees") {
  BoostingSet set = gridOfBins(1, 2, [](int a, int b, Size) { return a * b; });
  const BoostingTuning tuning{.trees = 30, .leaves = 3, .minLeafRows = 1};
  std::vector<Size> read;
  const auto copyOfSet = [&](Size block) {
    read.push_back(block);
    return set;
  };
  const Frame inTurns =
      predictionsOf(boost({3, copyOfSet}, noRows, Objective::Squared, tuning), set);
  const Frame alone = predictionsOf(boost(set, noRows, Objective::Squared, tuning), set);
  CHECK_THAT(inTurns.values, Catch::Matchers::Approx(alone.values).margin(1e-4));
  CHECK(read == std::vector<Size>{0, 1, 2});
}

TEST_CASE("the learner follows slopes, bends, products and steps at each level") {
  Sample sample = confounded(Kind::Binary, 2000, 5);
  const auto truth = [&](Size row, double treatment) {
    const double x1 = sample.covariates[row];
    const double x2 = sample.covariates[2000 + row];
    const double x3 = sample.covariates[4000 + row];
    return 0.4 * (x1 + std::sin(2 * x2) + 0.5 * x1 * x3 + treatment * (x2 + (x3 > 0.5)));
  };
  const Dataset data(sample, {});
  Random random(6);
  Problem problem{allRows(1500), {}};
  for (const auto row : problem.rows) {
    problem.labels.push_back(
        static_cast<float>(truth(row, sample.treatment[row]) + 0.2 * normal(random)));
  }
  const Learned learned = learn(data, problem, allRows(2000), {}, random);
  double startError = 0;
  double fullError = 0;
  for (Size row = 1500; row < 2000; ++row) {
    for (Size level = 0; level < 2; ++level) {
      startError +=
          square(learned.start[level][row] - truth(row, static_cast<double>(level))) / 1000;
      fullError += square(learned.full[level][row] - truth(row, static_cast<double>(level))) / 1000;
    }
  }
  // The truth's variance is about 0.5.
  CHECK(startError < 0.01);
  CHECK(fullError < 0.01);
}

TEST_CASE("the trees learn what no term of the start can hold") {
  const Sample sample = confounded(Kind::Binary, 3000, 7);
  const auto truth = [&](Size row) {
    return sample.covariates[row] > 0 && sample.covariates[3000 + row] > 0 &&
           sample.covariates[6000 + row] > 0;
  };
  Problem problem{allRows(2000), {}};
  for (const auto row : problem.rows) problem.labels.push_back(truth(row));
  Random random(8);
  const Learned learned = learn(Dataset(sample, {}), problem, allRows(3000), {}, random);
  double startError = 0;
  double fullError = 0;
  for (Size row = 2000; row < 3000; ++row) {
    startError += square(learned.start[0][row] - static_cast<float>(truth(row)));
    fullError += square(learned.full[0][row] - static_cast<float>(truth(row)));
  }
  CHECK(fullError < startError / 2);
}
