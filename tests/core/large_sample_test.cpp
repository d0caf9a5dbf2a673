// The shortcuts that large samples take, each against the plain way.
#include <catch2/catch.hpp>

#include "estimator/method/weighted_fit.hpp"
#include "estimator/method/weighting.hpp"
#include "fit/spline.hpp"
#include "inference/linear_draws.hpp"
#include "numeric/packed_frame.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// Uneven weights, and a table that knows part of what the first covariate does at each slot.
struct MadeUpLearning {
  MadeUpLearning(const Sample& sample, const Options& options)
      : data(sample, options), folds(data, 0) {
    Random random(3);
    for (Size row = 0; row < data.rows(); ++row)
      weights.push_back(static_cast<float>(0.6 + 0.8 * random.uniform()));
    for (Size fold = 0; fold < folds.count(); ++fold) {
      const Rows& rows = folds.rows(fold);
      Frame table(data.treatment.slots(), rows.size());
      for (Size slot = 0; slot < table.columns; ++slot) {
        const double slope = 1 + 0.2 * data.treatment.slotValues[slot];
        for (Size i = 0; i < rows.size(); ++i)
          table[slot][i] =
              static_cast<float>(0.5 + 0.3 * std::tanh(slope * sample.covariates[rows[i]]));
      }
      parts.push_back(std::make_shared<FoldTables>(FoldTables{{meanTable, table}}));
    }
    learned.emplace(folds, parts);
  }

  [[nodiscard]] Ingredients ingredients() const {
    return {Model(*estimands[0], spline()), *target, folds, {weights, *learned, *learned}};
  }

  [[nodiscard]] std::shared_ptr<const Basis> spline() const {
    const Vector& doses = data.treatment.doses;
    if (doses.empty()) return nullptr;
    return std::make_shared<SplineBasis>(doses, Vector(doses.size(), 1), splineKnots(doses, 5), 1);
  }

  Dataset data;
  Folds folds;
  std::unique_ptr<Target> target = std::make_unique<Target>(data);
  std::vector<std::unique_ptr<EstimandRules>> estimands = estimandsOf(data);
  std::vector<float> weights;
  std::vector<std::shared_ptr<const FoldTables>> parts;
  std::optional<OutOfFold> learned;
};

/// How far linear draws are from fitted ones when each row stands for so many people.
double errorOfLinearDraws(const Sample& sample, const Options& options, float people,
                          bool calibrates = true) {
  MadeUpLearning made(sample, options);
  Sample counted = sample;
  counted.frequency.assign(made.data.rows(), people);
  made.data.sampling = Sampling(counted);
  const Ingredients given = made.ingredients();
  const CalibrationFunctions functions = learnedFunctions(given.model, given.learning);
  WeightedFit fit(given, calibrates ? &functions : nullptr, CalibrationScope::Pooled);
  return linearError(fit.linearDraws(40).value(), 40, fit.draw(0, 4).coefficients);
}

}  // namespace

TEST_CASE("as multipliers shrink, fitted draws become the linear ones") {
  const Kind kind = GENERATE(Kind::Binary, Kind::Levels, Kind::Continuous, Kind::Mixed);
  Sample sample = confounded(kind, 603, 4);
  Options options;
  bool calibrates = true;
  SECTION("with sampling weights and an outcome of any size") {
    for (Size row = 0; row < 603; ++row) {
      sample.weights.push_back(1 + static_cast<double>(row % 3));
      sample.outcome[row] *= 1e60;
    }
  }
  SECTION("under a link") {
    for (double& outcome : sample.outcome) outcome = outcome > 0.5 ? 1 : 0;
    options.link = kind == Kind::Mixed ? Link::Probit : Link::Logit;
  }
  SECTION("for another population, with lost outcomes") {
    if (kind == Kind::Binary) options.population = Population::Treated;
    if (kind == Kind::Levels) options.population = Population::Overlap;
    for (Size row = 0; row < 603; row += 7) sample.outcome[row] = NAN;
  }
  SECTION("with the paper's tilt") { options.tuning.calibration.tilt = TiltForm::Scaled; }
  SECTION("without calibration") { calibrates = false; }
  CHECK(errorOfLinearDraws(sample, options, 1, calibrates) > 0.03);
  CHECK(errorOfLinearDraws(sample, options, 2500, calibrates) < 0.03);
}

TEST_CASE("linear draws share each cluster's multiplier") {
  Sample sample = confounded(Kind::Binary, 6000, 5);
  for (int row = 0; row < 6000; ++row) sample.clusters.push_back(row % 2999);
  // With any other multipliers the error would be about 1.4.
  CHECK(errorOfLinearDraws(sample, {}, 1) < 0.1);
}

TEST_CASE("draws are made at once only where fitted ones agree, whatever their number") {
  Sample sample = confounded(Kind::Binary, 8000, 6);
  const bool hasHeavyRows = GENERATE(false, true);
  for (Size row = 0; row < 8000 && hasHeavyRows; ++row)
    sample.weights.push_back(row % 500 == 0 ? 2000 : 1);
  const MadeUpLearning made(sample, {});
  const auto estimator = calibratedOnLearners(made.ingredients());
  const PointFit point = estimator->fit();
  const Vector few = estimator->drawAtOnce(point, 3, closeAgreement).coefficients;
  Vector many = estimator->drawAtOnce(point, 200, closeAgreement).coefficients;
  CHECK(many.size() == (hasHeavyRows ? 0 : 400));
  many.resize(std::min<Size>(many.size(), 6));
  CHECK(few == many);
}

