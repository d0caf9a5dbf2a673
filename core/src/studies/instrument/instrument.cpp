#include "studies/instrument/instrument.hpp"

#include <algorithm>
#include <map>

#include "data/text.hpp"
#include "data/validation.hpp"
#include "studies/instrument/ratio_set.hpp"

namespace bnnw::internal {
namespace {

Vector distinctValues(const Vector& values) {
  Vector own = sorted(values);
  own.erase(std::unique(own.begin(), own.end()), own.end());
  return own;
}

void checkQuestion(const Sample& sample, const Options& options) {
  checkOptions(options);
  checkSample(sample);
  const std::string name = inQuotes(sample.instrument.name);
  const Size count = distinctValues(sample.instrument.values).size();
  if (count == 1)
    refuse("constant-treatment", "Instrument ", name,
           " is the same in every row. Choose a column with two values.");
  if (count > 2) {
    refuse("invalid-data", "Instrument ", name, " has ", count,
           " different values, and must have "
           "two. Cut it in two, or keep two of its values with the option \"where\".");
  }
  const std::array<std::pair<const char*, bool>, 8> others{
      {{"expectiles", !options.expectiles.empty()},
       {"population", options.population != Population::All},
       {"treated", options.treated.has_value()},
       {"benchmarks", !options.benchmarks.empty()},
       {"oddsBounds", !options.oddsBounds.empty()},
       {"degree", options.degree.has_value()},
       {"curve", options.curve.has_value()},
       {"doses", options.doses.has_value()}}};
  for (const auto& [option, isGiven] : others) {
    if (!isGiven) continue;
    refuse("invalid-option", "Option ", inQuotes(option),
           " does not apply with an instrument, which "
           "gives one effect for those whose treatment it moves. Leave it out.");
  }
  constexpr Size maxOfAKind = 99;
  checkList("quantiles", options.quantiles, maxOfAKind);
  checkList("thresholds", options.thresholds, maxOfAKind);
  for (const double level : options.quantiles) checkProbability("quantiles", level);
}

bool movesNobody(const Estimates& taken) {
  return !(std::abs(instrumentEffect(taken).estimate) >
           1e-9 * taken.focus.data().outcome.scaling.spread);
}

void warnAboutWeakness(const Dataset& data, bool isUnbounded, Result& result) {
  constexpr double customaryStrength = 10;
  const std::optional<double> f = result.diagnostics.compliance->f;
  if (!f || (*f >= customaryStrength && !isUnbounded)) return;
  result.warnings.insert(
      result.warnings.begin(),
      {"weak-instrument",
       text("Instrument ", inQuotes(data.treatment.name), " is weak: its effect on ",
            inQuotes(data.outcome.name), " is ", rounded(result.firstStage[0].estimate),
            ", with an F of ", formatted("%.1f", *f), " where 10 is the usual least. ",
            isUnbounded ? "The data cannot rule out that it moves nobody, so they set no limit to "
                          "the effect. "
                        : "The interval allows for that, but the estimate and its standard error "
                          "can be far off. ",
            "Report the interval and the effect of the instrument itself, or find a stronger "
            "instrument."),
       {},
       {data.treatment.name}});
}

}  // namespace

InstrumentStudy::InstrumentStudy(const Sample& given, const Options& options) : options_(options) {
  checkQuestion(given, options);
  resolveTreatment(given);
  outcomes_.emplace(given, options, [&](const Sample& sample, const Sampling* sampling) {
    pose(sample, sampling);
  });
}

void InstrumentStudy::resolveTreatment(const Sample& sample) {
  const std::string name = inQuotes(sample.treatmentName);
  const Vector values = distinctValues(sample.treatment);
  if (values.size() == 1)
    refuse("constant-treatment", "Treatment ", name,
           " is the same in every row. Choose a column that varies.");
  const bool hasLevels =
      !sample.levelNames.empty() || options_.treatmentType == TreatmentType::Discrete;
  if (hasLevels && values.size() > 2) {
    refuse("invalid-data", "Treatment ", name, " has ", values.size(),
           " levels, and one instrument "
           "can tell only two apart. Merge levels, or give it as a dose, in numbers.");
  }
  isDose_ = !hasLevels && (values.size() > 2 || options_.treatmentType);
  if (isDose_ && (options_.reference || !options_.quantiles.empty())) {
    refuse("invalid-option", "Option ", options_.reference ? "\"reference\"" : "\"quantiles\"",
           " needs a treatment of two levels when there is an instrument, and ", name,
           " is a dose, whose effect is per unit. Leave it out, or cut the dose in two.");
  }
  if (isDose_) return;
  const std::optional<int> control = sample.levelNames.empty() ? 0 : sample.controlLevel;
  const double reference = options_.reference.value_or(values[control == values[1] ? 1 : 0]);
  if (reference != values[0] && reference != values[1]) {
    refuse("invalid-option", "Option \"reference\" is ", reference, ", which is not a level of ",
           name, ". Choose ", values[0], " or ", values[1], ".");
  }
  levels_ = {reference, values[reference == values[0] ? 1 : 0]};
}

void InstrumentStudy::pose(const Sample& sample, const Sampling* sampling) {
  Column taken{sample.treatmentName, sample.treatment};
  for (double& each : taken.values) each = isDose_ ? each : each == levels_[1];
  const Size count = 1 + sample.furtherOutcomes.size();
  const Size first = pairs_.empty() ? 0 : pairs_.back().taken + 1;
  Setting setting{sampling, std::vector<std::vector<Vector>>(count + 1)};
  for (Size k = 0; k < count; ++k) {
    const Column outcome =
        k == 0 ? Column{sample.outcomeName, sample.outcome} : sample.furtherOutcomes[k - 1];
    pairs_.push_back({first + k,
                      first + count,
                      {outcome, taken.values, isDose_, options_, setting.companions[k]}});
  }
  if (!covariates_) covariates_.emplace(sample, taken.values, setting.companions[count]);

  Sample posed = sample;
  posed.treatment = sample.instrument.values;
  posed.treatmentName = sample.instrument.name;
  posed.levelNames = sample.instrument.levels;
  posed.controlLevel = 0;
  posed.furtherOutcomes.push_back(std::move(taken));
  Options options = options_;
  options.treatmentType = TreatmentType::Discrete;
  options.reference.reset();
  options.link.reset();
  options.quantiles.clear();
  options.thresholds.clear();
  try {
    comparisons.emplace_back(posed, options, std::move(setting));
  } catch (const Error& error) {
    const std::string message = error.what();
    const std::string role = "Treatment ";
    if (!message.starts_with(role)) throw;
    refuse(error.code().c_str(), "Instrument ", message.substr(role.size()));
  }
}

void InstrumentStudy::addEstimates(const Pair& pair, const Estimates& outcome,
                                   const Statistic& firstStage, Result& result,
                                   std::vector<Statistic>& tested) const {
  bool isBounded = true;
  for (LocalEstimate& own : pair.compliers.read(outcome, firstStage)) {
    Effect row{{own.key, {}, levels_[1]}, levels_[0]};
    if (own.reducedForm) {
      inferRatio(*own.reducedForm, firstStage, options_.confidence, row);
      tested.push_back(std::move(*own.reducedForm));
      isBounded = row.shape.value_or(SetShape::Interval) == SetShape::Interval;
    } else {
      tested.push_back(difference(own.responses[1], own.responses[0]));
      const Inference found = infer({&tested.back()}, options_.confidence)[0];
      row.estimate = found.estimate;
      if (isBounded)
        std::tie(static_cast<Interval&>(row), row.pValue) = std::tie(found, found.pValue);
      if (found.stdError) row.shape = isBounded ? SetShape::Interval : SetShape::Line;
    }
    result.effects.push_back(row);
    // Percentiles of a ratio mean nothing while its denominator may be zero.
    for (Size side = 0; side < own.responses.size(); ++side) {
      Statistic& response = own.responses[side];
      result.responses.push_back(
          {own.key,
           isBounded ? intervalOf(response, options_.confidence) : Interval{response.estimate},
           levels_[side]});
      result.draws.push_back(std::move(response.draws));
    }
  }
}

void InstrumentStudy::addSubgroups(const Pair& pair, const Answer& outcome, const Answer& taken,
                                   Result& result) const {
  std::map<std::string, std::vector<Statistic>> byColumn;
  std::map<std::string, bool> isWeak;
  for (const std::vector<Estimates>& group : outcome.subgroups) {
    const Estimates& mean = meanOf(group);
    // The treatment is never missing, so it has every group that an outcome has.
    const Estimates& own =
        meanOf(*std::find_if(taken.subgroups.begin(), taken.subgroups.end(), [&](const auto& each) {
          return each[0].focus.domain().subgroup == mean.focus.domain().subgroup;
        }));
    const SubgroupKey& key = mean.focus.subgroup();
    if (movesNobody(own)) {
      result.diagnostics.subgroups[mean.focus.domain().subgroup].status = SubgroupStatus::LacksArm;
      result.warnings.push_back(
          {"subgroup-skipped",
           text("No effect could be estimated for ", inQuotes(key.column), " = ", key.group,
                ", where the instrument moves nobody. Merge groups, or give other cuts.")});
      continue;
    }
    Result part;
    std::vector<Statistic> tested;
    addEstimates(pair, mean, instrumentEffect(own), part, tested);
    for (const Effect& row : part.effects) result.subgroups.push_back({key, row});
    for (const Response& row : part.responses) result.subgroupResponses.push_back({key, row});
    for (Vector& draws : part.draws) result.subgroupDraws.push_back(std::move(draws));
    byColumn[key.column].push_back(linearRatio(tested[0], instrumentEffect(own)));
    isWeak[key.column] |= part.effects[0].shape != SetShape::Interval;
  }
  for (const auto& [column, effects] : byColumn) {
    std::vector<Statistic> gaps;
    for (Size k = 1; k < effects.size() && !isWeak[column]; ++k)
      gaps.push_back(difference(effects[k], effects[0]));
    if (const auto pValue = testAllZero(gaps))
      result.heterogeneity.push_back({meanOf(outcome.whole).focus.estimand().key, column, *pValue});
  }
}

void InstrumentStudy::describeFirstStage(const Answer& taken, Result& result) const {
  const Estimates& mean = meanOf(taken.whole);
  result.firstStage = taken.result.effects;
  result.compliers = covariates_->read(mean);
  const Effect& row = result.firstStage[0];
  Compliance& compliance = result.diagnostics.compliance.emplace();
  if (row.stdError > 1e-6 * std::abs(row.estimate))
    compliance.f = square(row.estimate / *row.stdError);
  if (!isDose_) {
    compliance.alwaysTakers = std::min(mean.responses[0].estimate, mean.responses[1].estimate);
    compliance.neverTakers = 1 - std::max(mean.responses[0].estimate, mean.responses[1].estimate);
  }
  warnAboutWeakness(mean.focus.data(), result.effects[0].shape != SetShape::Interval, result);
}

Result InstrumentStudy::read(const List<Answer>& answers) const {
  List<Answer> ofOutcomes;
  for (const Pair& pair : pairs_) ofOutcomes.push_back(answers[pair.outcome]);
  const std::vector<Answer> settled = outcomes_->settle(ofOutcomes);
  std::vector<Result> results;
  std::vector<Statistic> tested;
  for (Size k = 0; k < pairs_.size(); ++k) {
    const Answer& outcome = settled[k];
    const Answer& taken = *answers[pairs_[k].taken];
    const Dataset& data = meanOf(taken.whole).focus.data();
    if (movesNobody(meanOf(taken.whole))) {
      refuse("invalid-data", "Instrument ", inQuotes(data.treatment.name), " leaves ",
             inQuotes(data.outcome.name),
             " exactly as it is, so it says nothing about its effect. Choose another instrument.");
    }
    Result& result = results.emplace_back(Result{.diagnostics = outcome.result.diagnostics,
                                                 .warnings = outcome.result.warnings,
                                                 .settings = outcome.result.settings,
                                                 .weights = outcome.result.weights});
    result.intentionToTreat = outcome.result.effects;
    addEstimates(pairs_[k], meanOf(outcome.whole), instrumentEffect(meanOf(taken.whole)), result,
                 tested);
    addSubgroups(pairs_[k], outcome, taken, result);
    // A wild dose sways the first stage as a wild outcome would.
    for (const Warning& warning : taken.result.warnings) {
      if (warning.code == "outlier" && warning.columns == std::vector{data.outcome.name})
        result.warnings.push_back(
            {warning.code, warning.message, {}, warning.columns, warning.values});
    }
  }
  Result result = joinOutcomes(std::move(results), tested);
  describeFirstStage(*answers[pairs_[0].taken], result);
  result.settings.treatmentType = isDose_ ? TreatmentType::Continuous : TreatmentType::Discrete;
  result.settings.reference = levels_[0];
  result.settings.quantiles = options_.quantiles;
  result.settings.thresholds = options_.thresholds;
  return result;
}

}  // namespace bnnw::internal
