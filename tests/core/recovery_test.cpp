// Whether estimates and intervals find a known truth.
#include <catch2/catch.hpp>

#include "data/names.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

double trueEffect(const Effect& effect, bool binaryOutcome) {
  const auto chanceAbove = [&](double threshold) {
    return normalProbability((effect.treatment - threshold) / outcomeSpread) -
           normalProbability((effect.reference - threshold) / outcomeSpread);
  };
  if (binaryOutcome) return chanceAbove(0.5);
  if (effect.estimand == Estimand::Distribution) return -chanceAbove(*effect.at);
  return effect.treatment - effect.reference;
}

/// How many standard errors each effect lies from the truth.
Vector errorsOf(const Sample& sample, const Options& options, bool binaryOutcome = false) {
  Vector errors;
  for (const Effect& effect : run(sample, options).effects) {
    errors.push_back(std::abs(effect.estimate - trueEffect(effect, binaryOutcome)) /
                     *effect.stdError);
  }
  return sorted(errors);
}

}  // namespace

TEST_CASE("every estimand with every kind of treatment finds the truth, and unadjusted misses it") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Levels, Kind::Continuous, Kind::Mixed);
  const std::string outcome = GENERATE("number", "probit", "logit");
  CAPTURE(kind, outcome);
  Sample sample = confounded(kind, 3000, 14);
  Options options{
      .reference = 0, .link = outcome == "logit" ? Link::Logit : Link::Probit, .bootstrap = 60};
  if (kind == Kind::Continuous || kind == Kind::Mixed) {
    options.degree = 1;
    options.doses = {1.5};
  }
  if (outcome == "number") {
    options.quantiles = {0.3};
    options.expectiles = {0.8};
    options.thresholds = {0.5};
  } else {
    for (double& value : sample.outcome) value = value > 0.5;
  }
  CHECK(errorsOf(sample, options, outcome != "number").back() < 3.5);
  options.method = Method::Unadjusted;
  CHECK(errorsOf(sample, options, outcome != "number").front() > 5);
}

TEST_CASE("every method that adjusts removes most of the bias") {
  Options options{.bootstrap = 60};
  options.method =
      GENERATE(Method::Dnnw, Method::PBnnw, Method::Ipw, Method::Aipw, Method::Ldml, Method::Goe);
  CAPTURE(nameOf(options.method));
  if (options.method != Method::Aipw) options.quantiles = {0.5};
  // Unadjusted, both effects are about 2.07.
  for (const Effect& effect : run(confounded(Kind::Binary, 2000, 15), options).effects) {
    CHECK(effect.estimate == Approx(1).margin(0.3));
    CHECK(*effect.stdError > 0.03);
    CHECK(*effect.stdError < 0.15);
  }
}

TEST_CASE("the paper's settings calibrate fold by fold, and find the truth") {
  Options options{.quantiles = {0.5}, .bootstrap = 60, .tuning = Tuning::paper()};
  options.tuning.boosting.trees = 60;
  const Result result = run(confounded(Kind::Binary, 2000, 16), options);
  CHECK(result.diagnostics.calibration[0].scope == CalibrationScope::Fold);
  for (const Effect& effect : result.effects)
    CHECK(std::abs(effect.estimate - 1) < 3.5 * *effect.stdError);
}

TEST_CASE(
    "a small study: calibration removes the bias, and recalibrated draws have the right spread") {
  // With an untrained network, calibration alone stands between the estimate and a bias of 1.07.
  // Draws that kept the point estimate's weights would have twice the spread of the estimates.
  Options options{.bootstrap = 99};
  options.tuning.network.maxSteps = 0;
  Vector estimates;
  Vector errors;
  int covered = 0;
  constexpr int samples = 100;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    Sample sample = confounded(Kind::Binary, 300, 100 + seed);
    // More of the outcome's variance comes from the covariates, and so is calibration's to remove.
    for (Size row = 0; row < 300; ++row) sample.outcome[row] += sample.covariates[600 + row];
    const Effect effect = run(sample, options).effects[0];
    estimates.push_back(effect.estimate);
    errors.push_back(*effect.stdError);
    covered += *effect.lower <= 1 && 1 <= *effect.upper;
  }
  CHECK(mean(estimates) == Approx(1).margin(0.05));
  CHECK(mean(errors) / standardDeviation(estimates) == Approx(1).margin(0.25));
  CHECK(covered >= 87);
}

TEST_CASE("BIC finds the degree of the curve") {
  const int degree = GENERATE(1, 2, 3);
  Sample sample = confounded(Kind::Continuous, 1500, 17);
  for (Size row = 0; row < 1500; ++row)
    sample.outcome[row] += 0.3 * std::pow(sample.treatment[row], degree);
  const Result result = run(sample, {.bootstrap = 0});
  CHECK(result.settings.degree == degree);
  REQUIRE(result.diagnostics.bic.size() == 3);
  CHECK(result.diagnostics.bic[degree - 1].chosen);
  CHECK(result.coefficients.back().estimate == Approx(degree == 1 ? 1.3 : 0.3).margin(0.1));
}

TEST_CASE("the effect on the treated, and sampling weights, change whom the effect is for") {
  Sample sample = confounded(Kind::Binary, 4000, 18);
  // The effect is now 1 + x1. Among the treated x1 averages 0.4 * sqrt(2 / pi / 1.25).
  for (Size row = 0; row < 4000; ++row)
    sample.outcome[row] += sample.treatment[row] * sample.covariates[row];
  const Result treated = run(sample, {.population = Population::Treated, .bootstrap = 0});
  CHECK(treated.settings.treated == 1);
  CHECK(treated.effects[0].estimate == Approx(1.2855).margin(0.13));
  // These weights shift x1 by -0.5.
  for (Size row = 0; row < 4000; ++row)
    sample.weights.push_back(std::exp(-0.5 * sample.covariates[row]));
  CHECK(run(sample, {.bootstrap = 0}).effects[0].estimate == Approx(0.5).margin(0.13));
}

TEST_CASE("copies of a row in one cluster add no precision") {
  const Sample once = confounded(Kind::Binary, 400, 19);
  Sample copied;
  for (Size row = 0; row < 1600; ++row) {
    copied.treatment.push_back(once.treatment[row / 4]);
    copied.outcome.push_back(once.outcome[row / 4]);
    copied.clusters.push_back(static_cast<int>(row / 4));
  }
  for (const double value : once.covariates)
    copied.covariates.insert(copied.covariates.end(), 4, value);
  const Options options{.method = GENERATE(Method::Bnnw, Method::Aipw), .bootstrap = 199};
  CHECK(*run(copied, options).effects[0].stdError ==
        Approx(*run(once, options).effects[0].stdError).epsilon(0.25));
}
