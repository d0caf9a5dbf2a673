// Splines, heaps, slopes, tests of shape, and support along a dose.
#include <catch2/catch.hpp>

#include "checks/diagnostics/dose_histogram.hpp"
#include "fit/fitter.hpp"
#include "fit/spline.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

Vector skewedDoses(Size count) {
  Random random(80);
  Vector doses(count);
  for (double& dose : doses) dose = std::exp(0.7 * normal(random));
  return sorted(doses);
}

Vector fitTo(const Basis& basis, const Vector& doses, const std::function<double(double)>& curve) {
  Vector values;
  for (const double dose : doses) values.push_back(curve(dose));
  return leastSquaresFitter(DoublePieces(basis.frame(doses, basis.size())), values)
      ->fit(Vector(doses.size(), 1), {})
      .coefficients;
}

/// The usual sample, with `doseOf` its dose and the response `curve`.
Sample withCurve(Size rows, const std::function<double(double)>& doseOf,
                 const std::function<double(double)>& curve) {
  Sample sample = confounded(Kind::Continuous, rows, 81);
  for (Size row = 0; row < rows; ++row) {
    const double dose = doseOf(sample.treatment[row]);
    sample.outcome[row] += curve(dose) - std::exchange(sample.treatment[row], dose);
  }
  return sample;
}

double unchanged(double dose) { return dose; }

double pValueOf(const Result& result, Hypothesis hypothesis) {
  return std::find_if(result.curveTests.begin(), result.curveTests.end(),
                      [&](const CurveTest& test) { return test.hypothesis == hypothesis; })
      ->pValue;
}

}  // namespace

TEST_CASE("the spline basis is orthonormal, and holds the textbook natural splines") {
  const Vector doses = skewedDoses(400);
  const Vector knots = splineKnots(doses, 6);
  const SplineBasis basis(doses, Vector(400, 1), knots, 2);
  const Matrix gram = weightedGram(basis.frame(doses, 6), Vector(400, 1.0 / 400).data());
  for (Size i = 0; i < 36; ++i) CHECK(gram.values[i] == Approx(i % 7 == 0).margin(1e-9));

  const auto cubeFrom = [&](Size knot, double dose) {
    return (std::pow(std::max(dose - knots[knot], 0.0), 3) -
            std::pow(std::max(dose - knots[5], 0.0), 3)) /
           (knots[5] - knots[knot]);
  };
  for (Size knot = 0; knot < 4; ++knot) {
    const auto curve = [&](double dose) {
      return 2 - dose + cubeFrom(knot, dose) - cubeFrom(4, dose);
    };
    const Vector fit = fitTo(basis, doses, curve);
    for (const double dose : {-3.0, 0.4, 1.0, 1.7, 30.0}) {
      CHECK(basis.combine(fit, dose) == Approx(curve(dose)).margin(1e-7));
      CHECK(basis.slope(fit, dose) ==
            Approx((curve(dose + 1e-5) - curve(dose - 1e-5)) / 2e-5).margin(1e-5));
    }
  }
}

TEST_CASE("a spline gives a polynomial's own terms, and no departure from it") {
  const Vector doses = skewedDoses(400);
  const auto cubic = [](double dose) { return 1 + dose * (-2 + dose * (0.5 + 0.1 * dose)); };
  const SplineBasis basis(doses, Vector(400, 1), splineKnots(doses, 7), 3);
  const Vector fit = fitTo(basis, doses, cubic);
  CHECK_THAT(basis.terms(fit), Catch::Matchers::Approx(Vector{1, -2, 0.5, 0.1}).margin(1e-6));
  CHECK_THAT(multiply(basis.departuresFrom(3), fit),
             Catch::Matchers::Approx(Vector(3)).margin(1e-8));
  const Vector bends = multiply(basis.departuresFrom(1), fit);
  CHECK(bends.size() == 5);
  CHECK(dot(bends.data(), bends) > 0.1);
  const auto polynomial = polynomialBasis(doses, 3);
  CHECK(polynomial->slope(fitTo(*polynomial, doses, cubic), 2) == Approx(-2 + 2 + 1.2));
}

