#include "results/tables.hpp"

#include <algorithm>
#include <map>

#include "results/shape.hpp"

namespace bnnw::internal {
namespace {

/// A band covers a curve's doses, or all the levels and values of `at` of one kind of estimand.
Size bandFamily(const Line& line) {
  const Focus& focus = line.focus;
  return focus.data().treatment.hasCurve() ? focus.estimandIndex
                                           : static_cast<Size>(focus.estimand().key.estimand);
}

}  // namespace

std::vector<Response> withIntervals(const std::vector<Line>& lines, double confidence,
                                    std::optional<double> minProbability) {
  std::map<Size, std::vector<const Statistic*>> families;
  for (const Line& line : lines) {
    if (!line.statistic.draws.empty()) families[bandFamily(line)].push_back(&line.statistic);
  }
  std::map<Size, double> multiples;
  for (const auto& [key, family] : families)
    multiples[key] = simultaneousMultiple(family, confidence);

  std::vector<Response> rows;
  for (const Line& line : lines) {
    const EstimandRules& estimand = line.focus.estimand();
    Response row{estimand.key, intervalOf(line.statistic, confidence), line.treatment};
    if (row.stdError) {
      const Size family = bandFamily(line);
      const double reach = families[family].size() > 1 ? multiples[family] * *row.stdError : 0;
      // Percentile intervals may be lopsided, and a band is never the narrower of the two.
      row.bandLower = reach > 0 ? std::min(*row.lower, row.estimate - reach) : row.lower;
      row.bandUpper = reach > 0 ? std::max(*row.upper, row.estimate + reach) : row.upper;
      // An estimate outside the range is reported as it is, with a warning, and so is its interval.
      const bool clamps = estimand.isProbability() && minProbability &&
                          row.estimate >= *minProbability && row.estimate <= 1;
      for (auto* end : {&row.lower, &row.upper, &row.bandLower, &row.bandUpper}) {
        if (clamps) *end = std::clamp(**end, *minProbability, 1.0);
      }
    }
    rows.push_back(row);
  }
  return rows;
}

void addTables(const std::vector<Estimates>& all, Result& result) {
  const Dataset& data = all[0].model.data();
  const double confidence = data.settings.confidence;
  const Vector& reported = data.reported;
  const Size reference = data.referenceIndex();
  std::vector<Line> responses;
  std::vector<Line> effects;
  std::vector<Line> slopes;
  for (const Estimates& own : all) {
    for (Size at = 0; at < reported.size(); ++at) {
      responses.push_back({own.focus, reported[at], own.responses[at]});
      if (at != reference)
        effects.push_back({own.focus, reported[at], own.difference(at, reference)});
      if (data.treatment.findArm(reported[at])) continue;
      slopes.push_back({own.focus, reported[at], own.statisticOf([&](VectorView fit) {
                          return own.model.slope(fit, reported[at]);
                        })});
    }
    if (data.treatment.hasCurve())
      result.averageSlopes.push_back(
          {own.focus.estimand().key, intervalOf(averageSlopeOf(own), confidence)});
    const std::vector<std::string> names = own.model.termNames();
    for (Size k = 0; k < names.size(); ++k) {
      result.coefficients.push_back({own.focus.estimand().key, intervalOf(own.terms[k], confidence),
                                     names[k], own.focus.estimand().link()});
    }
  }
  result.responses = withIntervals(responses, confidence, 0);
  for (const Response& row : withIntervals(effects, confidence, -1)) {
    result.effects.push_back({row, data.reference});
  }
  result.slopes = withIntervals(slopes, confidence, {});
  for (Line& line : responses) result.draws.push_back(std::move(line.statistic.draws));
}

}  // namespace bnnw::internal
