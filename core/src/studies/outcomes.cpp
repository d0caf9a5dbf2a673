#include "studies/outcomes.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "checks/sensitivity/omitted.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "data/working_sample.hpp"
#include "results/ratios.hpp"
#include "results/subgroup_tables.hpp"
#include "results/tables.hpp"

namespace bnnw::internal {
namespace {

std::vector<Column> outcomesOf(const Sample& sample) {
  std::vector<Column> outcomes = sample.furtherOutcomes;
  outcomes.insert(outcomes.begin(), {sample.outcomeName, sample.outcome, sample.outcomeLevels});
  return outcomes;
}

void setOutcomes(Sample& sample, std::span<const Column> outcomes) {
  sample.outcomeName = outcomes[0].name;
  sample.outcome = outcomes[0].values;
  sample.outcomeLevels.clear();
  sample.furtherOutcomes.assign(outcomes.begin() + 1, outcomes.end());
}

void addIndicators(const Column& outcome, std::vector<Column>& all) {
  Size seen = 0;
  for (Size level = 0; level < outcome.levels.size(); ++level) {
    Vector values = outcome.values;
    const auto count = std::count(values.begin(), values.end(), static_cast<double>(level));
    for (double& value : values)
      value = std::isnan(value) ? value : value == static_cast<double>(level);
    if (count > 0) all.push_back({outcome.name + "=" + outcome.levels[level], std::move(values)});
    seen += static_cast<Size>(count);
  }
  for (const double value : outcome.values) seen += std::isnan(value) ? 1 : 0;
  if (seen != outcome.values.size())
    refuse("invalid-value", "Outcome ", inQuotes(outcome.name),
           " must hold indices into its levels.");
}

/// Each share was calibrated by itself. What their sum is off by goes back to them in proportion.
void addUpToOne(const std::vector<Estimates*>& shares) {
  for (Size at = 0; at < shares[0]->responses.size(); ++at) {
    Statistics all;
    for (const Estimates* each : shares) all.push_back(&each->responses[at]);
    const Statistic total = weightedSum(all, Vector(all.size(), 1));
    for (Estimates* each : shares) {
      Statistic& own = each->responses[at];
      const double part = own.estimate / total.estimate;
      own = weightedSum({&own, &total}, Vector{1, -part});
      own.estimate = part;
      for (double& draw : own.draws) draw += part;
    }
  }
}

template <typename Whole, typename... Lists>
void clearLists(Whole& whole, Lists Whole::*... lists) {
  ((whole.*lists).clear(), ...);
}

/// Writes the tables again from the answer's draws.
void restate(Answer& answer) {
  Result& result = answer.result;
  clearLists(result, &Result::responses, &Result::effects, &Result::coefficients, &Result::draws,
             &Result::slopes, &Result::averageSlopes, &Result::subgroups,
             &Result::subgroupResponses, &Result::subgroupDraws, &Result::heterogeneity);
  addTables(answer.whole, result);
  const Size warnings = result.warnings.size();
  addSubgroups(answer.subgroups, result);
  result.warnings.resize(warnings);
  const Estimates& mean = meanOf(answer.whole);
  result.ratios = ratiosOf(mean);
  // Effects on the mean come first, as do risk ratios.
  for (Size k = 0; k < result.sensitivity.scales.size(); ++k) {
    BiasScale& scale = result.sensitivity.scales[k];
    if (!scale.treatment) continue;
    scale.estimate = result.effects[k].estimate;
    scale.stdError = result.effects[k].stdError;
    const auto ratio =
        std::find_if(result.ratios.begin(), result.ratios.end(),
                     [&](const Ratio& each) { return each.treatment == scale.treatment; });
    result.sensitivity.robustness[k] = robustnessOf(
        scale, ratio == result.ratios.end() ? nullptr : &*ratio, result.settings.confidence);
  }
}

template <typename Whole, typename... Lists>
void appendLists(Whole& to, const Whole& from, Lists Whole::*... lists) {
  (std::copy((from.*lists).begin(), (from.*lists).end(), std::back_inserter(to.*lists)), ...);
}

void appendOutcome(Result& to, const Result& from) {
  appendLists(to, from, &Result::responses, &Result::effects, &Result::coefficients, &Result::draws,
              &Result::slopes, &Result::averageSlopes, &Result::curveTests, &Result::ratios,
              &Result::subgroups, &Result::subgroupResponses, &Result::subgroupDraws,
              &Result::heterogeneity, &Result::plainEffects, &Result::intentionToTreat);
  appendLists(to.sensitivity, from.sensitivity, &Sensitivity::robustness, &Sensitivity::scales,
              &Sensitivity::subgroups, &Sensitivity::subgroupScales, &Sensitivity::benchmarks,
              &Sensitivity::bounds, &Sensitivity::tippingPoints);
  to.furtherDiagnostics.push_back(from.diagnostics);
}

/// A warning that every outcome has stands once. Any other is about its own outcome.
std::vector<Warning> warningsOf(const std::vector<Result>& results) {
  std::map<std::string, Size> counts;
  for (const Result& result : results) {
    for (const Warning& warning : result.warnings) ++counts[warning.message];
  }
  std::vector<Warning> all;
  for (const Result& result : results) {
    for (Warning warning : result.warnings) {
      const bool isShared = !warning.about && counts[warning.message] >= results.size();
      if (isShared && &result != results.data()) continue;
      if (!isShared && !warning.about)
        warning.about =
            EstimandKey{.outcome = result.effects.empty() ? "" : result.effects[0].outcome};
      all.push_back(std::move(warning));
    }
  }
  return all;
}

void adjustForOutcomes(std::vector<Effect>& effects, const std::vector<Statistic>& tested) {
  std::map<std::tuple<Estimand, double, double>, std::vector<Size>> families;
  for (Size k = 0; k < effects.size(); ++k) {
    const Effect& row = effects[k];
    if (row.pValue) families[{row.estimand, row.at.value_or(0), row.treatment}].push_back(k);
  }
  for (const auto& [key, members] : families) {
    Statistics family;
    Vector pValues;
    for (const Size member : members) {
      family.push_back(&tested[member]);
      pValues.push_back(*effects[member].pValue);
    }
    const Vector adjusted = adjustPValues(family, pValues);
    for (Size k = 0; k < members.size(); ++k) effects[members[k]].adjustedPValue = adjusted[k];
  }
}

}  // namespace

Outcomes::Outcomes(const Sample& given, const Options& options, const Pose& pose) {
  bool hasCategories = !given.outcomeLevels.empty();
  for (const Column& each : given.furtherOutcomes) hasCategories |= !each.levels.empty();
  if (!hasCategories) {
    poseAll(given, options, pose);
    return;
  }
  std::vector<Column> all;
  for (const Column& outcome : outcomesOf(given)) {
    const Size first = all.size();
    if (!outcome.levels.empty()) addIndicators(outcome, all);
    if (all.size() > first) shares_.emplace_back(first, all.size());
    if (all.size() == first) all.push_back({outcome.name, outcome.values});
  }
  Sample expanded = given;
  setOutcomes(expanded, all);
  poseAll(expanded, options, pose);
}

void Outcomes::poseAll(const Sample& given, const Options& options, const Pose& pose) {
  constexpr Size maxOutcomes = 100;
  if (given.furtherOutcomes.size() >= maxOutcomes) {
    refuse("limit-exceeded", "There are ", given.furtherOutcomes.size() + 1,
           " outcomes, counting each category, and the limit is ", maxOutcomes, ". Ask for fewer.");
  }
  const bool drops = missingOutcomesFor(options) == MissingOutcomes::Drop;
  const WorkingSample working(given, options, drops);
  const Sample& sample = working.sample();
  const GivenRows all{given.treatment.size(), working.sourceOf};
  const auto hasGaps = [](const Vector& values) { return std::isnan(sum(values)); };
  bool isRagged = hasGaps(sample.outcome);
  for (const Column& each : sample.furtherOutcomes) isRagged |= hasGaps(each.values);
  if (!drops || !isRagged) {
    pose(sample, nullptr);
    rows_.assign(1 + sample.furtherOutcomes.size(), all);
    return;
  }
  checkSample(sample);
  const Sampling whole(sample);
  for (const Column& outcome : outcomesOf(sample)) {
    Rows rows = allRows(outcome.values.size());
    std::erase_if(rows, [&](Size row) { return std::isnan(outcome.values[row]); });
    Sample own = withRows(sample, rows);
    const Column kept{outcome.name, gather(outcome.values, rows)};
    setOutcomes(own, {&kept, 1});
    checkSample(own);
    const Sampling sampling(whole, rows);
    pose(own, &sampling);
    rows_.push_back(all.within(rows));
  }
}

std::vector<Answer> Outcomes::settle(const List<Answer>& answers) const {
  std::vector<Answer> settled;
  for (Size k = 0; k < answers.size(); ++k)
    settled.push_back({rows_[k].resultOf(*answers[k]), answers[k]->whole, answers[k]->subgroups});
  for (const auto& [first, end] : shares_) {
    const std::span<Answer> own(&settled[first], end - first);
    for (Size domain = 0; domain <= own[0].subgroups.size(); ++domain) {
      // The mean is each domain's first estimand.
      std::vector<Estimates*> shares;
      for (Answer& each : own)
        shares.push_back((domain == 0 ? each.whole : each.subgroups[domain - 1]).data());
      addUpToOne(shares);
    }
    for (Answer& each : own) restate(each);
  }
  return settled;
}

Result joinOutcomes(std::vector<Result> results, const std::vector<Statistic>& tested) {
  std::vector<Warning> warnings = warningsOf(results);
  Result joined = std::move(results[0]);
  joined.warnings = std::move(warnings);
  for (Size k = 1; k < results.size(); ++k) appendOutcome(joined, results[k]);
  adjustForOutcomes(joined.effects, tested);
  return joined;
}

}  // namespace bnnw::internal