TEST_CASE("a few rows of high leverage keep a curve's draws from being made at once") {
  // Most draws are then nearly linear, and some are far from it.
  Sample sample = confounded(Kind::Continuous, 8000, GENERATE(1, 2, 3));
  for (Size row = 0; row < 8000; ++row) sample.weights.push_back(row < 4 ? 150 : 1);
  const MadeUpLearning made(sample, {});
  const auto estimator = calibratedOnLearners(made.ingredients());
  CHECK(estimator->drawAtOnce(estimator->fit(), 10, closeAgreement).coefficients.empty());
}

TEST_CASE("the error of linear draws is that of their worst combination") {
  // The difference of the two coefficients has a tenth of the spread of either.
  Random random(11);
  Matrix linear(2000, 2);
  Vector exact;
  for (Size draw = 0; draw < linear.rows; ++draw) {
    linear[draw][0] = 7 + normal(random);
    linear[draw][1] = linear[draw][0] + 0.1 * normal(random);
    if (draw < 4) exact.insert(exact.end(), {linear[draw][0], linear[draw][1] + 0.02});
  }
  CHECK(linearError(linear, 2000, exact) == Approx(0.2).epsilon(0.06));
}

TEST_CASE(
    "lines and cubics stand for a basis within their tolerance, and only where doses are close") {
  const Size rows = GENERATE(500, 8001, 30'001);
  const Sample sample = confounded(Kind::Continuous, rows, 7);
  const Treatment treatment(sample, {});
  const SplineBasis basis(treatment.doses, Vector(rows, 1), splineKnots(treatment.doses, 8), 1);
  const Rows order = treatment.inOrder(allRows(rows));
  const DoublePieces pieces = basis.pieces<double>(treatment.values, order, 8, 0.005);
  const auto mixed = std::count_if(pieces.pieces.begin(), pieces.pieces.end(),
                                   [](const auto& piece) { return piece.isMixed(); });
  CHECK((rows == 500 ? mixed == 0 : mixed > static_cast<std::ptrdiff_t>(rows / 320)));

  const DoubleFrame exact = basis.frame(gather(treatment.values, order), 8);
  DoubleFrame held(8, rows);
  double worst = 0;
  for (Size k = 0; k < 8; ++k) {
    Vector only(k + 1);
    only[k] = 1;
    const Vector values = pieces.combined(only);
    std::copy(values.begin(), values.end(), held[k]);
    for (Size i = 0; i < rows; ++i) worst = std::max(worst, std::abs(values[i] - exact[k][i]));
  }
  CHECK(worst < 0.006);
  const Vector weights = gatherPadded(sample.covariates.data(), order);
  const Matrix gram = weightedGram(held, weights.data());
  CHECK_THAT(pieces.gram(weights.data()).values, Catch::Matchers::Approx(gram.values).margin(1e-7));
  CHECK_THAT(pieces.sums(weights.data(), 8),
             Catch::Matchers::Approx(Vector(gram[0], gram[1])).margin(1e-7));
}

TEST_CASE("a table that stays with its folds gives what a copy does") {
  const MadeUpLearning made(confounded(Kind::Mixed, 301, 8), {});
  std::vector<LearnedTable::Part> parts(made.parts.size());
  for (Size fold = 0; fold < parts.size(); ++fold)
    parts[fold] = {{made.parts[fold], &made.parts[fold]->front().table}, made.folds.rows(fold)};
  Random random(9);
  Frame masses(2, 301);
  for (Size row = 0; row < 301; ++row) masses[row % 2][row] = static_cast<float>(random.uniform());
  const Vector& factors = made.data.treatment.slotValues;
  const auto describe = [&](LearnedTable table) {
    table.subtract(3, 0.25F);
    Vector all = table.sums(masses).values;
    for (const float value : table.combined(factors)) all.push_back(value);
    for (const float value : table.observed(made.data.treatment, made.folds.rows(1)))
      all.push_back(value);
    return all;
  };
  CHECK_THAT(describe(LearnedTable(parts)),
             Catch::Matchers::Approx(describe((*made.learned)[meanTable])).margin(1e-4));
}

TEST_CASE("a packed panel keeps each value to a part of its column's largest") {
  Random random(10);
  Frame given(3, 21);
  for (Size row = 0; row < 21; ++row) {
    given[0][row] = static_cast<float>(1e6 * normal(random));
    given[1][row] = static_cast<float>(-1e-6 * random.uniform());
  }
  PackedFrame packed(3, 21);
  for (Size k = 0; k < 3; ++k) packed.set(k, given[k]);
  Frame back(3, 21);
  packed.unpack(back[0]);
  for (Size k = 0; k < 3; ++k) {
    const auto [low, high] = rangeOf(Vector(given[k], given[k] + 21));
    for (Size row = 0; row < back.stride(); ++row)
      CHECK(std::abs(back[k][row] - given[k][row]) <= std::max(-low, high) / 65'000);
  }
}

TEST_CASE("a packed covariate reads as an exact one does, gaps and wild values included") {
  const std::vector<float> given{0.0F, -0.7F, NAN, 3.99F, 4.2F, -25.0F, 1e30F};
  const Rows rows{6, 5, 4, 3, 2, 1, 0};
  const StandardColumn packed(StandardColumn(given, true), rows);
  std::vector<float> read(7);
  packed.readWinsorised(rows, read.data());
  const std::vector<float> back = gather(packed.values(), rows);
  for (Size row = 0; row < 7; ++row) {
    CHECK(read[row] == Approx(winsorise(given[row])).margin(1.3e-4));
    if (row != 2 && row != 6) CHECK(back[row] == Approx(given[row]).epsilon(3e-4).margin(1.3e-4));
  }
  CHECK(std::isnan(back[2]));
  CHECK(back[6] > 1e4);
}
