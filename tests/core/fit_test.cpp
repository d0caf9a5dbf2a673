#include <catch2/catch.hpp>
#include <fstream>
#include <sstream>

#include "data/text.hpp"
#include "fit/basis.hpp"
#include "fit/fitter.hpp"
#include "numeric/polynomials.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// A line of fixtures/fits.txt.
Vector fixture(const std::string& name) {
  std::ifstream file(FIXTURES "/fits.txt");
  Vector values;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(name + " ")) continue;
    std::istringstream numbers(line.substr(name.size()));
    for (double value = 0; numbers >> value;) values.push_back(value);
  }
  REQUIRE_FALSE(values.empty());
  return values;
}

Regression onDoses(const Vector& doses, const Vector& outcome, Size degree) {
  return {polynomialBasis(doses, degree)->frame(doses, degree + 1), outcome};
}

Regression quadraticFor(const std::string& outcome) {
  return onDoses(fixture("dose"), fixture(outcome), 2);
}

/// Fits from nothing and from a poor start, and compares both in powers of the dose.
void checkAgainst(const Fitter& fitter, const std::string& name) {
  for (const Vector& start : {Vector{}, Vector{3, -2, 2}}) {
    const Fit fit = fitter.fit(fixture("weights"), start);
    CHECK_FALSE(fit.separated);
    CHECK_THAT(Polynomials(fixture("dose"), 2).toPowers(fit.coefficients),
               Catch::Matchers::Approx(fixture(name)).epsilon(0).margin(1e-6));
  }
}

double checkLoss(const Regression& data, const Vector& weights, const Vector& fit, double level) {
  double loss = 0;
  for (Size i = 0; i < data.outcome.size(); ++i) {
    double residual = data.outcome[i];
    for (Size k = 0; k < fit.size(); ++k) residual -= fit[k] * data.basis[k][i];
    loss += weights[i] * residual * (level - (residual < 0));
  }
  return loss;
}

}  // namespace

TEST_CASE("least squares, logit and probit match statsmodels") {
  checkAgainst(*leastSquaresFitter(DoublePieces(quadraticFor("outcome").basis),
                                   quadraticFor("outcome").outcome),
               "mean");
  checkAgainst(*probabilityFitter(quadraticFor("success"), Link::Logit), "logit");
  checkAgainst(*probabilityFitter(quadraticFor("success"), Link::Probit), "probit");
}

TEST_CASE("expectiles match SciPy, and the one at 0.5 is the mean") {
  const double level = GENERATE(0.1, 0.5, 0.85);
  checkAgainst(*expectileFitter(quadraticFor("outcome"), level), text("expectile-", level));
  if (level == 0.5) checkAgainst(*expectileFitter(quadraticFor("outcome"), level), "mean");
}

TEST_CASE("quantile regression reaches the minimum of SciPy's linear program, ties or not") {
  const std::string outcome = GENERATE("outcome", "tied");
  const double level = GENERATE(0.1, 0.5, 0.85);
  const Regression data = quadraticFor(outcome);
  for (const Vector& start : {Vector{}, Vector{3, -2, 2}}) {
    const Fit fit = quantileFitter(data, level)->fit(fixture("weights"), start);
    CHECK(checkLoss(data, fixture("weights"), fit.coefficients, level) ==
          Approx(fixture(text(outcome, "-loss-", level))[0]).epsilon(0).margin(1e-6));
  }
}

TEST_CASE("no line through two rows beats quantile regression") {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Random random(seed);
    Vector doses(16);
    Vector outcome(16);
    Vector weights(16);
    for (Size i = 0; i < 16; ++i) {
      doses[i] = static_cast<double>(i % 5);
      outcome[i] = seed % 2 == 0 ? normal(random) : std::round(normal(random));
      weights[i] = i < 2 || random.uniform() < 0.7 ? random.uniform() : 0;
    }
    const double level = random.uniform();
    const Regression data = onDoses(doses, outcome, 1);
    double least = INFINITY;
    for (Size i = 0; i < 16; ++i) {
      for (Size j = 0; j < i; ++j) {
        if (doses[i] == doses[j]) continue;
        const double slope = (outcome[i] - outcome[j]) / (data.basis[1][i] - data.basis[1][j]);
        least = std::min(
            least, checkLoss(data, weights, {outcome[i] - slope * data.basis[1][i], slope}, level));
      }
    }
    const Fit fit = quantileFitter(data, level)->fit(weights, {});
    CHECK(checkLoss(data, weights, fit.coefficients, level) == Approx(least).margin(1e-8));
  }
}

TEST_CASE("on many rows, no small move improves quantile regression") {
  const double level = GENERATE(0.03, 0.5);
  const bool tied = GENERATE(false, true);
  Sample sample = confounded(Kind::Continuous, 12000, 12);
  for (double& value : sample.outcome) value = tied ? std::max(0.0, std::round(value)) : value;
  const Regression data = onDoses(sample.treatment, sample.outcome, 2);
  Random random(13);
  Vector weights(12000);
  for (double& weight : weights) weight = random.uniform() < 0.5 ? 0 : std::exp(normal(random));
  const auto fitter = quantileFitter(data, level);
  const Vector cold = fitter->fit(weights, {}).coefficients;
  const double least = checkLoss(data, weights, cold, level);
  const Vector warm =
      fitter->fit(weights, fitter->fit(Vector(12000, 1), {}).coefficients).coefficients;
  CHECK(checkLoss(data, weights, warm, level) == Approx(least).epsilon(1e-9));
  for (int trial = 0; trial < 20; ++trial) {
    Vector moved = cold;
    for (double& each : moved) each += 1e-4 * normal(random);
    CHECK(checkLoss(data, weights, moved, level) >= least);
  }
}

TEST_CASE("a level's quantile is the first outcome with enough weight below it") {
  const Regression data = onDoses({0, 1, 2, 3}, {40, 10, 30, 20}, 0);
  const Vector weights{1, 1, 6, 2, 0, 0, 0, 0};
  CHECK(quantileFitter(data, 0.1)->fit(weights, {}).coefficients[0] == 10);
  CHECK(quantileFitter(data, 0.3)->fit(weights, {}).coefficients[0] == 20);
  CHECK(quantileFitter(data, 0.31)->fit(weights, {}).coefficients[0] == 30);
  CHECK(quantileFitter(data, 0.95)->fit(weights, {}).coefficients[0] == 40);
}

TEST_CASE("separation is found exactly when a polynomial can divide the outcomes") {
  const auto separated = [](const Vector& doses, const Vector& outcome, Size degree) {
    return probabilityFitter(onDoses(doses, outcome, degree), Link::Probit)
        ->fit(Vector(8, 1), {})
        .separated;
  };
  const Vector doses{1, 2, 3, 4, 5, 6, 7, 8};
  CHECK(separated(doses, {0, 0, 0, 1, 1, 1, 1, 1}, 1));
  CHECK_FALSE(separated(doses, {0, 0, 1, 1, 1, 0, 0, 0}, 1));
  CHECK(separated(doses, {0, 0, 1, 1, 1, 0, 0, 0}, 2));
  CHECK_FALSE(separated(doses, {0, 1, 0, 0, 1, 1, 1, 1}, 2));
  CHECK(separated({1, 2, 3, 4, 4, 5, 6, 7}, {0, 0, 0, 1, 0, 1, 1, 1}, 1));
}
