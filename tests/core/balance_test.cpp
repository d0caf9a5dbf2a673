// The balance step, the search for what to balance, and categories with many levels.
#include "balance/balance.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "balance/score_cut.hpp"
#include "data/text.hpp"
#include "learn/propensity.hpp"
#include "learn/regression/learner.hpp"
#include "learn/regression/level_effects.hpp"
#include "learn/regression/start.hpp"
#include "numeric/minimise.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

double jumpsOf(const Vector& x) { return 1.5 * (x[0] > 0.4) + 1.5 * (x[1] > 0 && x[2] < 0) - 0.9; }

/// The last covariate numbers the sites, whose own unobserved level confounds.
Sample atSites(Size rows, Size sites, bool isNamed) {
  Random random(51);
  Vector levels(sites);
  for (double& level : levels) level = normal(random);
  Size next = 0;
  Sample sample = drivenBy(
      rows, 2, 52, [&](const Vector& x) { return 0.5 * x[0] + 0.8 * levels[next++ % sites]; });
  for (Size row = 0; row < rows; ++row)
    sample.covariates[rows + row] = static_cast<double>(row % sites);
  if (!isNamed) return sample;
  sample.covariateLevels.resize(2);
  for (Size site = 0; site < sites; ++site) sample.covariateLevels[1].push_back(text("s", site));
  return sample;
}

/// The weighted mean of `valueOf(row)` over some rows.
double meanOver(RowsView rows, const Dataset& data, const std::vector<float>& weights,
                const std::function<double(Size)>& valueOf) {
  Double2 sums{};
  for (const auto row : rows)
    sums += data.sampling.masses[row] * weights[row] * Double2{valueOf(row), 1};
  return sums[0] / sums[1];
}

}  // namespace

TEST_CASE("the minimiser solves an ill-scaled quadratic") {
  const auto function = [](const Vector& at, Vector& gradient) {
    gradient = {at[0] + 0.99 * at[1] - 1, 0.99 * at[0] + at[1], 400 * at[2] - 4};
    return (dot(at.data(), gradient) - at[0] - 4 * at[2]) / 2;
  };
  const Vector solution{1 / 0.0199, -0.99 / 0.0199, 0.01};
  CHECK_THAT(minimise(function, {{1, 1, 100}, 1e-14}),
             Catch::Matchers::Approx(solution).margin(1e-4));
}

TEST_CASE("the balance step leaves 1 / (1 + strength) of a small gap, and keeps each arm's total") {
  Options options{.population = Population::Treated};
  options.tuning.balance.strength = GENERATE(1, 9);
  const Dataset data(drivenBy(4000, 1, 53, [](const Vector& x) { return 0.1 * x[0]; }), options);
  const BalancedWeights balanced =
      balanceWeights(data, Target(data), {}, std::vector<float>(4000, 1));
  CHECK(balanced.imbalanceAfter / balanced.imbalanceBefore ==
        Approx(1 / (1 + options.tuning.balance.strength)).margin(0.02));
  for (const auto row : data.treatment.arms[1].rows) REQUIRE(balanced.values[row] == 1);
  CHECK(mean(Vector(balanced.values.begin(), balanced.values.end())) == Approx(1));
}

TEST_CASE("after the balance step every arm looks like the target, and the dose is unrelated") {
  const Kind kind = GENERATE(Kind::Levels, Kind::Continuous, Kind::Mixed);
  Sample sample = confounded(kind, 3000, 54);
  for (Size row = 0; row < 3000; ++row)
    sample.weights.push_back(std::exp(0.4 * sample.covariates[row]));
  Options options;
  options.tuning.balance.strength = 200;
  const Dataset data(sample, options);
  const std::vector<float> ones(3000, 1);
  const std::vector<float> weights = balanceWeights(data, Target(data), {}, ones).values;
  const auto first = [&](Size row) { return sample.covariates[row]; };
  const double goal = meanOver(allRows(3000), data, ones, first);
  for (const Arm& arm : data.treatment.arms) {
    CHECK(meanOver(arm.rows, data, weights, first) == Approx(goal).margin(0.015));
    const auto product = [&](Size row) { return (first(row) - goal) * sample.treatment[row]; };
    CHECK(meanOver(arm.rows, data, weights, product) == Approx(0).margin(0.03));
  }
}

