#include "estimator/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/text.hpp"
#include "diagnostics/balance.hpp"
#include "diagnostics/estimand_warnings.hpp"
#include "diagnostics/warnings.hpp"
#include "estimator/degree.hpp"
#include "estimator/responses.hpp"

namespace bnnw::internal {
namespace {

/// A response or an effect, before its interval.
struct Line {
  Size estimand = 0;
  double treatment = 0;
  Series series;
};

/// A band covers a curve's doses, or all the levels and values of `at` of one kind of estimand.
Size bandFamily(const Design& design, const Line& line) {
  return design.treatment.hasCurve() ? line.estimand
                                     : static_cast<Size>(design.estimands[line.estimand].estimand);
}

/// `lowestChance` is the least that a row about chances can be: 0, or -1 for a difference.
std::vector<Response> withIntervals(const std::vector<Combined>& all,
                                    const std::vector<Line>& lines, double lowestChance) {
  const Design& design = all[0].model.design();
  const double confidence = design.settings.confidence;
  std::map<Size, std::vector<const Series*>> families;
  for (const Line& line : lines) {
    if (!line.series.draws.empty()) families[bandFamily(design, line)].push_back(&line.series);
  }
  std::map<Size, double> multiples;
  for (const auto& [key, family] : families)
    multiples[key] = simultaneousMultiple(family, confidence);

  std::vector<Response> rows;
  for (const Line& line : lines) {
    const Model& model = all[line.estimand].model;
    Response row{model.key(), intervalOf(line.series, confidence), line.treatment};
    if (row.stdError) {
      const Size family = bandFamily(design, line);
      const double reach = families[family].size() > 1 ? multiples[family] * *row.stdError : 0;
      // Percentile intervals may be lopsided, and a band is never the narrower of the two.
      row.bandLower = reach > 0 ? std::min(*row.lower, row.estimate - reach) : row.lower;
      row.bandUpper = reach > 0 ? std::max(*row.upper, row.estimate + reach) : row.upper;
      for (auto* end : {&row.lower, &row.upper, &row.bandLower, &row.bandUpper}) {
        if (model.isProbability()) *end = std::clamp(**end, lowestChance, 1.0);
      }
    }
    rows.push_back(row);
  }
  return rows;
}

void addTables(const std::vector<Combined>& all, Result& result) {
  const Design& design = all[0].model.design();
  const Vector& reported = design.reported;
  const auto reference = static_cast<Size>(
      std::find(reported.begin(), reported.end(), design.reference) - reported.begin());
  std::vector<Line> responses;
  std::vector<Line> effects;
  for (Size estimand = 0; estimand < all.size(); ++estimand) {
    const Combined& own = all[estimand];
    for (Size at = 0; at < reported.size(); ++at) {
      responses.push_back({estimand, reported[at], own.responses[at]});
      if (at != reference)
        effects.push_back({estimand, reported[at], own.difference(at, reference)});
    }
    const std::vector<std::string> names = own.model.termNames();
    for (Size k = 0; k < names.size(); ++k) {
      result.coefficients.push_back(
          {own.model.key(), intervalOf(own.terms[k], design.settings.confidence), names[k]});
    }
  }
  result.responses = withIntervals(all, responses, 0);
  for (const Response& row : withIntervals(all, effects, -1)) {
    result.effects.push_back({row, design.reference});
  }
  for (Line& line : responses) result.draws.push_back(std::move(line.series.draws));
}

void addRepeatSpreads(const Combined& own, std::vector<RepeatSpread>& spreads) {
  const Design& design = own.model.design();
  for (const double treatment : design.reported) {
    if (own.repeats.size() < 2 || treatment == design.reference) continue;
    RepeatSpread row{own.model.key(), treatment};
    for (const Vector& coefficients : own.repeats) {
      row.estimates.push_back(own.model.response(coefficients, treatment) -
                              own.model.response(coefficients, design.reference));
    }
    row.spread = standardDeviation(row.estimates);
    spreads.push_back(std::move(row));
  }
}

Vector finalWeights(const Analysis& analysis) {
  Vector weights(analysis.design.rows());
  for (Size repeat = 0; repeat < analysis.plan.repeats; ++repeat) {
    const auto& own = analysis.output<PointFit>({Work::Fit, 0, repeat}).weights;
    for (Size row = 0; row < weights.size(); ++row) weights[row] += own[row];
  }
  const double average = mean(weights);
  for (double& weight : weights) weight /= average;
  return weights;
}

void checkFinite(const Design& design, const Result& result) {
  const auto check = [&](const Interval& row) {
    if (std::isfinite(row.estimate) && std::isfinite(row.stdError.value_or(0))) return;
    refuse("invalid-value", "The fit of ", inQuotes(design.outcomeName), " on ",
           inQuotes(design.treatment.name), " is too large to compute. Rescale the two, look ",
           "for wild values, and keep doses within the observed range.");
  };
  for (const Interval& row : result.responses) check(row);
  for (const Interval& row : result.effects) check(row);
  for (const Interval& row : result.coefficients) check(row);
}

}  // namespace

Result summarise(const Analysis& analysis) {
  const Design& design = analysis.design;
  const Size degree = degreeOf(analysis);
  Result result;
  result.settings = design.settings;
  if (degree > 0) result.settings.degree = static_cast<int>(degree);
  result.weights = finalWeights(analysis);
  Diagnostics& diagnostics = result.diagnostics;
  diagnostics = describeWeighting(design, result.weights);
  diagnostics.overlap = analysis.output<Overlap>({Work::Overlap});
  diagnostics.bic = scoreDegrees(analysis);
  result.warnings = designWarnings(design, diagnostics);

  std::vector<Combined> all;
  for (Size estimand = 0; estimand < design.estimands.size(); ++estimand) {
    const Combined& own = all.emplace_back(analysis, estimand, degree);
    const bool calibrates = analysis.plan.recipe.calibrates();
    if (calibrates) diagnostics.calibration.push_back(own.calibration);
    addRepeatSpreads(own, diagnostics.repeats);
    warnAboutCalibration(own.model, own.calibration, result.warnings);
    warnAboutSupport(own.model, own.repeats[0], result.weights, result.warnings);
  }
  for (const Estimand kind : {Estimand::Quantile, Estimand::Expectile, Estimand::Distribution}) {
    warnAboutCrossing(design, kind, rearrange(all, kind), result.warnings);
  }
  addTables(all, result);
  checkFinite(design, result);
  return result;
}

}  // namespace bnnw::internal
