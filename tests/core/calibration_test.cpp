#include <catch2/catch.hpp>

#include "calibrate/calibrator.hpp"
#include "inference/multipliers.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

Options onTreatedIfDiscrete(const Sample& sample, Options options) {
  if (!Treatment(sample, options).hasCurve()) options.population = Population::Treated;
  return options;
}

/// A curve's rows, with two random functions and random network weights, under one draw.
struct CurveToBalance {
  explicit CurveToBalance(const Sample& sample, const Options& options)
      : data(sample, onTreatedIfDiscrete(sample, options)),
        target(std::make_unique<Target>(data)),
        basis(data.treatment.hasCurve() ? polynomialBasis(data.treatment.doses, 2) : levelBasis()),
        arm(data.treatment.hasCurve() ? data.treatment.arms.back() : data.treatment.arms[0]),
        rows(gather(arm.rows, ascendingOrder(gather(data.treatment.values, arm.rows)))),
        masses(drawMasses(data, 0, 1)),
        mass(1, rows.size()) {
    Random random(7);
    for (const Size columns : {data.treatment.slots(), Size{1}}) {
      Frame table(columns, data.rows());
      for (Size slot = 0; slot < columns; ++slot) {
        for (Size row = 0; row < table.rows; ++row)
          table[slot][row] = static_cast<float>(normal(random));
      }
      tables.push_back(table);
      functions.push_back({table, functions.size() + 1});
    }
    for (Size row = 0; row < data.rows(); ++row) {
      stabilised.push_back(static_cast<float>(0.5 + random.uniform()));
    }
    for (Size i = 0; i < rows.size(); ++i) mass[0][i] = masses[0][rows[i]];
  }

  /// The functions at the treatment of row j and the covariates of row l.
  [[nodiscard]] Vector at(Size j, Size l) const {
    const Size degree = basis->size() - 1;
    Vector powers(2 * degree + 1);
    basis->evaluate(data.treatment.values[j], powers.size(), powers.data());
    Vector values = powers;
    for (Size index = 0; index < tables.size(); ++index) {
      const Frame& table = tables[index];
      const double s =
          data.treatment.interpolate(j, [&](Size slot) { return table[slot % table.columns][l]; });
      for (Size k = 0; k <= functions[index].order * degree; ++k) values.push_back(s * powers[k]);
    }
    return values;
  }

  [[nodiscard]] Vector doubleSum() const {
    Vector sums(at(0, 0).size());
    double pairs = 0;
    for (Size j = 0; j < data.rows(); ++j) {
      for (Size l = 0; l < data.rows(); ++l) {
        if (target->share(l) == 0 || (j == l && !data.settings.tuning.calibration.selfPairs))
          continue;
        const double weight = masses[0][j] * masses[0][l];
        pairs += weight;
        if (weight == 0 || &data.treatment.arms[data.treatment.armOf[j]] != &arm) continue;
        const Vector values = at(j, l);
        for (Size k = 0; k < sums.size(); ++k) sums[k] += weight * values[k];
      }
    }
    for (double& each : sums) each *= totalMass() / pairs;
    return sums;
  }

  [[nodiscard]] Calibrator calibrator() const {
    return {data, *target, *basis, arm, rows, doses, functions, stabilised};
  }

  [[nodiscard]] double totalMass() const {
    return sum(Vector(masses.values.begin(), masses.values.end()));
  }

  Dataset data;
  std::unique_ptr<Target> target;
  std::shared_ptr<const Basis> basis;
  const Arm& arm;
  Rows rows;
  Pieces doses = doseFunctionsFor(data.treatment, *basis, rows);
  Frame masses;
  Frame mass;
  std::vector<Frame> tables;
  CalibrationFunctions functions;
  std::vector<float> stabilised;
};

Sample withSamplingWeights(Sample sample) {
  Random random(8);
  for (Size row = 0; row < sample.outcome.size(); ++row)
    sample.weights.push_back(0.5 + random.uniform());
  return sample;
}

}  // namespace

TEST_CASE("the pair target equals the double sum, and calibration meets it") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Continuous, Kind::Mixed);
  Options options;
  options.tuning.calibration.selfPairs = GENERATE(true, false);
  options.tuning.calibration.tilt = GENERATE(TiltForm::Plain, TiltForm::Scaled);
  if (kind == Kind::Binary) options.population = Population::Treated;
  const CurveToBalance curve(withSamplingWeights(confounded(kind, 403, 9)), options);
  const Calibrator calibrator = curve.calibrator();
  const PopulationSums population =
      sumOverPopulation(curve.data, *curve.target, curve.functions, curve.masses)[0];
  const Vector expected = curve.doubleSum();
  if (options.tuning.calibration.selfPairs) {
    CHECK_THAT(calibrator.pairTotals(curve.mass[0], population),
               Catch::Matchers::Approx(expected).margin(1e-3));
  }

  Frame weights(1, curve.rows.size());
  REQUIRE(calibrator.weigh(curve.mass[0], population, nullptr, weights[0]).feasible);
  Vector reached(expected.size());
  for (Size i = 0; i < curve.rows.size(); ++i) {
    const Vector values = curve.at(curve.rows[i], curve.rows[i]);
    for (Size k = 0; k < reached.size(); ++k) reached[k] += weights[0][i] * values[k];
  }
  CHECK_THAT(reached, Catch::Matchers::Approx(expected).margin(2e-3));
}

TEST_CASE("a calibration function that repeats another adds no constraint") {
  CurveToBalance curve(confounded(Kind::Continuous, 200, 10), {});
  CHECK(curve.calibrator().constraints() == 5 + 3 + 5);
  curve.functions.push_back(curve.functions[0]);
  CHECK(curve.calibrator().constraints() == 5 + 3 + 5);
}

TEST_CASE("calibration has the closed form on two points, and reports a target beyond them") {
  Frame functions(2, 2);
  functions[0][0] = functions[0][1] = functions[1][1] = 1;
  functions[1][0] = -1;
  const Pieces pieces(functions);
  Frame weights(1, 2);
  const Tilt inside = calibrate({pieces, functions[0], {2, 1.2}}, nullptr, weights[0]);
  CHECK(inside.feasible);
  CHECK(weights[0][0] == Approx(0.4).margin(1e-5));
  CHECK(weights[0][1] == Approx(1.6).margin(1e-5));

  for (const Tilt* start : {static_cast<const Tilt*>(nullptr), &inside}) {
    const Tilt beyond = calibrate({pieces, functions[0], {2, 2.4}}, start, weights[0]);
    CHECK_FALSE(beyond.feasible);
    CHECK(beyond.residual == Approx(0.2).margin(1e-3));
    CHECK(weights[0][0] + weights[0][1] == Approx(2).margin(1e-3));
  }
}

TEST_CASE("a cluster's rows share one multiplier, of mean 1 and variance 1") {
  Sample sample = confounded(Kind::Binary, 600, 11);
  for (int row = 0; row < 600; ++row) sample.clusters.push_back(row % 200);
  const Frame masses = drawMasses(Dataset(sample, {}), 0, 50);
  Vector multipliers;
  Size apart = 0;
  for (Size draw = 0; draw < masses.columns; ++draw) {
    for (Size row = 0; row < 200; ++row) {
      multipliers.push_back(masses[draw][row]);
      apart += masses[draw][row] != masses[draw][row + 400];
    }
  }
  CHECK(apart == 0);
  CHECK(mean(multipliers) == Approx(1).margin(0.04));
  CHECK(standardDeviation(multipliers) == Approx(1).margin(0.01));
}