TEST_CASE("the learner finds steps and corners") {
  const Sample sample = drivenBy(2000, 6, 55, jumpsOf);
  const Dataset data(sample, {});
  Problem problem{allRows(1000), {}};
  for (const auto row : problem.rows)
    problem.labels.push_back(static_cast<float>(sample.outcome[row]));
  Random random(1);
  const Learned learned = learn(data, problem, allRows(2000), {}, random);
  double error = 0;
  for (Size row = 1000; row < 2000; ++row) {
    const Vector x{sample.covariates[row], sample.covariates[2000 + row],
                   sample.covariates[4000 + row]};
    error += square(learned.start[0][row] - jumpsOf(x)) / 1000;
  }
  // Slopes and smooth curves alone leave 0.3.
  CHECK(error < 0.08);
}

TEST_CASE("the diagnostics name what predicts the treatment, and little else") {
  const auto found = [](const Sample& sample, FeatureKind kind,
                        const std::vector<std::string>& names) {
    const auto features = run(sample, {.bootstrap = 0}).diagnostics.balanceStep->features;
    return std::any_of(features.begin(), features.end(), [&](const BalancedFeatures& each) {
      return each.kind == kind && each.covariates == names;
    });
  };
  const Sample sample = drivenBy(3000, 6, 56, jumpsOf);
  CHECK(found(sample, FeatureKind::Threshold, {"x1"}));
  CHECK(found(sample, FeatureKind::Corner, {"x2", "x3"}));
  CHECK_FALSE(found(sample, FeatureKind::Threshold, {"x5"}));
  CHECK(found(drivenBy(3000, 6, 57, [](const Vector& x) { return x[3] * x[4]; }),
              FeatureKind::Product, {"x4", "x5"}));
}

TEST_CASE("a product of three covariates is found, named and balanced") {
  const Result result =
      run(drivenBy(2000, 6, 58, [](const Vector& x) { return std::tanh(2 * x[1] * x[3] * x[4]); }),
          {.bootstrap = 0});
  const auto& features = result.diagnostics.balanceStep->features;
  CHECK(std::any_of(features.begin(), features.end(), [](const BalancedFeatures& each) {
    return std::set(each.covariates.begin(), each.covariates.end()) ==
           std::set<std::string>{"x2", "x4", "x5"};
  }));
  // Left out, it would add about 0.3.
  CHECK(result.effects[0].estimate == Approx(1).margin(0.15));
}

TEST_CASE(
    "a cut-off on a score is found to within a few rows in a hundred, and a smooth rise is not") {
  const bool jumps = GENERATE(true, false);
  const auto scoreOf = [](const Vector& x) { return x[0] - 0.8 * x[1] + 0.6 * x[2] - 0.5; };
  const Sample sample = drivenBy(3000, 6, 59, [&](const Vector& x) {
    return jumps ? std::copysign(1.2, scoreOf(x)) : scoreOf(x);
  });
  const Dataset data(sample, {});
  Random random(1);
  const Problem problem = treatmentProblems(data, allRows(3000), 3000, random).at(0);
  const SmoothModel model = fitStart(data, problem, BoostingStart::Smooth, random);
  const TermReader reader{data, problem, problem.rows};
  const TermSet terms{model.terms, {}, model.coefficients};
  const Frame steps = findCutOnScore(reader, terms, 1);
  REQUIRE(steps.columns == (jumps ? 2 : 0));
  Size misplaced = 0;
  for (Size row = 0; row < steps.rows; ++row) {
    const Vector x{sample.covariates[row], sample.covariates[3000 + row],
                   sample.covariates[6000 + row]};
    misplaced += static_cast<Size>(steps[0][row] * scoreOf(x) < 0);
  }
  CHECK(misplaced < 75);
}

