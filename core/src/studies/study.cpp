#include "studies/study.hpp"

#include "data/text.hpp"
#include "studies/instrument/instrument.hpp"
#include "studies/observational.hpp"
#include "studies/panel/study.hpp"
#include "studies/survival/survival.hpp"

namespace bnnw::internal {

std::unique_ptr<Study> studyOf(const Sample& sample, const Options& options) {
  checkTargetedStudy(sample, options);
  if (asksForPanel(sample, options)) return panelStudy(sample, options);
  const bool hasInstrument = !sample.instrument.values.empty();
  if (hasInstrument && !sample.status.empty()) {
    refuse("invalid-option",
           "Option \"instrument\" cannot be used with \"status\". For the effect of the instrument "
           "itself on the times, give it as the treatment.");
  }
  if (!sample.status.empty()) return std::make_unique<SurvivalStudy>(sample, options);
  if (!options.horizons.empty()) {
    refuse("invalid-option",
           "Option \"horizons\" is for times to an event. Name the column that "
           "says how follow-up ended as \"status\", or leave it out.");
  }
  if (hasInstrument) return std::make_unique<InstrumentStudy>(sample, options);
  return std::make_unique<ObservationalStudy>(sample, options);
}

GivenRows GivenRows::within(RowsView rows) const {
  return {count, sourceOf.empty() ? Rows(rows.begin(), rows.end()) : gather(sourceOf, rows)};
}

Result GivenRows::resultOf(const Answer& answer) const {
  Result result = answer.result;
  if (sourceOf.empty()) return result;
  const Dataset& data = meanOf(answer.whole).focus.data();
  std::vector<Double2> sums(count);
  Double2 total{};
  for (const auto row : data.outcome.observedAmong(allRows(data.rows()))) {
    const Double2 own{result.weights[row], data.sampling.peopleAt(row)};
    sums[sourceOf[row]] += own;
    total += own;
  }
  result.weights.clear();
  for (const Double2& own : sums)
    result.weights.push_back(own[1] > 0 ? own[0] / own[1] * total[1] / total[0] : 0);
  const auto asGiven = [&](Vector& values) {
    const Vector own = std::exchange(values, Vector(count, std::nan("")));
    for (Size row = 0; row < own.size(); ++row) values[sourceOf[row]] = own[row];
  };
  if (result.targeting) {
    for (Vector& predictions : result.targeting->predictions) asGiven(predictions);
    asGiven(result.targeting->rule.choices);
  }
  for (Warning& warning : result.warnings) {
    for (int& row : warning.rows) row = static_cast<int>(sourceOf[static_cast<Size>(row)]);
  }
  return result;
}

}  // namespace bnnw::internal
