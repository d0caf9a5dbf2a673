// Each estimand's functions must span the expected gradient of its loss, and that gradient's
// derivative. Here the learners are replaced by the truth, and the loss is differentiated
// numerically.
#include <catch2/catch.hpp>

#include "estimator/estimand/model.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

constexpr Size instrumentRows = 400;

/// The root mean square of what is left of `values` after regressing them on 1 and the columns,
/// over that of `values`.
double shareOutsideSpan(const Vector& values, const std::vector<Vector>& columns) {
  std::vector<Vector> all = columns;
  const Vector counts(values.size(), 1);
  const Size spanned = standardisedInTurn(all, counts, 1e-5).rows;
  all.push_back(values);
  const Matrix units = standardisedInTurn(all, counts, 1e-5);
  if (units.rows == spanned) return 0;
  return std::abs(dot(units[spanned], values)) /
         std::sqrt(static_cast<double>(values.size()) * dot(values.data(), values));
}

/// Y given t and x is normal with spread 1, or for a binary outcome says whether that is positive.
struct KnownOutcome {
  KnownOutcome(const Options& options, bool isBinary)
      : sample(makeSample(isBinary)),
        data(sample, options),
        folds(data, 0),
        estimands(estimandsOf(data)),
        model(*estimands.back(), polynomialBasis(data.treatment.doses, 1)),
        weights(instrumentRows, 1),
        fit(model.fit(weights).coefficients) {}

  static Sample makeSample(bool isBinary) {
    Sample made = confounded(Kind::Continuous, instrumentRows, 31);
    for (double& value : made.outcome) value = isBinary ? value > 0 : value;
    return made;
  }

  [[nodiscard]] double centre(Size slot, Size row) const {
    return data.treatment.slotValues[slot] + 1.2 * sample.covariates[row];
  }
  [[nodiscard]] double predictor(Size slot) const {
    return model.predictor(fit, data.treatment.slotValues[slot]);
  }

  /// A table of `value(fit minus the outcome's centre, centre)`, cut into folds.
  void learn(const char* name, const std::function<double(double, double)>& value) {
    tables.resize(folds.count());
    for (Size fold = 0; fold < folds.count(); ++fold) {
      Frame table(data.treatment.slots(), folds.rows(fold).size());
      for (Size slot = 0; slot < table.columns; ++slot) {
        for (Size i = 0; i < table.rows; ++i) {
          const double own = centre(slot, folds.rows(fold)[i]);
          table[slot][i] = static_cast<float>(value(predictor(slot) - own, own));
        }
      }
      tables[fold].push_back({name, table});
    }
  }

  /// `expectedLoss(predictor, centre)`. Constants may differ by slot, as b b' is balanced anyway.
  void check(const std::function<double(double, double)>& expectedLoss, double tolerance) const {
    std::vector<std::shared_ptr<const FoldTables>> parts;
    parts.reserve(tables.size());
    for (const FoldTables& each : tables) parts.push_back(std::make_shared<FoldTables>(each));
    const OutOfFold learned(folds, parts);
    const CalibrationFunctions functions =
        model.estimand().calibrationFunctions(model, {weights, learned, learned});
    // One multiple of the first function must serve at every dose.
    Vector gradients;
    Vector curvatures;
    std::vector<Vector> first(1);
    std::vector<Vector> both(functions.size());
    for (Size slot = 3; slot < 10; ++slot) {
      Vector only(model.data().treatment.slots());
      only[slot] = 1;
      std::vector<std::vector<float>> columns;
      for (const CalibrationFunction& each : functions)
        columns.push_back(each.table.combined(only));
      for (Size row = 0; row < instrumentRows; ++row) {
        constexpr double step = 1e-3;
        const auto at = [&](double move) {
          return expectedLoss(predictor(slot) + move, centre(slot, row));
        };
        gradients.push_back((at(step) - at(-step)) / (2 * step));
        curvatures.push_back((at(step) - 2 * at(0) + at(-step)) / square(step));
        first[0].push_back(columns[0][row]);
        for (Size k = 0; k < both.size(); ++k) both[k].push_back(columns[k][row]);
      }
    }
    CHECK(shareOutsideSpan(gradients, first) < tolerance);
    CHECK(shareOutsideSpan(curvatures, both) < tolerance);
  }

  Sample sample;
  Dataset data;
  Folds folds;
  std::vector<std::unique_ptr<EstimandRules>> estimands;
  Model model;
  std::vector<float> weights;
  Vector fit;
  std::vector<FoldTables> tables;
};

double crossEntropy(Link link, double predictor, double chance) {
  const double fitted = inverseLink(link, predictor);
  return -chance * std::log(fitted) - (1 - chance) * std::log(1 - fitted);
}

}  // namespace

TEST_CASE("a chance's instruments are the derivatives of its expected cross-entropy") {
  const Link link = GENERATE(Link::Logit, Link::Probit);
  const bool byThreshold = GENERATE(false, true);
  Options options{.link = link};
  if (byThreshold) options.thresholds = {0};
  KnownOutcome known(options, !byThreshold);
  const auto chance = [&](double centre) {
    return normalProbability(byThreshold ? -centre : centre);
  };
  known.learn(byThreshold ? belowTable : meanTable,
              [&](double, double centre) { return chance(centre); });
  known.check([&](double fit, double centre) { return crossEntropy(link, fit, chance(centre)); },
              1e-4);
}

TEST_CASE("a quantile's instruments are the derivatives of its expected check loss") {
  KnownOutcome known({.quantiles = {0.3}}, false);
  known.learn("below the lower fit", [](double z, double) { return normalProbability(z - 0.05); });
  known.learn("below the upper fit", [](double z, double) { return normalProbability(z + 0.05); });
  const auto loss = [](double fit, double centre) {
    const double z = fit - centre;
    return normalDensity(z) + z * (normalProbability(z) - 0.3);
  };
  known.check(loss, 2e-3);
}

TEST_CASE("an expectile's instruments are the derivatives of its expected asymmetric loss") {
  constexpr double level = 0.8;
  KnownOutcome known({.expectiles = {level}}, false);
  known.learn("asymmetric excess", [](double z, double) {
    return -level * z + (2 * level - 1) * (normalDensity(z) + z * normalProbability(z));
  });
  known.learn(belowTable, [](double z, double) { return normalProbability(z); });
  const auto loss = [](double fit, double centre) {
    const double z = fit - centre;
    const double below = (1 + z * z) * normalProbability(z) + z * normalDensity(z);
    return level * (1 + z * z - below) + (1 - level) * below;
  };
  known.check(loss, 1e-4);
}
