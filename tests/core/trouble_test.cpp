// Input that cannot be answered is refused, and a shaky answer carries a warning.
#include <catch2/catch.hpp>

#include "estimator/estimand/model.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;
using Catch::Contains;
using Catch::StartsWith;

TEST_CASE("an unusable sample is refused, with its cause") {
  CHECK_THAT(refusal(confounded(Kind::Binary, 12, 1)), StartsWith("too-few-rows"));
  Sample sample = confounded(Kind::Binary, 100, 1);
  SECTION("a constant treatment") {
    sample.treatment.assign(100, 1);
    CHECK_THAT(refusal(sample), StartsWith("constant-treatment"));
  }
  SECTION("a rare level") {
    sample.treatment[0] = 7;
    CHECK_THAT(refusal(sample), StartsWith("rare-level") && Contains("1 row at level \"7\""));
  }
  SECTION("an infinite outcome") {
    sample.outcome[41] = INFINITY;
    CHECK_THAT(refusal(sample), StartsWith("invalid-value") && Contains("row 42"));
  }
  SECTION("an outcome too small to square") {
    for (double& value : sample.outcome) value *= 1e-300;
    CHECK_THAT(refusal(sample), StartsWith("invalid-value") && Contains("Rescale"));
  }
  SECTION("columns of different lengths") {
    sample.covariates.pop_back();
    CHECK_THAT(refusal(sample), StartsWith("invalid-data"));
  }
}

TEST_CASE("an option that does not apply is refused, never ignored") {
  const Sample levels = confounded(Kind::Levels, 100, 2);
  const Sample doses = confounded(Kind::Continuous, 100, 2);
  CHECK_THAT(refusal(levels, {.quantiles = {50}}), Contains("\"quantiles\" has 50"));
  CHECK_THAT(refusal(levels, {.degree = 2}), Contains("is discrete"));
  CHECK_THAT(refusal(levels, {.population = Population::Treated}), Contains("Name the level"));
  CHECK_THAT(refusal(doses, {.population = Population::Treated}), Contains("is a dose"));
  CHECK_THAT(
      refusal(doses, {.method = Method::Ipw}),
      StartsWith("unsupported-method") && Contains("These do: bnnw, dnnw, goe, unadjusted."));
  CHECK_THAT(refusal(levels, {.quantiles = {0.5}, .method = Method::Aipw}), Contains("quantiles"));
  CHECK_THAT(refusal(levels, {.method = Method::Goe, .repeats = 2}), Contains("repeats"));
}

TEST_CASE("an ordinary analysis has no warnings") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Levels, Kind::Continuous, Kind::Mixed);
  for (const Warning& warning :
       run(confounded(kind, 1500, 3), {.quantiles = {0.5}, .bootstrap = 99}).warnings) {
    FAIL_CHECK(warning.message);
  }
  SUCCEED();
}

TEST_CASE("a shaky answer for levels carries its warning") {
  Sample sample = confounded(Kind::Binary, 600, 4);
  Options options{.bootstrap = 0};
  std::string code;
  SECTION("a covariate that decides the treatment") {
    for (Size row = 0; row < 600; ++row) sample.treatment[row] = sample.covariates[row] > 0;
    code = GENERATE("poor-overlap", "covariate-determines-treatment", "imbalance");
    // The balance step narrows the gap by leaning on the rows at the cut-off.
    options.tuning.balance.enabled = code != "imbalance";
  }
  SECTION("a covariate that decides both the treatment and the outcome") {
    for (Size row = 0; row < 600; ++row) {
      sample.treatment[row] = sample.covariates[row] > 0.5;
      sample.outcome[row] = sample.covariates[row];
    }
    code = "calibration-relaxed";
  }
  SECTION("a rule that treats every row past a cut-off") {
    for (Size row = 0; row < 600; ++row) {
      if (sample.covariates[row] > 1) sample.treatment[row] = 1;
    }
    code = "poor-overlap";
  }
  SECTION("one heavy row") {
    sample.weights.assign(600, 1);
    sample.weights[5] = 300;
    code = "extreme-weights";
  }
  SECTION("a heap of outcomes") {
    for (double& value : sample.outcome) value = std::max(value, 0.0);
    options.quantiles = {0.2};
    code = "tied-outcomes";
  }
  SECTION("a far tail") {
    options.quantiles = {0.995};
    code = "extreme-quantile";
  }
  SECTION("a level without events") {
    for (Size row = 0; row < 600; ++row)
      sample.outcome[row] = sample.treatment[row] > 0 && row % 2 == 0;
    code = "separation";
  }
  SECTION("few clusters") {
    for (int row = 0; row < 600; ++row) sample.clusters.push_back(row % 12);
    code = "few-clusters";
  }
  SECTION("few draws") {
    options.bootstrap = 20;
    code = "few-draws";
  }
  CAPTURE(code);
  CHECK(warns(run(sample, options), code));
}