TEST_CASE("chi-square tails match the tables") {
  CHECK(chiSquareTail(3.8415, 1) == Approx(0.05).epsilon(1e-3));
  CHECK(chiSquareTail(9.2103, 2) == Approx(0.01).epsilon(1e-3));
  CHECK(chiSquareTail(11.0705, 5) == Approx(0.05).epsilon(1e-3));
  CHECK(chiSquareTail(124.342, 100) == Approx(0.05).epsilon(1e-3));
}

TEST_CASE(
    "the default curve follows a logarithm of a skewed dose, and the polynomial says that it "
    "cannot") {
  const Sample sample = withCurve(
      3000, [](double score) { return std::exp(score); },
      [](double dose) { return std::log(dose); });
  Options options{.reference = 1, .quantiles = {0.5}, .doses = Vector{0.3, 3}, .bootstrap = 99};
  const Result result = run(sample, options);
  CHECK(result.settings.curve == Curve::Spline);
  for (const Effect& effect : result.effects)
    CHECK(std::abs(effect.estimate - std::log(effect.treatment)) < 3 * *effect.stdError);
  for (const Response& slope : result.slopes)
    CHECK(std::abs(slope.estimate - 1 / slope.treatment) < 3.5 * *slope.stdError);
  CHECK(pValueOf(result, Hypothesis::Linear) < 1e-6);
  CHECK(result.coefficients[1].term == "t");
  options.degree = 2;
  const Result polynomial = run(sample, options);
  CHECK(polynomial.settings.curve == Curve::Polynomial);
  CHECK(warns(polynomial, "curve-misfit"));
}

TEST_CASE("a straight line has its slope everywhere, under any method and either curve") {
  Options options{.method = GENERATE(Method::Bnnw, Method::Goe), .bootstrap = 99};
  options.curve = GENERATE(Curve::Spline, Curve::Polynomial);
  const Result result = run(confounded(Kind::Continuous, 1500, 82), options);
  CHECK(result.averageSlopes.at(0).estimate == Approx(1).margin(0.12));
  CHECK(result.coefficients.at(1).estimate == Approx(1).margin(0.12));
  CHECK(pValueOf(result, Hypothesis::Flat) < 1e-9);
  CHECK(pValueOf(result, Hypothesis::Linear) > 0.01);
}

TEST_CASE("a chance's slope is the derivative of its response") {
  Sample sample = confounded(Kind::Continuous, 600, 83);
  for (double& value : sample.outcome) value = value > 0;
  const Result result = run(sample, {.reference = 0.5,
                                     .link = GENERATE(Link::Logit, Link::Probit),
                                     .doses = Vector{0.5001},
                                     .bootstrap = 0});
  CHECK(result.slopes[0].estimate == Approx(result.effects[0].estimate / 1e-4).epsilon(1e-3));
}

TEST_CASE("a stretch of doses without events still has a finite spline") {
  Sample sample = confounded(Kind::Continuous, 1000, 84);
  for (Size row = 0; row < 1000; ++row)
    sample.outcome[row] = sample.treatment[row] > 0 && row % 3 == 0;
  const Result result = run(sample, {.reference = 1, .doses = Vector{-1.5}, .bootstrap = 40});
  CHECK(*result.responses[0].upper < 0.03);
  CHECK(result.responses[1].estimate == Approx(1.0 / 3).margin(0.1));
}

TEST_CASE("a curve with little noise gets the knots that it needs") {
  const auto knotsFor = [](double height) {
    return run(withCurve(1500, unchanged, [=](double dose) { return height * std::sin(5 * dose); }),
               {.bootstrap = 0})
        .diagnostics.knots.size();
  };
  CHECK(knotsFor(0) == 6);
  CHECK(knotsFor(2) > 12);
}

