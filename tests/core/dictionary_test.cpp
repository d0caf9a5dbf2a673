// What the dictionary's learners find, and the measure of the bias that they leave.
#include <catch2/catch.hpp>
#include <numeric>

#include "balance/neighbours.hpp"
#include "data/calendar.hpp"
#include "data/text.hpp"
#include "learn/network/radial.hpp"
#include "learn/trees/booster.hpp"
#include "numeric/sorting.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

Frame normalFrame(Size columns, Size rows, Random& random) {
  Frame frame(columns, rows);
  for (Size k = 0; k < columns; ++k) {
    for (Size row = 0; row < rows; ++row) frame[k][row] = static_cast<float>(normal(random));
  }
  return frame;
}

/// Makes the last covariate a category, whose level goes by the row.
void nameLevels(Sample& sample, Size levels, const std::function<Size(Size)>& levelOf) {
  const Size rows = sample.treatment.size();
  sample.covariateLevels.resize(sample.covariates.size() / rows);
  for (Size level = 0; level < levels; ++level)
    sample.covariateLevels.back().push_back(text("g", level));
  for (Size row = 0; row < rows; ++row)
    sample.covariates[sample.covariates.size() - rows + row] = static_cast<double>(levelOf(row));
}

/// The mean's effect over three samples. Its standard error is about 0.04.
double meanEffect(const std::function<Sample(std::uint64_t)>& draw) {
  Options options{.folds = 3, .bootstrap = 0};
  options.tuning.network.maxSteps = 40;
  Vector effects;
  for (std::uint64_t seed = 1; seed <= 3; ++seed)
    effects.push_back(run(draw(seed), options).effects[0].estimate);
  return mean(effects);
}

}  // namespace

TEST_CASE("pivots give an orthonormal basis, the longest vector first, without copies") {
  Random random(1);
  Frame vectors = normalFrame(4, 50, random);
  for (Size row = 0; row < 50; ++row) vectors[3][row] = 3 * (vectors[0][row] - vectors[1][row]);
  const Matrix gram = weightedGram(vectors, std::vector<float>(vectors.stride(), 1).data());
  const Pivots pivots(gram, 4, 0.1);
  REQUIRE(pivots.chosen.size() == 3);
  CHECK(pivots.chosen[0] == 3);
  Frame chosen(0, 50);
  for (const auto k : pivots.chosen) std::copy_n(vectors[k], 50, chosen.addColumn());
  const Matrix identity = weightedGram(mixed(pivots.combinations, chosen),
                                       std::vector<float>(chosen.stride(), 1).data());
  CHECK_THAT(identity.values,
             Catch::Matchers::Approx(Vector{1, 0, 0, 0, 1, 0, 0, 0, 1}).margin(1e-3));
}

TEST_CASE("the radial network turns its metric to a wave's direction, and finds nothing in noise") {
  Random random(2);
  const Frame inputs = normalFrame(4, 600, random);
  Frame labels = normalFrame(1, 600, random);
  CHECK(trainRadialNetwork(inputs, labels, Vector(4, 1), random).evidence < 3 * 4);
  for (Size row = 0; row < 600; ++row)
    labels[0][row] += 1.5F * std::sin(1.5F * (inputs[0][row] - inputs[2][row]));
  const Matrix metric = trainRadialNetwork(inputs, labels, Vector(4, 1), random).layer.metric;
  const Vector along = combineRows(metric, Vector{1, 0, -1, 0});
  CHECK(dot(along.data(), along) / 2 > 0.9 * dot(metric.values.data(), metric.values));
}

TEST_CASE("a tree parts a category's levels in one cut, whatever their order") {
  BoostingSet set{BinnedRows(400, {11}), Frame(1, 400), Frame(1, 400), Frame(1, 400)};
  set.features.isCategory[0] = true;
  for (Size row = 0; row < 400; ++row) {
    set.features[row][0] = static_cast<std::uint8_t>(1 + row % 10);
    set.labels[0][row] = row % 10 % 3 == 0 ? 1 : 0;
    set.weights[0][row] = 1;
  }
  Frame fitted(1, 400);
  addPredictions(boost(set, set, Objective::Squared, {.trees = 1, .leaves = 2, .learningRate = 1}),
                 set.features, fitted);
  CHECK_THAT(fitted.values, Catch::Matchers::Approx(set.labels.values).margin(1e-4));
}

