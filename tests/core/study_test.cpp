#include "studies/study.hpp"

#include <catch2/catch.hpp>

#include "inference/intervals.hpp"
#include "support.hpp"
#include "tasks/engine.hpp"

using namespace bnnw;
using namespace bnnw::testing;

namespace {

/// One comparison, and a result that `reading` makes of its answers.
class PosedStudy : public Study {
 public:
  using Reading = std::function<Result(const List<Answer>&)>;

  PosedStudy(const Sample& sample, const Options& options, Setting setting, Reading reading)
      : reading_(std::move(reading)) {
    comparisons.emplace_back(sample, options, std::move(setting));
  }

  [[nodiscard]] Result read(const List<Answer>& answers) const override {
    return reading_(answers);
  }

 private:
  Reading reading_;
};

Result runPosed(const Sample& sample, const Options& options, Setting setting,
                PosedStudy::Reading reading) {
  Analysis analysis(
      std::make_unique<PosedStudy>(sample, options, std::move(setting), std::move(reading)));
  return runAnalysis(analysis, {.threads = 0});
}

/// The second outcome is three times the first, plus a little noise, so its effect is 3.
Sample withTwoOutcomes(Size rows) {
  Sample sample = confounded(Kind::Binary, rows, 71);
  Random random(72);
  Column& second = sample.furtherOutcomes.emplace_back(Column{"triple", sample.outcome});
  for (double& value : second.values) value = 3 * value + 0.5 * normal(random);
  return sample;
}

}  // namespace

TEST_CASE("a study reads the ratio of two outcomes' effects from their joint draws") {
  const Result result =
      runPosed(withTwoOutcomes(1500), {.bootstrap = 199}, {}, [](const List<Answer>& answers) {
        const Statistic both =
            ratio(meanOf(answers[1]->whole).effect(1), meanOf(answers[0]->whole).effect(1));
        Result read = answers[0]->result;
        read.effects.push_back({{{}, intervalOf(both, 0.95)}});
        return read;
      });
  const Effect& first = result.effects[0];
  const Effect& both = result.effects[1];
  CHECK(*both.lower < 3);
  CHECK(*both.upper > 3);
  // Only the added noise is left. Draws that were not joint would give 3 sqrt(2) times the first's.
  CHECK(*both.stdError == Approx(0.5 * *first.stdError / first.estimate).epsilon(0.35));
}

TEST_CASE("each outcome has its own rows, and misses only the rows that it lacks") {
  const auto missing = GENERATE(MissingOutcomes::Adjust, MissingOutcomes::Drop);
  Sample sample = withTwoOutcomes(400);
  for (Size row = 0; row < 400; row += 3) sample.furtherOutcomes[0].values[row] = NAN;
  const Options options{.method = Method::Ipw, .missingOutcomes = missing, .bootstrap = 99};
  const Result both = run(sample, options);
  REQUIRE(both.effects.size() == 2);
  CHECK(both.effects[1].outcome == "triple");

  Sample alone = sample;
  alone.furtherOutcomes.clear();
  CHECK(both.effects[0].estimate == run(alone, options).effects[0].estimate);
  alone.outcome = sample.furtherOutcomes[0].values;
  CHECK(both.effects[1].estimate == run(alone, options).effects[0].estimate);
  // Two thirds of the rows are shared, and so is most of the error.
  CHECK(*contrast(both, {3, -3, -1, 1}).stdError < 0.8 * *both.effects[1].stdError);
}

TEST_CASE("a companion is averaged under its outcome's weights, in the sample and in every draw") {
  const auto [kind, rows] = GENERATE(table<Kind, Size>({{Kind::Mixed, 300}, {Kind::Binary, 8000}}));
  const Sample sample = confounded(kind, rows, 73);
  Vector shifted = sample.outcome;
  for (double& value : shifted) value = 5 - 2 * value;
  runPosed(sample, {.method = Method::Goe, .bootstrap = 30}, {.companions = {{shifted}}},
           [](const List<Answer>& answers) {
             const Estimates& mean = meanOf(answers[0]->whole);
             CHECK(mean.hasLinearDraws == (mean.weights.size() == 8000));
             for (Size at = 0; at < mean.responses.size(); ++at) {
               const Statistic total =
                   weightedSum({&mean.companions[0][at], &mean.responses[at]}, Vector{1, 2});
               CHECK(total.estimate == Approx(5));
               CHECK_THAT(total.draws, Catch::Matchers::Approx(Vector(30, 5)).margin(1e-4));
             }
             return Result();
           });
}

TEST_CASE("a p-value is one less the confidence at which the interval reaches zero") {
  Random random(74);
  Statistic skewed{GENERATE(0.6, -1.9), {}};
  for (int draw = 0; draw < 599; ++draw)
    skewed.draws.push_back(skewed.estimate + std::expm1(0.5 * normal(random)));
  const Interval interval = intervalOf(skewed, 1 - *infer({&skewed}, 0.95)[0].pValue);
  CHECK(std::min(std::abs(*interval.lower), std::abs(*interval.upper)) < 1e-9);
}