TEST_CASE("a small study: many weak confounders bias the learners, and the step removes that") {
  Options options{.bootstrap = 0};
  options.tuning.network.maxSteps = 100;
  Vector with;
  Vector without;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const Result result =
        run(drivenBy(400, 60, 60 + seed, [](const Vector& x) { return sum(x) / std::sqrt(60.0); }),
            options);
    with.push_back(result.effects[0].estimate);
    without.push_back(result.diagnostics.balanceStep->effects[0].withoutStep);
  }
  CHECK(mean(with) == Approx(1).margin(0.15));
  CHECK(mean(without) > mean(with) + 0.1);
}

TEST_CASE("the step can be turned off, and is not in the network alone or the paper's estimator") {
  const Sample sample = confounded(Kind::Binary, 300, 58);
  Options options{.bootstrap = 0};
  const BalanceStep step = *run(sample, options).diagnostics.balanceStep;
  options.tuning.balance.enabled = false;
  CHECK(run(sample, options).effects[0].estimate == step.effects[0].withoutStep);
  CHECK(run(sample, {.method = Method::Dnnw, .bootstrap = 0}).weights ==
        run(sample, {.method = Method::Dnnw, .bootstrap = 0, .tuning = options.tuning}).weights);
  CHECK_FALSE(run(sample, {.bootstrap = 0, .tuning = Tuning::paper()}).diagnostics.balanceStep);
}

TEST_CASE("more covariates than can be balanced bring a warning and a wider interval") {
  const Sample sample =
      drivenBy(100, 150, 59, [](const Vector& x) { return 0.8 * sum(x) / std::sqrt(150.0); });
  Options options{.bootstrap = 99};
  options.tuning.network.maxSteps = 50;
  const Result widened = run(sample, options);
  CHECK(warns(widened, "model-dependence"));
  options.tuning.bootstrap.widen = false;
  const double plain = *run(sample, options).effects[0].stdError;
  CHECK(*widened.effects[0].stdError >=
        std::hypot(plain, widened.diagnostics.balanceStep->effects[0].allowance));
}

TEST_CASE("the allowance that is reported is the one in the interval, however large") {
  const Sample sample = drivenBy(6000, 2, 59, [](const Vector& x) { return x[0]; });
  Options options{.bootstrap = 99};
  options.tuning.network.maxSteps = 0;
  options.tuning.boosting = {.trees = 0, .start = BoostingStart::Constant};
  options.tuning.balance.strength = 1;
  const Result widened = run(sample, options);
  options.tuning.bootstrap.widen = false;
  const double plain = *run(sample, options).effects[0].stdError;
  const double allowance = widened.diagnostics.balanceStep->effects[0].allowance;
  REQUIRE(allowance > 2 * plain);
  CHECK(*widened.effects[0].stdError == Approx(std::hypot(plain, allowance)).epsilon(0.02));
}

TEST_CASE("a subgroup of every row has the whole sample's interval, allowance included") {
  Sample sample =
      drivenBy(100, 150, 59, [](const Vector& x) { return 0.8 * sum(x) / std::sqrt(150.0); });
  Options options{.subgroups = {{"x1", {-100}}}, .bootstrap = 99};
  options.tuning.network.maxSteps = 50;
  const Result result = run(sample, options);
  REQUIRE(result.diagnostics.balanceStep->effects[0].allowance > 0.3 * *result.effects[0].stdError);
  CHECK(*result.subgroups.at(0).stdError == Approx(*result.effects[0].stdError));
}

TEST_CASE("draws are widened as Student's t, by the rows that hold the variance") {
  CHECK(studentFactor(0.975, 5) * normalQuantile(0.975) == Approx(2.5706).epsilon(0.005));
  CHECK(studentFactor(0.975, 30) * normalQuantile(0.975) == Approx(2.0423).epsilon(1e-4));
  // Twenty equal clusters, half at each level, have twenty degrees of freedom.
  Sample sample = confounded(Kind::Binary, 400, 67);
  for (int row = 0; row < 400; ++row) {
    sample.clusters.push_back(row % 20);
    sample.treatment[row] = row % 2;
  }
  Options options{.expectiles = {0.5}, .method = Method::Unadjusted, .bootstrap = 99};
  const double widened = *run(sample, options).effects[1].stdError;
  options.tuning.bootstrap.widen = false;
  CHECK(widened / *run(sample, options).effects[1].stdError == Approx(2.086 / 1.96).epsilon(1e-3));
}

