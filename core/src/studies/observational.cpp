#include "studies/observational.hpp"

namespace bnnw::internal {

ObservationalStudy::ObservationalStudy(const Sample& given, const Options& options)
    : outcomes_(given, options, [&](const Sample& sample, const Sampling* sampling) {
        comparisons.emplace_back(sample, options, Setting{sampling});
        if (options.targeting) targeting.emplace(sample, comparisons.back());
      }) {}

Result ObservationalStudy::read(const List<Answer>& answers) const {
  std::vector<Result> results;
  std::vector<Statistic> effects;
  for (Answer& answer : outcomes_.settle(answers)) {
    results.push_back(std::move(answer.result));
    for (const Estimates& own : answer.whole) {
      for (Size at = 0; at < own.responses.size(); ++at) {
        if (at != own.focus.data().referenceIndex()) effects.push_back(own.effect(at));
      }
    }
  }
  return joinOutcomes(std::move(results), effects);
}

}  // namespace bnnw::internal