TEST_CASE("folds too small to calibrate are pooled") {
  Options options{.degree = 3, .bootstrap = 0};
  options.tuning.calibration.scope = CalibrationScope::Fold;
  const Result result = run(confounded(Kind::Continuous, 150, 5), options);
  CHECK(result.diagnostics.calibration[0].scope == CalibrationScope::Pooled);
  CHECK(warns(result, "calibration-pooled"));
}

TEST_CASE("quantile curves that cross beyond the data are sorted, with warnings") {
  const Result result =
      run(confounded(Kind::Continuous, 300, 6),
          {.quantiles = {0.55, 0.45}, .degree = 1, .doses = Vector{-1e4, 1e4}, .bootstrap = 20});
  CHECK(warns(result, "dose-outside-data"));
  CHECK(warns(result, "crossing"));
  for (Size dose = 0; dose < 3; ++dose) {
    CHECK(result.responses[3 + dose].estimate >= result.responses[6 + dose].estimate);
  }
}

TEST_CASE("a dose that divides successes from failures is refused") {
  Sample sample = confounded(Kind::Continuous, 200, 7);
  for (Size row = 0; row < 200; ++row) sample.outcome[row] = sample.treatment[row] > 0;
  CHECK_THAT(refusal(sample, {.link = Link::Probit}), StartsWith("separation"));
}

TEST_CASE("balance and effective sample sizes follow their formulas") {
  Sample sample = confounded(Kind::Binary, 500, 8);
  sample.covariates[1000 + 3] = NAN;
  const Result result = run(sample, {.bootstrap = 0});
  std::array<Vector, 2> values;
  std::array<Vector, 2> weights;
  for (Size row = 0; row < 500; ++row) {
    values[sample.treatment[row] > 0].push_back(sample.covariates[row]);
    weights[sample.treatment[row] > 0].push_back(result.weights[row]);
  }
  const double spread =
      std::hypot(standardDeviation(values[0]), standardDeviation(values[1])) / std::sqrt(2);
  const auto weightedMean = [&](Size level) {
    return dot(weights[level].data(), values[level]) / sum(weights[level]);
  };
  const Balance& first = result.diagnostics.balance.at(0);
  CHECK(first.before == Approx((mean(values[1]) - mean(values[0])) / spread).epsilon(0.005));
  CHECK(first.after == Approx((weightedMean(1) - weightedMean(0)) / spread).epsilon(0.005));
  CHECK(result.diagnostics.balance.back().covariate == "x3 (missing)");
  CHECK(result.diagnostics.groups[1].effectiveRows ==
        Approx(square(sum(weights[1])) / dot(weights[1].data(), weights[1])));
}

