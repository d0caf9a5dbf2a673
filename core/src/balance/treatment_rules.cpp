#include "balance/treatment_rules.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "balance/score_cut.hpp"
#include "learn/propensity.hpp"
#include "learn/regression/start.hpp"
#include "numeric/product.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

constexpr double emphasis = 0.6;

/// The covariates with the largest slopes.
std::vector<Size> strongestOf(const SmoothModel& linear, Size most) {
  Vector sizes;
  for (Size k = 1; k < linear.terms.size(); ++k) sizes.push_back(std::abs(linear.coefficients[k]));
  std::vector<Size> chosen;
  for (const auto k : descendingOrder(sizes)) {
    if (chosen.size() < most) chosen.push_back(linear.terms[k + 1].first.index);
  }
  return chosen;
}

void addProduct(const TermReader& reader, const std::array<Size, 3>& triple, Factor::Kind kind,
                float* values) {
  Frame last(1, reader.rows.size());
  reader.read(Term::product({kind, triple[0]}, {kind, triple[1]}), values);
  reader.read({{kind, triple[2]}}, last[0]);
  for (Size i = 0; i < last.rows; ++i) values[i] *= last[0][i];
}

void addTriples(const TermReader& reader, const SmoothModel& linear, const float* residuals,
                double inflation, Dictionary& dictionary) {
  constexpr Size maxKept = 3;
  // Chance passes this margin about once in a hundred tables.
  constexpr double margin = 6;
  const Size rows = reader.rows.size();
  const std::vector<Size> chosen =
      strongestOf(linear, static_cast<Size>(std::cbrt(6e7 / static_cast<double>(rows))));
  Frame earlier(0, rows);
  std::vector<std::array<Size, 3>> triples;
  Vector sizes;
  for (Size a = 0; a < chosen.size(); ++a) {
    Frame own(2, rows);
    reader.read({{Factor::Kind::Rank, chosen[a]}}, own[0]);
    multiplyInto(own[1], own[0], residuals, own.stride());
    const Matrix sums = weightedGram(earlier, own[1]);
    std::copy_n(own[0], rows, earlier.addColumn());
    for (Size b = 0; b < a; ++b) {
      for (Size c = 0; c < b; ++c) {
        triples.push_back({chosen[a], chosen[b], chosen[c]});
        sizes.push_back(std::abs(sums[b][c]));
      }
    }
  }
  const Rows order = descendingOrder(sizes);
  const Rows all = allRows(reader.data.rows());
  const std::vector<std::string>& names = reader.data.covariates.names;
  for (Size k = 0; k < std::min(maxKept, order.size()); ++k) {
    const std::array<Size, 3>& triple = triples[order[k]];
    Frame slopes(1, rows);
    addProduct(reader, triple, Factor::Kind::Rank, slopes[0]);
    multiplyInto(slopes[0], slopes[0], residuals, slopes.stride());
    const double variance = inflation * longDotProducts(columnsOf(slopes), columnsOf(slopes))[0];
    if (!(square(sizes[order[k]]) > (chanceLevel(triples.size()) + margin) * variance)) continue;
    for (const Factor::Kind kind : {Factor::Kind::Rank, Factor::Kind::Covariate})
      addProduct({reader.data, {}, all}, triple, kind, dictionary.add(emphasis));
    dictionary.description.push_back(
        {FeatureKind::Product, {names[triple[0]], names[triple[1]], names[triple[2]]}, 2});
  }
}

/// Whether the treatment bends along its own linear fit, at about 2.5%, by Wilson and Hilferty's
/// normal form of chi-square.
bool bendsAlong(const SmoothModel& linear, const TermReader& reader, const Problem& problem,
                double inflation) {
  Frame score = linear.observed(reader);
  const Scaling scaling = Scaling::of(Vector(score[0], score[0] + score.rows));
  for (float& value : score.values) value = static_cast<float>(scaling(value));
  const BinnedColumn column = binColumn(score[0], score.rows, 64);
  const Matrix shapes = BinProfile(score[0], column).shapes;
  const Frame loss = slopesAndCurvatures(reader.data, problem, linear);
  double evidence = 0;
  for (Size shape = 0; shape < shapes.rows; ++shape) {
    Double2 sums{};
    for (Size i = 0; i < loss.rows; ++i) {
      const double slope = loss[0][i] * shapes[shape][column.binOf[i]];
      sums += Double2{slope, slope * slope};
    }
    evidence += square(sums[0]) / (sums[1] + 1e-30);
  }
  const auto count = static_cast<double>(shapes.rows);
  return count > 0 && std::cbrt(evidence / (count * inflation)) >
                          1 - 2 / (9 * count) + 2 * std::sqrt(2 / (9 * count));
}

/// How much clusters inflate squared z-scores.
double inflationOf(const Dataset& data, const Problem& problem, const Frame& loss) {
  Vector byUnit(data.sampling.units());
  for (Size i = 0; i < loss.rows; ++i) byUnit[data.sampling.unitOf(problem.rows[i])] += loss[0][i];
  const Columns slopes{loss[0], 1, loss.stride()};
  return std::max(1.0, dot(byUnit.data(), byUnit) / longDotProducts(slopes, slopes)[0]);
}

}  // namespace

void addTreatmentRules(const Dataset& data, Dictionary& dictionary, Random& random) {
  const Size most =
      std::max<Size>(16'000 / std::max<Size>(1, data.treatment.arms.size() - 1), 3'000);
  for (const Problem& problem : treatmentProblems(data, allRows(data.rows()), most, random)) {
    const SmoothModel model = fitStart(data, problem, BoostingStart::Smooth, random);
    SmoothModel linear;
    for (Size k = 0; k < model.terms.size(); ++k) {
      if (k > 0 && !model.terms[k].isCovariate()) continue;
      linear.terms.push_back(model.terms[k]);
      linear.coefficients.push_back(model.coefficients[k]);
    }
    const TermReader reader{data, problem, problem.rows};
    const Frame loss = slopesAndCurvatures(data, problem, model);
    const double inflation = inflationOf(data, problem, loss);
    addTriples(reader, linear, loss[0], inflation, dictionary);
    if (!bendsAlong(linear, reader, problem, inflation)) continue;
    const Frame steps = findCutOnScore(reader, {model.terms, {}, model.coefficients}, inflation);
    for (Size k = 0; k < steps.columns; ++k) std::copy_n(steps[k], steps.rows, dictionary.add(1));
    dictionary.describe(FeatureKind::Score, steps.columns, {}, {});
  }
}

}  // namespace bnnw::internal
