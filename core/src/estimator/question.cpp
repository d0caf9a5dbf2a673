#include "estimator/question.hpp"

#include <algorithm>

#include "data/counts.hpp"
#include "data/subgroups.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

void checkResultSize(const Question& question) {
  constexpr double most = 2e7;
  const Dataset& data = question.data();
  const double stored =
      static_cast<double>(question.domains.size() * question.estimands() * data.reported.size()) *
      data.settings.bootstrap;
  if (stored <= most) return;
  refuse("limit-exceeded", "The result would hold ", stored, " draws of responses, and the limit ",
         "is ", most, ". Ask for fewer estimands, doses, subgroups or bootstrap draws.");
}

MissingOutcomes missingOutcomesFor(const MethodRules& method, const Options& options) {
  const bool canAdjust = method.usesFolds() || method.calibrates;
  if (!canAdjust && options.missingOutcomes == MissingOutcomes::Adjust) {
    refuse("unsupported-method",
           "A method that ignores the covariates cannot adjust for missing outcomes. Leave out "
           "\"missingOutcomes\", or use another method.");
  }
  return options.missingOutcomes.value_or(canAdjust ? MissingOutcomes::Adjust
                                                    : MissingOutcomes::Drop);
}

void checkSensitivity(const Sample& sample, const Dataset& data) {
  for (const std::vector<std::string>& names : data.settings.benchmarks) {
    if (names.empty())
      refuse("invalid-option", "Option \"benchmarks\" has an empty list. Name a covariate in it.");
    for (const std::string& name : names) requireCovariate(sample, "benchmarks", name);
  }
  if (data.treatment.hasCurve() && !data.settings.oddsBounds.empty()) {
    refuse("invalid-option", "Option \"oddsBounds\" needs a discrete treatment, and ",
           inQuotes(data.treatment.name), " is a dose. Leave it out, or group the doses.");
  }
}

SubgroupStatus statusOf(const Dataset& group) {
  // Half of them leave each draw. A curve also needs enough for three knots.
  constexpr Size minRows = 10;
  constexpr Size minOnCurve = 36;
  const Treatment& treatment = group.treatment;
  const auto any = [&](const auto& isSo) {
    return std::any_of(treatment.arms.begin(), treatment.arms.end(), isSo);
  };
  const auto isSmall = [&](const Arm& arm) {
    return arm.rows.size() < (arm.isCurve() ? minOnCurve : minRows) ||
           group.sampling.unitsIn(arm.rows) < minClustersInArm;
  };
  if (any([](const Arm& arm) { return arm.rows.empty(); })) return SubgroupStatus::LacksArm;
  if (any(isSmall)) return SubgroupStatus::TooSmall;
  const bool spansReference =
      group.referenceIndex() < group.reported.size() && group.reported.size() > 1;
  const bool varies =
      !treatment.hasCurve() || treatment.doses.back() - treatment.doses.front() > 1e-100;
  return spansReference && varies ? SubgroupStatus::Estimated : SubgroupStatus::LacksArm;
}

}  // namespace

Question::Question(const Sample& given, const Options& options)
    : method(rulesOf(options.method)), givenRows(given.treatment.size()) {
  Options settled = options;
  settled.missingOutcomes = missingOutcomesFor(method, options);
  Restated restated(given, options, settled.missingOutcomes == MissingOutcomes::Drop);
  sourceOf = std::move(restated.sourceOf);
  const Sample& sample = restated.sample ? *restated.sample : given;
  domains.push_back(std::make_unique<Domain>(Dataset(sample, settled, method.usesFolds())));
  checkMethod(data(), domains[0]->estimands);
  checkSensitivity(sample, data());

  for (Subgroup& subgroup : findSubgroups(sample, options.subgroups)) {
    Dataset own(data(), subgroup.rows);
    const double rows = data().sampling.peopleIn(data().outcome.observedAmong(subgroup.rows));
    subgroups.push_back({{subgroup.column, subgroup.label, static_cast<int>(rows)}, statusOf(own)});
    if (subgroups.back().status != SubgroupStatus::Estimated) continue;
    Domain& domain = *domains.emplace_back(std::make_unique<Domain>(std::move(own)));
    domain.rows = std::move(subgroup.rows);
    domain.subgroup = subgroups.size() - 1;
  }
  checkResultSize(*this);
}

CalibrationScope Focus::scope() const {
  const bool mayFold = isWhole() && method().calibrates && method().usesFolds();
  return mayFold ? data().settings.tuning.calibration.scope : CalibrationScope::Pooled;
}

}  // namespace bnnw::internal