TEST_CASE("each coefficient names its scale") {
  const Link link = GENERATE(Link::Identity, Link::Probit);
  const Result result =
      run(confounded(Kind::Binary, 200, 9), {.thresholds = {0.5}, .link = link, .bootstrap = 0});
  CHECK_FALSE(result.diagnostics.binaryOutcome);
  CHECK(result.coefficients[0].scale == Link::Identity);
  CHECK(result.coefficients[0].estimate == result.responses[0].estimate);
  CHECK(result.coefficients[2].scale == (link == Link::Probit ? link : Link::Logit));
  CHECK(inverseLink(result.coefficients[2].scale, result.coefficients[2].estimate) ==
        Approx(result.responses[2].estimate));
}

TEST_CASE("a straight line for a chance keeps its estimate inside its interval, and warns") {
  Sample sample = confounded(Kind::Continuous, 600, 10);
  for (Size row = 0; row < 600; ++row)
    sample.outcome[row] = sample.treatment[row] + 0.2 * sample.outcome[row] > 1;
  const Result result =
      run(sample, {.degree = 1, .link = Link::Identity, .doses = Vector{-2, 0}, .bootstrap = 99});
  const Response& low = result.responses[0];
  CHECK(low.estimate < -0.1);
  CHECK(*low.lower < low.estimate);
  CHECK(low.estimate < *low.upper);
  CHECK(warns(result, "chance-out-of-range"));
}

TEST_CASE("an interval that is a point carries a warning") {
  Sample sample = confounded(Kind::Binary, 200, 11);
  for (Size row = 0; row < 200; ++row) sample.outcome[row] = 3 * sample.treatment[row];
  const Result result = run(sample, {.bootstrap = 99});
  CHECK(result.effects[0].lower == result.effects[0].upper);
  CHECK(warns(result, "degenerate-interval"));
}

TEST_CASE("the first level as the treated is measured against the other, as codes or as names") {
  Sample named = confounded(Kind::Binary, 400, 12);
  named.levelNames = {"A", "B"};
  Sample coded = confounded(Kind::Binary, 400, 12);
  for (double& level : coded.treatment) ++level;
  Options options{.population = Population::Treated, .treated = 0, .bootstrap = 0};
  const Effect byName = run(named, options).effects[0];
  CHECK(byName.reference == 1);
  CHECK(byName.estimate < -0.5);
  named.controlLevel = 0;
  CHECK(run(named, options).effects[0].estimate == -byName.estimate);
  options.treated = 1;
  CHECK(run(coded, options).effects[0].estimate == byName.estimate);
}

TEST_CASE("a method without folds is not refused for their sake") {
  Sample sample = confounded(Kind::Binary, 100, 13);
  std::fill_n(sample.treatment.begin(), 8, 2);
  CHECK_THAT(refusal(sample), Contains("5 folds need at least 10"));
  const Options options{.method = GENERATE(Method::Unadjusted, Method::Goe), .folds = 50};
  CHECK(warns(run(sample, options), "small-group"));
  for (int row = 0; row < 100; ++row) sample.clusters.push_back(row % 8);
  CHECK(warns(run(sample, options), "few-clusters"));
  std::fill_n(sample.treatment.begin(), 5, 0);
  CHECK_THAT(refusal(sample, options),
             Contains("3 rows") && Contains("an interval needs at least 4"));
}

TEST_CASE("tiny numbers are used where they can be, and otherwise refused by name") {
  Sample sample = confounded(Kind::Continuous, 200, 14);
  const Options options{.degree = 1, .bootstrap = 0};
  const double slope = run(sample, options).coefficients[1].estimate;
  SECTION("covariates") {
    for (double& value : sample.covariates) value *= 0x1p-900;
    CHECK(run(sample, options).coefficients[1].estimate == slope);
  }
  SECTION("all doses") {
    for (double& dose : sample.treatment) dose *= 1e-320;
    CHECK_THAT(refusal(sample),
               StartsWith("invalid-value") && Contains("Treatment \"treatment\" varies"));
  }
  SECTION("nearly all doses") {
    for (Size row = 3; row < 200; ++row) sample.treatment[row] *= 1e-320;
    CHECK(std::isfinite(run(sample, options).effects.at(0).estimate));
  }
}
