#include <catch2/catch.hpp>

#include "estimator/method/augmented.hpp"
#include "inference/intervals.hpp"
#include "learn/regression/selection.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

TEST_CASE("the band's multiple is Sidak's for independent draws, and one interval's for copies") {
  Random random(40);
  std::vector<Statistic> independent(6, {5, {}});
  for (Size k = 0; k < independent.size(); ++k) {
    for (int draw = 0; draw < 20000; ++draw) {
      independent[k].draws.push_back(5 + static_cast<double>(k + 1) * normal(random));
    }
  }
  std::vector<const Statistic*> family;
  family.reserve(independent.size());
  for (const Statistic& each : independent) family.push_back(&each);
  CHECK(simultaneousMultiple(family, 0.95) ==
        Approx(normalQuantile((1 + std::pow(0.95, 1.0 / 6)) / 2)).margin(0.03));
  const Statistic fixed{2, Vector(20000, 2)};
  CHECK(simultaneousMultiple({family[0], family[0], &fixed}, 0.95) == Approx(1.96).margin(0.03));
}

TEST_CASE("on orthogonal terms, the priors have their closed form") {
  // Each estimate has variance 0.01.
  const Vector estimates{2, 0.8, 0.1, 0.15, -0.2, 0.2, 1.5};
  Matrix information(7, 7);
  Vector score;
  for (Size k = 0; k < 7; ++k) {
    information[k][k] = 100;
    score.push_back(100 * estimates[k]);
  }
  std::vector<Prior> priors{{}, {Prior::Kind::Optional, 9}, {Prior::Kind::Optional, 9}};
  priors.resize(7, {Prior::Kind::Shared, 6});
  double shared = 0.003;
  const Vector fitted = fitPriors(information, score, priors, shared, true);

  const auto shrunk = [](double estimate, double variance) {
    return Approx(estimate * variance / (variance + 0.01)).margin(2e-4);
  };
  CHECK(fitted[0] == shrunk(2, 25));
  CHECK(fitted[1] == shrunk(0.8, 0.64 - 0.01));
  CHECK(fitted[2] == shrunk(0.1, 0));
  CHECK(fitted[6] == shrunk(1.5, 2.25 - 0.01));
  // The weak ones share the variance by which their estimates exceed noise.
  CHECK(shared == Approx((0.0225 + 0.04 + 0.04) / 3 - 0.01).margin(1e-5));
  CHECK(fitted[4] == shrunk(-0.2, shared));
}

TEST_CASE("of two terms that tell the same, the priors promote one") {
  Matrix information(2, 2);
  information.values = {100, 99, 99, 100};
  std::vector<Prior> priors(2, {Prior::Kind::Optional, 9});
  double shared = 0;
  const Vector fitted = fitPriors(information, Vector{100, 99}, priors, shared, true);
  CHECK(fitted[0] == Approx(0.99).margin(0.005));
  CHECK(priors[1].ownVariance == 0);
}

TEST_CASE("the augmented fit is the textbook doubly robust mean, with its standard error") {
  constexpr Size rows = 300;
  const Sample sample = confounded(Kind::Binary, rows, 41);
  const bool onTreated = GENERATE(false, true);
  const Dataset data(sample, {.population = onTreated ? Population::Treated : Population::All});
  const Target target(data);
  const Folds folds(data, 0);
  const auto chance = [&](Size row) { return normalProbability(0.4 * sample.covariates[row]); };
  const auto guess = [&](Size row) { return 0.3 + sample.covariates[rows + row]; };
  std::vector<std::shared_ptr<const FoldTables>> parts;
  for (Size fold = 0; fold < folds.count(); ++fold) {
    Frame table(2, folds.rows(fold).size());
    for (Size i = 0; i < table.rows; ++i) {
      table[0][i] = static_cast<float>(data.outcome.scaling(guess(folds.rows(fold)[i])));
    }
    parts.push_back(std::make_shared<FoldTables>(FoldTables{{meanTable, table}}));
  }

  // The untreated response, from each row's term and its share of the population.
  const double treatedShare = mean(sample.treatment);
  std::vector<float> weights;
  Vector terms;
  Vector shares;
  for (Size row = 0; row < rows; ++row) {
    const double inverse = (onTreated ? chance(row) / treatedShare : 1) / (1 - chance(row));
    weights.push_back(static_cast<float>((1 - treatedShare) * inverse));
    shares.push_back(onTreated ? sample.treatment[row] / treatedShare : 1);
    terms.push_back(shares[row] * guess(row) +
                    (1 - sample.treatment[row]) * inverse * (sample.outcome[row] - guess(row)));
  }
  const OutOfFold learned(folds, parts);
  const auto estimands = estimandsOf(data);
  const auto estimator = augmented(
      {Model(*estimands[0], nullptr), target, folds, {weights, learned, learned}}, averageOf);
  const PointFit fit = estimator->fit();
  CHECK(fit.coefficients[0] == Approx(mean(terms)).margin(1e-6));
  double variance = 0;
  for (Size row = 0; row < rows; ++row) {
    const double influence = (terms[row] - shares[row] * mean(terms)) / rows;
    CHECK(fit.influence[0][row] == Approx(influence).margin(1e-7));
    variance += square(influence);
  }
  const DrawBlock block = estimator->draw(fit, 0, 1000);
  Vector draws;
  for (Size draw = 0; draw < 1000; ++draw) draws.push_back(block.coefficients[2 * draw]);
  CHECK(standardDeviation(draws) == Approx(std::sqrt(variance)).epsilon(0.08));
}
