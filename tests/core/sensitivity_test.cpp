#include <catch2/catch.hpp>

#include "checks/sensitivity/omitted.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// The log odds of treatment are `slope` times the first covariate, and the outcome is the
/// treatment, `confounding` times that covariate, and standard normal noise.
Sample withOdds(Size rows, double slope, double confounding) {
  Sample sample = confounded(Kind::Binary, rows, 100);
  Random random(101);
  for (Size row = 0; row < rows; ++row) {
    const double x = sample.covariates[row];
    sample.treatment[row] = random.uniform() < 1 / (1 + std::exp(-slope * x));
    sample.outcome[row] = sample.treatment[row] + confounding * x + normal(random);
  }
  return sample;
}

double halfWidth(const Bounds& bounds) { return (bounds.upperBound - bounds.lowerBound) / 2; }

}  // namespace

TEST_CASE("in a trial, the bounds have their closed forms") {
  Options options{.quantiles = {0.5}, .thresholds = {0.5}, .bootstrap = 40};
  options.oddsBounds = {2, 1};
  const Result result = run(withOdds(20000, 0, 0), options);
  CHECK(halfWidth(sensitivity(result, {0.1, 0.1}).at(0)) == Approx(0.211).epsilon(0.02));
  const std::vector<OddsBounds>& bounds = result.sensitivity.bounds;
  REQUIRE(bounds.size() == 6);
  CHECK(halfWidth(bounds[1]) == Approx(0.545).epsilon(0.03));
  CHECK(halfWidth(bounds[3]) == Approx(0.861).epsilon(0.05));
  // Each arm has 0.3085 on one side of the threshold, which can rise by a half or fall by a
  // quarter.
  CHECK(halfWidth(bounds[5]) == Approx(0.75 * 0.3085).epsilon(0.05));
  for (Size k = 0; k < 3; ++k) {
    CHECK(bounds[2 * k].lowerBound == Approx(result.effects[k].estimate));
    CHECK(*bounds[2 * k].lower == Approx(*result.effects[k].lower));
    CHECK(*bounds[2 * k + 1].upper > bounds[2 * k + 1].upperBound);
  }

  const TippingPoint tipping = result.sensitivity.tippingPoints.at(0);
  options.oddsBounds = {*tipping.oddsAtLimit, *tipping.odds};
  const std::vector<OddsBounds> tipped = run(withOdds(20000, 0, 0), options).sensitivity.bounds;
  CHECK(*tipped[0].lower == Approx(0).margin(0.01));
  CHECK(tipped[1].lowerBound == Approx(0).margin(0.01));
}

TEST_CASE("the Riesz representer's mean square is that of the known propensity") {
  const double slope = GENERATE(0.7, 1.3);
  const Sample sample = withOdds(15000, slope, 1);
  const auto found = [&](Population population) {
    return square(run(sample, {.method = Method::Aipw, .population = population, .bootstrap = 0})
                      .sensitivity.scales.at(0)
                      .rieszSpread);
  };
  const double meanOdds = std::exp(square(slope) / 2);
  CHECK(found(Population::All) == Approx(2 + 2 * meanOdds).epsilon(0.05));
  CHECK(found(Population::Treated) == Approx(4 * meanOdds).epsilon(0.07));
}

TEST_CASE("a randomised dose's slope has the spread of least squares") {
  Sample sample = withOdds(4000, 0, 1);
  Random random(102);
  for (double& dose : sample.treatment) dose = 2 * normal(random);
  const Result result =
      run(sample, {.reference = 0, .degree = 1, .doses = Vector{3}, .bootstrap = 0});
  const std::vector<BiasScale>& scales = result.sensitivity.scales;
  REQUIRE(scales.size() == 2);
  CHECK_FALSE(scales[1].treatment);
  CHECK(scales[1].rieszSpread == Approx(0.5).epsilon(0.04));
  CHECK(scales[0].rieszSpread == Approx(3 * scales[1].rieszSpread));
}