TEST_CASE("dates bring the calendar parts that come round among them") {
  // Monday 1 January 2024, Thursday 29 February, and Sunday 31 December 2023 at six.
  const std::vector<CalendarPart> parts = calendarParts(Vector{19723, 19782, 19722.25, NAN});
  REQUIRE(parts.size() == 5);
  CHECK(Vector(parts[0].values.begin(), parts[0].values.end() - 1) == Vector{1, 29, 31});
  CHECK(parts[1].levels.at(static_cast<Size>(parts[1].values[0])) == "Mon");
  CHECK(parts[1].levels.at(static_cast<Size>(parts[1].values[2])) == "Sun");
  CHECK(parts[2].values[2] == 0.25);
  CHECK(std::isnan(parts[2].values[3]));
}

TEST_CASE("confounding by the weekday, by slopes within sites, or by a wave is undone") {
  CHECK(meanEffect([](std::uint64_t seed) {
          Size row = 0;
          Sample sample =
              drivenBy(1200, 2, seed, [&](const Vector&) { return row++ % 7 < 2 ? 1.5 : -0.6; });
          std::iota(sample.covariates.begin(), sample.covariates.begin() + 1200, 18'000);
          sample.dates = {"x1"};
          return sample;
        }) == Approx(1).margin(0.12));
  CHECK(meanEffect([](std::uint64_t seed) {
          Size row = 0;
          Sample sample = drivenBy(1200, 2, seed,
                                   [&](const Vector& x) { return row++ % 2 == 0 ? x[0] : -x[0]; });
          nameLevels(sample, 40, [](Size own) { return own % 40; });
          return sample;
        }) == Approx(1).margin(0.12));
  CHECK(meanEffect([](std::uint64_t seed) {
          return drivenBy(1200, 4, seed, [](const Vector& x) {
            return 1.4 * std::sin(2 * x[0] + 1.5 * x[1] - x[2]);
          });
        }) == Approx(1).margin(0.12));
}

TEST_CASE("matched sets are compared within themselves, so their own levels change nothing") {
  const bool namesClusters = GENERATE(true, false);
  Sample sample = drivenBy(300, 2, 4, [](const Vector& x) { return 0.3 * x[0]; });
  nameLevels(sample, 100, [](Size row) { return row / 3; });
  for (int row = 0; namesClusters && row < 300; ++row) sample.clusters.push_back(row / 3);
  const Result plain = run(sample, {.bootstrap = 49});
  // Sets with more treated rows get higher outcomes: a plain comparison gains over 3.
  for (Size row = 0; row < 300; ++row)
    sample.outcome[row] += 3 * sum(VectorView(sample.treatment).subspan(row / 3 * 3, 3));
  const Result shifted = run(sample, {.bootstrap = 49});
  CHECK(shifted.effects[0].estimate == Approx(plain.effects[0].estimate).margin(0.1));
  CHECK(*shifted.effects[0].stdError < 1.5 * *plain.effects[0].stdError);
  CHECK(shifted.diagnostics.clusters == 100);
  CHECK(warns(shifted, "unmatched-sets"));
}

TEST_CASE("the means of neighbours are those of a search through all rows") {
  Random random(5);
  const Dataset data(confounded(Kind::Binary, 100, 5), {});
  const Frame points = normalFrame(3, 100, random);
  const std::vector<float> values = normalFrame(1, 100, random).values;
  const std::vector<float> means = meansOfNeighbours(data, points, values);
  for (Size row = 0; row < 100; ++row) {
    Vector distances(100);
    for (Size other = 0; other < 100; ++other) {
      for (Size k = 0; k < 3; ++k) distances[other] += square(points[k][row] - points[k][other]);
    }
    const std::vector<float> nearest = gather(values, ascendingOrder(distances));
    CHECK(means[row] == Approx(mean(Vector(&nearest[1], &nearest[9]))).margin(1e-5));
  }
}

TEST_CASE(
    "bias that no learner removes is measured, warned of, and allowed for in every estimand") {
  const Sample sample =
      drivenBy(800, 2, 6, [](const Vector& x) { return 1.4 * std::sin(3 * (x[0] + x[1])); });
  Options options{.quantiles = {0.5}, .folds = 2, .bootstrap = 49};
  options.tuning.network.maxSteps = 0;
  options.tuning.boosting = {.trees = 0, .start = BoostingStart::Constant};
  options.tuning.balance.search = false;
  const Result result = run(sample, options);
  CHECK(warns(result, "model-dependence"));
  for (const Effect& effect : result.effects) {
    REQUIRE(effect.estimate > 1.5);
    CHECK(*effect.lower < 1);
  }
}
