// Whom an effect is for: populations, subgroups, missing outcomes and counts; and ratios.
#include <catch2/catch.hpp>

#include "data/subgroups.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// The effect is 1 + `slope` times the covariate.
Sample withModifier(Kind kind, Size rows, Size covariate, double slope) {
  Sample sample = confounded(kind, rows, 90);
  for (Size row = 0; row < rows; ++row)
    sample.outcome[row] +=
        slope * sample.treatment[row] * sample.covariates[covariate * rows + row];
  return sample;
}

/// Treatment, covariate and outcome in all eight ways, with a true risk difference of 0.15.
Sample eightRows(double scale) {
  Sample sample{{0, 0, 0, 0, 1, 1, 1, 1}, {0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}};
  for (const double count : {360, 40, 60, 40, 80, 20, 160, 240})
    sample.frequency.push_back(scale * count);
  return sample;
}

}  // namespace

TEST_CASE("the untreated and the overlap population have their own effects") {
  // The chance of treatment is the normal probability of 0.5 x1 - 0.8.
  Sample sample = confounded(Kind::Binary, 8000, 91);
  Random random(92);
  Double2 untreated{};
  Double2 overlap{};
  for (Size row = 0; row < 8000; ++row) {
    const double x = sample.covariates[row];
    const double chance = normalProbability(0.5 * x - 0.8);
    sample.treatment[row] = random.uniform() < chance;
    sample.outcome[row] = x + sample.treatment[row] * (1 + 2 * x) + 0.5 * normal(random);
    untreated += (1 - chance) * Double2{1 + 2 * x, 1};
    overlap += chance * (1 - chance) * Double2{1 + 2 * x, 1};
  }
  Options options{.method = GENERATE(Method::Bnnw, Method::Aipw),
                  .population = Population::Untreated,
                  .bootstrap = 0};
  CHECK(run(sample, options).effects[0].estimate ==
        Approx(untreated[0] / untreated[1]).margin(0.08));
  options.population = Population::Overlap;
  CHECK(run(sample, options).effects[0].estimate == Approx(overlap[0] / overlap[1]).margin(0.1));
  options.treated = 1;
  CHECK_THAT(refusal(sample, options), Catch::Contains("no meaning for population \"overlap\""));
}

TEST_CASE("groups follow values, cuts or quartiles, with the missing last") {
  Sample sample{Vector(40), Vector(40)};
  for (int row = 0; row < 40; ++row) sample.covariates.push_back(row < 39 ? 10.1 * row : NAN);
  for (int row = 0; row < 40; ++row) sample.covariates.push_back(row % 2 == 0 ? 10 : 9);
  const auto describe = [&](const Subgrouping& asked) {
    std::string all;
    for (const Subgroup& group : findSubgroups(sample, {asked}))
      all += group.label + ": " + std::to_string(group.rows.size()) + "; ";
    return all;
  };
  CHECK(
      describe({"x1"}) ==
      "under 100: 10; 100 to under 200: 10; 200 to under 290: 9; 290 or more: 10; (missing): 1; ");
  CHECK(describe({"x1", {101, -5}}) == "-5 to under 101: 10; 101 or more: 29; (missing): 1; ");
  CHECK(describe({"x2"}) == "9: 20; 10: 20; ");
  CHECK_THROWS_WITH(describe({"x9"}), Catch::Contains("not a covariate"));
}

TEST_CASE("subgroups find their own effects, from draws that are joint with the whole's") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Continuous);
  const Sample sample = withModifier(kind, 4000, 2, 1);
  Options options{.reference = 0, .quantiles = {0.5}, .bootstrap = 99};
  if (kind == Kind::Continuous) options.doses = Vector{1};
  const Result plain = run(sample, options);
  options.subgroups = {{"x3", {0}}, {"x1", {0}}};
  const Result result = run(sample, options);
  CHECK(result.draws == plain.draws);
  REQUIRE(result.subgroups.size() == 8);
  // Half of a standard normal has the mean 0.798.
  const SubgroupEffect& low = result.subgroups[0];
  const SubgroupEffect& high = result.subgroups[1];
  CHECK(std::abs(low.estimate - 0.202) < 3 * *low.stdError);
  CHECK(std::abs(high.estimate - 1.798) < 3 * *high.stdError);
  CHECK(*low.bandLower < *low.lower);
  CHECK(result.heterogeneity.at(0).pValue < 1e-6);
  CHECK(result.heterogeneity.at(2).pValue > 0.01);

  // The groups' average less the whole is nearly the same in every draw.
  Vector weights{1, -1, 0, 0, -0.5, 0.5, -0.5, 0.5};
  weights.resize(result.responses.size() + result.subgroupResponses.size());
  CHECK(*contrast(result, weights).stdError < 0.6 * *result.effects[0].stdError);
}

