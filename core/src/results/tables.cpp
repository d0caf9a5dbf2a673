#include "results/tables.hpp"

#include <map>

#include "results/shape.hpp"

namespace bnnw::internal {
namespace {

using AtTreatment = std::function<std::optional<Statistic>(const Estimates& own, Size index)>;

/// `ofProbability` is the range of a row about chances.
std::vector<Line> linesOf(const std::vector<const Estimates*>& all, Range ofProbability,
                          const AtTreatment& statisticAt) {
  std::vector<Line> lines;
  std::map<std::pair<Estimand, double>, std::vector<Size>> families;
  for (const Estimates* own : all) {
    const Dataset& data = own->focus.data();
    const EstimandKey& key = own->key;
    for (Size at = 0; at < data.reported.size(); ++at) {
      std::optional<Statistic> statistic = statisticAt(*own, at);
      if (!statistic) continue;
      families[{key.estimand, data.treatment.hasCurve() ? key.at.value_or(0) : 0}].push_back(
          lines.size());
      lines.push_back(
          {own->focus, std::move(*statistic), {{key, {}, data.reported[at]}, data.reference}});
    }
  }
  for (const auto& [key, members] : families) {
    Statistics family;
    for (const Size member : members) family.push_back(&lines[member].statistic);
    const Focus& focus = lines[members[0]].focus;
    const bool isShare = focus.estimand().isProbability() || key.first == Estimand::Survival ||
                         key.first == Estimand::Incidence;
    const std::vector<Inference> found =
        infer(family, focus.data().settings.confidence, isShare ? ofProbability : Range{});
    for (Size k = 0; k < members.size(); ++k) {
      Effect& row = lines[members[k]].row;
      static_cast<Interval&>(row) = found[k];
      std::tie(row.bandLower, row.bandUpper, row.pValue) =
          std::tie(found[k].bandLower, found[k].bandUpper, found[k].pValue);
    }
  }
  return lines;
}

std::optional<Statistic> slopeAt(const Estimates& own, Size at) {
  const double dose = own.focus.data().reported[at];
  if (own.focus.data().treatment.findArm(dose)) return {};
  return own.statisticOf([&](VectorView fit) { return own.model.slope(fit, dose); });
}

}  // namespace

std::vector<Line> responseLines(const std::vector<const Estimates*>& all) {
  return linesOf(all, {0, 1}, [](const Estimates& own, Size at) { return own.responses[at]; });
}

std::vector<Line> effectLines(const std::vector<const Estimates*>& all) {
  return linesOf(all, {-1, 1}, [](const Estimates& own, Size at) {
    return at == own.focus.data().referenceIndex() ? std::nullopt : std::optional(own.effect(at));
  });
}

void addTables(const std::vector<Estimates>& all, Result& result) {
  const double confidence = result.settings.confidence;
  std::vector<const Estimates*> each;
  for (const Estimates& own : all) {
    each.push_back(&own);
    const EstimandRules& estimand = own.focus.estimand();
    if (estimand.data.treatment.hasCurve())
      result.averageSlopes.push_back({estimand.key, intervalOf(averageSlopeOf(own), confidence)});
    const std::vector<std::string> names = own.model.termNames();
    for (Size k = 0; k < names.size(); ++k)
      result.coefficients.push_back(
          {estimand.key, intervalOf(own.terms[k], confidence), names[k], estimand.link()});
  }
  for (Line& line : responseLines(each)) {
    result.responses.push_back(line.row);
    result.draws.push_back(std::move(line.statistic.draws));
  }
  for (const Line& line : effectLines(each)) result.effects.push_back(line.row);
  for (const Line& line : linesOf(each, {}, slopeAt)) result.slopes.push_back(line.row);
}

}  // namespace bnnw::internal