TEST_CASE("a heap at any dose has its own response, and does not bend its neighbours") {
  const double heap = GENERATE(0.0, 1.0);
  const auto doseOf = [=](double dose) {
    return heap > 0 ? std::min(dose, heap) : std::abs(dose) < 0.1 ? 0 : dose;
  };
  const Sample sample =
      withCurve(3000, doseOf, [=](double dose) { return dose + 3 * (dose == heap); });
  Options options{.reference = -0.8, .doses = Vector{heap - 0.15}, .bootstrap = 0};
  options.curve = GENERATE(Curve::Spline, Curve::Polynomial);
  const Result result = run(sample, options);
  CHECK(result.settings.treatmentType == TreatmentType::Continuous);
  CHECK(result.effects.at(0).estimate == Approx(heap + 0.65).margin(0.25));
  CHECK(result.effects.at(1).estimate == Approx(heap + 3.8).margin(0.25));
  CHECK(result.coefficients[0].term == "1");
  CHECK(result.slopes.size() == 2);
}

TEST_CASE("rounded doses are no heaps, and a few whole values get a note") {
  Size row = 0;
  const auto mostlyRounded = [&](double dose) {
    return ++row % 2 == 0 ? std::round(2 * dose) / 2 : dose;
  };
  CHECK(
      run(withCurve(1000, mostlyRounded, unchanged), {.bootstrap = 0}).diagnostics.groups.size() ==
      1);
  const Sample arms = withCurve(
      600, [&](double) { return static_cast<double>(1 + ++row % 12); }, unchanged);
  CHECK(warns(run(arms, {.bootstrap = 0}), "few-doses"));
  CHECK_FALSE(
      warns(run(arms, {.treatmentType = TreatmentType::Continuous, .bootstrap = 0}), "few-doses"));
}

TEST_CASE("support is judged dose by dose, and warned about only where it was asked for") {
  const Sample sample = confounded(Kind::Continuous, 1000, 85);
  const Result asked = run(sample, {.reference = 0, .doses = Vector{3, 9}, .bootstrap = 0});
  const std::vector<DoseSupport>& support = asked.diagnostics.support;
  CHECK_FALSE(support[0].thin);
  CHECK(support[0].effectiveRows > 150);
  CHECK(support[1].thin);
  CHECK(support[2].effectiveRows == 0);
  CHECK(warns(asked, "thin-support"));

  Sample decided = sample;
  for (Size row = 0; row < 1000; ++row) decided.treatment[row] += 6 * sample.covariates[row];
  CHECK(warns(run(decided, {.bootstrap = 0}), "poor-overlap"));
}

TEST_CASE("whole-number doses leave no bin empty") {
  const int most = GENERATE(12, 45, 97);
  Vector doses;
  for (int dose = 1; dose <= most; ++dose) doses.insert(doses.end(), 2, 5 * dose);
  for (const bool isLogarithmic : {false, true}) {
    int total = 0;
    for (const HistogramBin& bin : doseHistogram(doses, isLogarithmic)) {
      CHECK(bin.count > 0);
      CHECK(bin.count == std::count_if(doses.begin(), doses.end(), [&](double dose) {
              return dose > bin.from && dose < bin.to;
            }));
      total += bin.count;
    }
    CHECK(total == 2 * most);
  }
}

TEST_CASE("calibration alone straightens a strongly confounded line") {
  Sample sample = confounded(Kind::Continuous, 2000, 86);
  for (Size row = 0; row < 2000; ++row) {
    sample.treatment[row] += 0.5 * sample.covariates[row];
    sample.outcome[row] = 3 * sample.treatment[row] + sample.covariates[row];
  }
  Options options{.reference = 0, .doses = Vector{-2, -1, 1, 2}, .bootstrap = 0};
  options.tuning.network.maxSteps = 0;
  options.tuning.balance.enabled = false;
  for (const Effect& effect : run(sample, options).effects)
    CHECK(effect.estimate == Approx(3 * effect.treatment).margin(0.02));
}

TEST_CASE("doses that some rows cannot have are thin, though most rows get them") {
  Sample sample = confounded(Kind::Continuous, 2000, 77);
  Random random(78);
  // A quarter of the rows get doses in the middle third alone.
  for (Size row = 0; row < 2000; ++row) {
    const double dose = normal(random);
    sample.treatment[row] = sample.covariates[row] > 0.67 ? 0.05 * std::tanh(dose) : dose;
  }
  const Result result = run(sample, {.reference = 0, .doses = Vector{-1}, .bootstrap = 0});
  CHECK(result.diagnostics.support.at(0).thin);
  CHECK(!result.diagnostics.support.at(1).thin);
}