TEST_CASE("the robustness values are where the bound and its limit reach zero") {
  const BiasScale scale{{1, 0}, -3, 0.5, 4, 0.05, 2.5};
  const Robustness row = robustnessOf(scale, nullptr, 0.95);
  CHECK(sensitivity(scale, {row.value, row.value}, 0.95).upperBound == Approx(0).margin(1e-9));
  CHECK(*sensitivity(scale, {*row.valueAtLimit, *row.valueAtLimit}, 0.95).upper ==
        Approx(0).margin(1e-6));
  CHECK(*sensitivity(scale, {0, 0.3}, 0.95).upper == Approx(-3 + 1.959964 * 0.5));
  CHECK(halfWidth(sensitivity(scale, {0.2, 0.2, -0.5}, 0.95)) ==
        Approx(0.5 * 10 * std::sqrt(0.05)));
  CHECK(robustnessOf({{1, 0}, 0.5, 0.5, 4, 0.05, 2.5}, nullptr, 0.95).valueAtLimit == 0);
  CHECK_THROWS_WITH(sensitivity(scale, {1, 0}, 0.95), Catch::Contains("outcomeShare"));
  CHECK_THROWS_WITH(sensitivity(scale, {0, -0.1}, 0.95), Catch::Contains("treatmentShare"));

  const Ratio harm{RatioMeasure::Ratio, 1, 0, 3.9, 1.8, 8.7};
  CHECK(*robustnessOf(scale, &harm, 0.95).eValue == Approx(7.26).margin(0.005));
  CHECK(*robustnessOf(scale, &harm, 0.95).eValueAtLimit == Approx(3));
  const Ratio help{RatioMeasure::Ratio, 1, 0, 1 / 3.9, 0.1, 1.2};
  CHECK(*robustnessOf(scale, &help, 0.95).eValue == Approx(7.26).margin(0.005));
  CHECK(robustnessOf(scale, &help, 0.95).eValueAtLimit == 1);
}

TEST_CASE("a benchmark has its covariate's known shares, and an idle one has none") {
  Options options{.bootstrap = 0};
  options.benchmarks = {{"x1"}, {"x2", "x3"}};
  const Result result = run(withOdds(8000, 0.8, 0.5), options);
  CHECK(result.sensitivity.strongest.at(0) == "x1");
  const Benchmark& strong = result.sensitivity.benchmarks.at(0);
  // The treatment tells 0.123 of the covariate's variance, and its arms differ by 0.70 in it.
  CHECK(strong.outcomeShare == Approx(0.25 * (1 - 0.123)).margin(0.03));
  CHECK(strong.treatmentShare == Approx((2 + 2 * std::exp(0.32)) / 4 - 1).margin(0.03));
  CHECK(strong.change == Approx(0.35).margin(0.04));
  const Benchmark& idle = result.sensitivity.benchmarks.at(1);
  CHECK(idle.outcomeShare + idle.treatmentShare + std::abs(idle.change) < 0.02);
}

TEST_CASE("a benchmark's change is what leaving its covariate out does, under any method") {
  const Method method = GENERATE(Method::Bnnw, Method::Aipw);
  Sample sample = confounded(Kind::Binary, 600, 104);
  const Result with = run(sample, {.method = method, .benchmarks = {{"x3"}}, .bootstrap = 99});
  sample.covariates.resize(2 * sample.treatment.size());
  const Result without = run(sample, {.method = method, .bootstrap = 0});
  const double change = with.sensitivity.benchmarks.at(0).change;
  CHECK(change == Approx(without.effects[0].estimate - with.effects[0].estimate).margin(1e-9));
  // That covariate is pure noise.
  CHECK(std::abs(change) < 0.5 * *with.effects[0].stdError);
}

TEST_CASE("sensitivity that cannot be had is refused") {
  const Sample levels = confounded(Kind::Binary, 100, 103);
  CHECK_THAT(refusal(levels, {.oddsBounds = {0.5}}), Catch::Contains("from 1"));
  CHECK_THAT(refusal(levels, {.benchmarks = {{"x7"}}}), Catch::Contains("not a covariate"));
  CHECK_THAT(refusal(levels, {.method = Method::Ipw, .oddsBounds = {2}}),
             Catch::StartsWith("unsupported-method"));
  CHECK_THAT(refusal(confounded(Kind::Continuous, 100, 103), {.oddsBounds = {2}}),
             Catch::Contains("is a dose"));
  CHECK_THROWS_AS(sensitivity(run(levels, {.method = Method::Dnnw, .bootstrap = 0}), {0.1, 0.1}),
                  Error);
}
