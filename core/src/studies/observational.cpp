#include "studies/observational.hpp"

#include "data/validation.hpp"
#include "data/working_sample.hpp"

namespace bnnw::internal {
namespace {

template <typename Whole, typename... Lists>
void appendLists(Whole& to, const Whole& from, Lists Whole::*... lists) {
  (std::copy((from.*lists).begin(), (from.*lists).end(), std::back_inserter(to.*lists)), ...);
}

void appendOutcome(Result& to, const Result& from) {
  appendLists(to, from, &Result::responses, &Result::effects, &Result::coefficients, &Result::draws,
              &Result::slopes, &Result::averageSlopes, &Result::curveTests, &Result::ratios,
              &Result::subgroups, &Result::subgroupResponses, &Result::subgroupDraws,
              &Result::heterogeneity);
  appendLists(to.diagnostics, from.diagnostics, &Diagnostics::calibration, &Diagnostics::repeats);
  appendLists(to.sensitivity, from.sensitivity, &Sensitivity::robustness, &Sensitivity::scales,
              &Sensitivity::subgroups, &Sensitivity::subgroupScales, &Sensitivity::benchmarks,
              &Sensitivity::bounds, &Sensitivity::tippingPoints);
  for (const Warning& warning : from.warnings) {
    const auto isSame = [&](const Warning& each) {
      return !warning.about && each.message == warning.message;
    };
    if (std::none_of(to.warnings.begin(), to.warnings.end(), isSame))
      to.warnings.push_back(warning);
  }
}

}  // namespace

ObservationalStudy::ObservationalStudy(const Sample& given, const Options& options) {
  const bool drops = missingOutcomesFor(options) == MissingOutcomes::Drop;
  const WorkingSample working(given, options, drops);
  const Sample& sample = working.sample();
  const GivenRows all{given.treatment.size(), working.sourceOf};
  if (!drops || sample.furtherOutcomes.empty()) {
    rows_.assign(comparisons.emplace_back(sample, options).endpoints.size(), all);
    return;
  }
  // Each outcome then has a population of its own.
  checkSample(sample);
  const Sampling whole(sample);
  std::vector<Column> outcomes = sample.furtherOutcomes;
  outcomes.insert(outcomes.begin(), {sample.outcomeName, sample.outcome});
  for (const Column& outcome : outcomes) {
    Rows rows = allRows(outcome.values.size());
    std::erase_if(rows, [&](Size row) { return std::isnan(outcome.values[row]); });
    Sample own = withRows(sample, rows);
    own.outcomeName = outcome.name;
    own.outcome = gather(outcome.values, rows);
    own.furtherOutcomes.clear();
    const Sampling sampling(whole, rows);
    comparisons.emplace_back(own, options, Setting{&sampling});
    rows_.push_back(all.within(rows));
  }
}

Result ObservationalStudy::read(const List<Answer>& answers) const {
  Result result = rows_[0].resultOf(*answers[0]);
  for (Size k = 1; k < answers.size(); ++k) appendOutcome(result, rows_[k].resultOf(*answers[k]));
  return result;
}

}  // namespace bnnw::internal
