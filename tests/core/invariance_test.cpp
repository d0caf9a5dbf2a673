// What must not change a result, and what must change it in a known way.
#include <catch2/catch.hpp>
#include <set>

#include "support.hpp"
#include "tasks/bytes.hpp"
#include "tasks/engine.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

void checkSameBits(const Result& left, const Result& right) {
  REQUIRE(left.responses.size() == right.responses.size());
  for (Size i = 0; i < left.responses.size(); ++i) {
    CHECK(left.responses[i].estimate == right.responses[i].estimate);
  }
  CHECK(left.draws == right.draws);
  CHECK(left.weights == right.weights);
}

}  // namespace

TEST_CASE("any number of threads gives the same bits") {
  const Sample sample = confounded(Kind::Mixed, 300, 20);
  const Options options{.quantiles = {0.5}, .repeats = 2, .bootstrap = 170};
  const Result alone = run(sample, options);
  for (const int threads : {1, 2, 5}) checkSameBits(alone, estimate(sample, options, {threads}));
}

TEST_CASE("a task gives the same output from the bytes of its needs alone") {
  const bool augmented = GENERATE(false, true);
  const Sample sample = confounded(augmented ? Kind::Binary : Kind::Continuous, 200, 21);
  const Options options{.quantiles = {0.5},
                        .method = augmented ? Method::Ldml : Method::Bnnw,
                        .folds = 2,
                        .bootstrap = 20};
  std::vector<std::vector<std::uint8_t>> bytes;
  for (Size task = 0;; ++task) {
    Analysis copy(sample, options);
    for (const Size need : copy.plan.tasks[task].needs) copy.outputs[need] = fromBytes(bytes[need]);
    if (task + 1 == copy.plan.tasks.size())
      return checkSameBits(Engine(copy).summarise(), run(sample, options));
    bytes.push_back(toBytes(Engine(copy).run(task)));
  }
}

TEST_CASE("equal sampling weights, of any size, change nothing") {
  Sample sample = confounded(Kind::Levels, 300, 22);
  const Options options{.quantiles = {0.5}, .bootstrap = 20};
  const Result plain = run(sample, options);
  sample.weights.assign(300, 0.37);
  checkSameBits(plain, run(sample, options));

  for (Size row = 0; row < 300; ++row) sample.weights[row] = 1 + static_cast<double>(row % 7);
  const Result weighted = run(sample, options);
  CHECK(weighted.effects[0].estimate != plain.effects[0].estimate);
  for (double& weight : sample.weights) weight *= 1234.5;
  checkSameBits(weighted, run(sample, options));
}

TEST_CASE("asking for more estimands leaves the others as they were") {
  const Sample sample = confounded(Kind::Binary, 300, 23);
  const Result few = run(sample, {.expectiles = {0.7}, .bootstrap = 20});
  const Result more = run(sample, {.quantiles = {0.2}, .expectiles = {0.7}, .bootstrap = 20});
  CHECK(few.draws.front() == more.draws.front());
  CHECK(few.draws.back() == more.draws.back());
}

TEST_CASE("rescaling the outcome and the dose rescales the effects and their intervals") {
  Sample sample = confounded(Kind::Continuous, 400, 24);
  Options options{
      .reference = 0, .quantiles = {0.5}, .degree = 2, .doses = Vector{1}, .bootstrap = 40};
  const Result before = run(sample, options);
  for (double& value : sample.outcome) value = 1e6 + 1000 * value;
  for (double& value : sample.treatment) value = 2000 + value / 8;
  options.reference = 2000;
  options.doses = Vector{2000.125};
  const Result after = run(sample, options);
  for (Size i = 0; i < before.effects.size(); ++i) {
    CHECK(after.effects[i].estimate / 1000 == Approx(before.effects[i].estimate).margin(1e-3));
    CHECK(*after.effects[i].upper / 1000 == Approx(*before.effects[i].upper).margin(1e-3));
  }
}

TEST_CASE("repeats average their splits, the first of which is the single one") {
  const Sample sample = confounded(Kind::Binary, 300, 25);
  const Result repeated = run(sample, {.repeats = 3, .bootstrap = 0});
  const RepeatSpread& spread = repeated.diagnostics.repeats.at(0);
  CHECK(spread.estimates.at(0) == run(sample, {.bootstrap = 0}).effects[0].estimate);
  CHECK(mean(spread.estimates) == Approx(repeated.effects[0].estimate));
  CHECK(spread.spread > 0);
  CHECK_FALSE(repeated.effects[0].lower.has_value());
}

TEST_CASE("folds share out each level evenly, and keep clusters whole") {
  Sample sample = confounded(Kind::Levels, 203, 26);
  const Dataset data(sample, {});
  for (const Arm& arm : data.treatment.arms) {
    const Rows rows = Folds(data, 0).rows(3);
    const auto count = std::count_if(rows.begin(), rows.end(),
                                     [&](Size row) { return sample.treatment[row] == *arm.value; });
    CHECK(std::abs(5 * count - std::ssize(arm.rows)) < 5);
  }
  for (int row = 0; row < 203; ++row) sample.clusters.push_back(-7 * (row % 31));
  const Split split = Folds(Dataset(sample, {}), 0).split(2);
  std::set<int> heldOut;
  for (const auto row : split.heldOut) heldOut.insert(sample.clusters[row]);
  CHECK(std::none_of(split.training.begin(), split.training.end(),
                     [&](Size row) { return heldOut.contains(sample.clusters[row]); }));
}

TEST_CASE("a contrast of two responses is their effect, and a band holds its interval") {
  const Result result = run(confounded(Kind::Levels, 300, 27), {.bootstrap = 99});
  const Interval interval = contrast(result, {-1, 0, 1});
  const Effect& effect = result.effects[1];
  CHECK(interval.estimate == Approx(effect.estimate));
  CHECK(*interval.lower == Approx(*effect.lower));
  CHECK(*effect.bandLower <= *effect.lower);
  CHECK(*effect.bandUpper - *effect.bandLower > *effect.upper - *effect.lower);
  CHECK_THROWS_AS(contrast(result, {1}), Error);
}

TEST_CASE("progress rises to 1, and can cancel") {
  const Sample sample = confounded(Kind::Binary, 100, 28);
  Vector fractions;
  estimate(sample, {}, {2, [&](const Progress& progress) {
                          fractions.push_back(progress.fraction);
                          return true;
                        }});
  CHECK(std::is_sorted(fractions.begin(), fractions.end()));
  CHECK(fractions.back() == 1);
  const auto stopEarly = [](const Progress& progress) { return progress.fraction < 0.2; };
  CHECK_THROWS_WITH(estimate(sample, {}, {2, stopEarly}), Catch::Contains("cancelled"));
}
