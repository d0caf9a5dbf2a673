#include "estimator/comparison.hpp"

#include <algorithm>

#include "data/subgroups.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

void checkResultSize(const Comparison& comparison) {
  constexpr double most = 2e7;
  double stored = 0;
  for (const Endpoint& endpoint : comparison.endpoints) {
    const Dataset& data = endpoint.whole.data;
    const Size statistics = endpoint.whole.estimands.size() + data.outcome.companions.size();
    stored +=
        static_cast<double>((1 + endpoint.subgroups.size()) * statistics * data.reported.size()) *
        data.settings.bootstrap;
  }
  if (stored <= most) return;
  refuse("limit-exceeded", "The result would hold ", stored, " draws of responses, and the limit ",
         "is ", most, ". Ask for fewer estimands, doses, subgroups or bootstrap draws.");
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

/// A trial's weights are known, so they are neither learned nor balanced. Calibration on what was
/// learned of the outcome is then regression adjustment.
MethodRules rulesFor(const Sample& sample, const Options& options) {
  MethodRules rules = rulesOf(options.method);
  if (!isRandomized(sample, options)) return rules;
  if (rules.balances && sample.covariates.empty()) return rulesOf(Method::Ipw);
  if (rules.weights == WeightSource::Network) rules.weights = WeightSource::Propensity;
  rules.balances = false;
  return rules;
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

MissingOutcomes missingOutcomesFor(const Options& options) {
  const MethodRules method = rulesOf(options.method);
  const bool canAdjust = method.usesFolds() || method.calibrates;
  if (!canAdjust && options.missingOutcomes == MissingOutcomes::Adjust) {
    refuse("unsupported-method",
           "A method that ignores the covariates cannot adjust for missing outcomes. Leave out "
           "\"missingOutcomes\", or use another method.");
  }
  return options.missingOutcomes.value_or(canAdjust ? MissingOutcomes::Adjust
                                                    : MissingOutcomes::Drop);
}

Endpoint::Endpoint(Dataset data, const std::vector<Subgroup>& groups) : whole(std::move(data)) {
  for (const Subgroup& group : groups) {
    Dataset own(whole.data, group.rows);
    const double rows = whole.data.sampling.peopleIn(whole.data.outcome.observedAmong(group.rows));
    reports.push_back({{group.column, group.label, static_cast<int>(rows)}, statusOf(own)});
    if (reports.back().status != SubgroupStatus::Estimated) continue;
    subgroups.emplace_back(std::move(own)).rows = group.rows;
    subgroups.back().subgroup = reports.size() - 1;
  }
  for (const std::vector<std::string>& names : whole.data.settings.benchmarks) {
    Dataset without = whole.data;
    without.covariates.leaveOut(names);
    benchmarks.emplace_back(std::move(without));
  }
}

Comparison::Comparison(const Sample& sample, const Options& options, Setting setting)
    : method(rulesFor(sample, options)) {
  Dataset first(sample, options, method.usesFolds(), setting.sampling);
  first.settings.missingOutcomes = missingOutcomesFor(options);
  if (!setting.givenOutcome.empty())
    first.excerpt.setOutcome(sample.outcomeName, setting.givenOutcome);
  const Target checked(first);
  checkSensitivity(sample, first);
  const std::vector<Subgroup> groups = findSubgroups(sample, options.subgroups);
  setting.companions.resize(1 + sample.furtherOutcomes.size());
  const auto add = [&](Dataset own) {
    own.outcome.companions = std::move(setting.companions[endpoints.size()]);
    const Domain& whole = endpoints.emplace_back(std::move(own), groups).whole;
    checkMethod(whole.data, whole.estimands);
  };
  add(std::move(first));
  for (const Column& further : sample.furtherOutcomes) add({data(), further, options});
  checkResultSize(*this);
}

Focus::Focus(const Comparison& comparison, const Endpoint& endpoint, const Domain& domain,
             const EstimandKey& key)
    : comparison_(&comparison), endpoint_(&endpoint), domain_(&domain) {
  for (const auto& each : domain.estimands) {
    if (each->key.estimand == key.estimand && each->key.at == key.at) estimand_ = each.get();
  }
}

CalibrationScope Focus::scope() const {
  const bool mayFold = !isSubgroup() && method().calibrates && method().usesFolds();
  return mayFold ? data().settings.tuning.calibration.scope : CalibrationScope::Pooled;
}

}  // namespace bnnw::internal