TEST_CASE("a group that is too small, or lacks an arm, is reported and sinks nothing") {
  Sample sample = confounded(Kind::Binary, 600, 93);
  for (Size row = 0; row < 600; ++row)
    sample.covariates[1200 + row] = row < 12 ? 1 : row < 100 && sample.treatment[row] > 0 ? 2 : 0;
  Options options{.subgroups = {{"x3"}}, .bootstrap = 20};
  options.method = GENERATE(Method::Bnnw, Method::Aipw, Method::Unadjusted);
  const Result result = run(sample, options);
  CHECK(result.subgroups.size() == 1);
  CHECK(result.diagnostics.subgroups.at(1).status == SubgroupStatus::TooSmall);
  CHECK(result.diagnostics.subgroups.at(2).status == SubgroupStatus::LacksArm);
  CHECK(warns(result, "subgroup-skipped"));
  CHECK(result.heterogeneity.empty());
}

TEST_CASE("rows without an outcome stay in the population") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Continuous);
  Sample sample = withModifier(kind, 4000, 2, 1);
  Random random(94);
  for (Size row = 0; row < 4000; ++row) {
    if (random.uniform() < normalProbability(0.7 * sample.covariates[8000 + row] - 0.3))
      sample.outcome[row] = NAN;
  }
  Options options{.reference = 0, .bootstrap = 20};
  if (kind == Kind::Continuous) options.doses = Vector{1};
  options.method = GENERATE(Method::Bnnw, Method::Goe);
  const Result result = run(sample, options);
  CHECK(result.effects[0].estimate == Approx(1).margin(0.17));
  CHECK(warns(result, "missing-outcomes"));
  CHECK(result.diagnostics.outcomeLoss[0].missing > 500);
  options.missingOutcomes = MissingOutcomes::Drop;
  const Result dropped = run(sample, options);
  CHECK(dropped.effects[0].estimate < 0.8);
  for (Size row = 0; row < 4000; ++row) {
    REQUIRE((dropped.weights[row] == 0) == std::isnan(sample.outcome[row]));
    REQUIRE((result.weights[row] == 0) == std::isnan(sample.outcome[row]));
  }
  CHECK_THAT(
      refusal(sample, {.method = Method::Unadjusted, .missingOutcomes = MissingOutcomes::Adjust}),
      Catch::StartsWith("unsupported-method"));
}

TEST_CASE("a table of counts gives the standardised risks, their ratios and the textbook error") {
  const double scale = GENERATE(1, 10'000);
  const Result result = run(eightRows(scale), {.bootstrap = 199});
  // Risks are 0.1 and 0.4 untreated, and 0.2 and 0.6 treated, in two equal strata.
  const double noise = (0.09 / 400 + 0.24 / 100 + 0.16 / 100 + 0.24 / 400) / 4;
  const double error = std::sqrt((noise + 0.0025 / 1000) / scale);
  CHECK(result.effects[0].estimate == Approx(0.15).margin(error / 4));
  CHECK(*result.effects[0].stdError == Approx(error).epsilon(0.15));
  CHECK(result.diagnostics.groups[0].rows == 500 * scale);
  REQUIRE(result.weights.size() == 8);
  CHECK(result.weights[2] == Approx(2.5).epsilon(0.1));
  REQUIRE(result.ratios.size() == 2);
  CHECK(result.ratios[0].estimate == Approx(1.6).epsilon(0.03));
  CHECK(result.ratios[1].estimate == Approx(2).epsilon(0.04));
  CHECK(*result.ratios[0].lower < 1.6);
  CHECK(*result.ratios[0].upper > 1.6);
}

TEST_CASE("counts must be whole, and ratios need an outcome that is never negative") {
  CHECK_THAT(refusal(eightRows(0.33)),
             Catch::StartsWith("invalid-value") && Catch::Contains("row 1"));
  Sample sample = confounded(Kind::Binary, 200, 95);
  CHECK(run(sample, {.bootstrap = 0}).ratios.empty());
  for (double& value : sample.outcome) value = std::exp(value / 4);
  const Result result = run(sample, {.bootstrap = 0});
  REQUIRE(result.ratios.size() == 1);
  CHECK(result.ratios[0].estimate == result.responses[1].estimate / result.responses[0].estimate);
}