TEST_CASE("a level's effect is its shrunk mean, without the row itself") {
  Random random(68);
  Grouping grouping{"site", std::vector<std::string>(2000), {}, {}};
  std::vector<float> values;
  for (std::uint32_t level = 0; level < 2000; ++level) {
    const double own = normal(random);
    for (int k = 0; k < 4; ++k) {
      grouping.levelOf.push_back(level);
      values.push_back(static_cast<float>(own + 2 * normal(random)));
    }
  }
  grouping.levelOf.push_back(0);
  const std::vector<float> effects =
      levelEffects(grouping, allRows(8000), values.data(), std::vector<float>(8000, 1).data());
  // The noise's variance is 4 times that of the levels.
  const double others = values[1] + values[2] + values[3];
  CHECK(effects[0] == Approx(others / (3 + 4)).epsilon(0.1).margin(0.03));
  CHECK(effects[8000] == Approx((values[0] + others) / (4 + 4)).epsilon(0.1).margin(0.03));
}

TEST_CASE(
    "categories get a column for each common level, and gaps one indicator for each pattern") {
  Sample sample = atSites(400, 100, true);
  for (Size row = 0; row < 100; ++row) sample.covariates[400 + 4 * row] = 7;
  sample.covariates[1] = sample.covariates[401] = NAN;
  const Covariates covariates(sample);
  CHECK(covariates.names == std::vector<std::string>{"x1", "x1 (missing)", "x2=s7"});
  CHECK(covariates.groupings.at(0).levels() == 101);
  CHECK(Covariates(atSites(400, 3, true)).names ==
        std::vector<std::string>{"x1", "x2=s0", "x2=s1", "x2=s2"});
  CHECK(Covariates(atSites(400, 2, true)).names == std::vector<std::string>{"x1", "x2=s1"});
  sample.covariates[402] = 100;
  CHECK_THAT(refusal(sample), Catch::StartsWith("invalid-value") && Catch::Contains("row 3"));
}

TEST_CASE("every method that adjusts takes a category of many levels") {
  const Method method = GENERATE(Method::Bnnw, Method::Dnnw, Method::Aipw, Method::Goe);
  const Result result = run(atSites(4000, 60, true), {.method = method, .bootstrap = 0});
  // Without the sites it is 1.55.
  CHECK(result.effects[0].estimate == Approx(1).margin(method == Method::Dnnw ? 0.25 : 0.12));
  CHECK(result.diagnostics.balance.size() == 61);
}

TEST_CASE("a site that is also the cluster is adjusted for, named or numbered") {
  Sample sample = atSites(3000, GENERATE(20, 150), GENERATE(true, false));
  sample.clusters.assign(sample.covariates.begin() + 3000, sample.covariates.end());
  const Method method = GENERATE(Method::Bnnw, Method::Aipw);
  CHECK(run(sample, {.method = method, .bootstrap = 0}).effects[0].estimate ==
        Approx(1).margin(0.15));
}

TEST_CASE("a trial that assigns whole clusters has no overlap warning, and a rule on them has") {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    Sample sample = confounded(Kind::Binary, 900, 70 + seed);
    for (Size row = 0; row < 900; ++row) {
      sample.clusters.push_back(static_cast<int>(row % 45));
      sample.treatment[row] = static_cast<double>(row % 45 % 2);
      for (const Size start : {0, 900})
        sample.covariates[start + row] = sample.covariates[start + row % 45];
    }
    const Result trial = run(sample, {.method = Method::Unadjusted, .bootstrap = 0});
    CHECK_FALSE(warns(trial, "poor-overlap"));
    CHECK_FALSE(warns(trial, "covariate-determines-treatment"));
    for (Size row = 0; row < 900; ++row) sample.treatment[row] = sample.covariates[row] > 0;
    CHECK(warns(run(sample, {.method = Method::Unadjusted, .bootstrap = 0}), "poor-overlap"));
  }
}
