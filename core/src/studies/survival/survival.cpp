#include "studies/survival/survival.hpp"

#include <algorithm>

#include "checks/guards/guards.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "data/working_sample.hpp"
#include "results/subgroup_tables.hpp"
#include "studies/survival/correction.hpp"
#include "studies/survival/horizon_tables.hpp"

namespace bnnw::internal {
namespace {

/// Past the last horizon, curves go on while every arm follows this share of its rows.
constexpr double shareAtCurveEnd = 0.03;
/// Of `Corrected::unfollowedShare`.
constexpr double maxUnfollowedShare = 0.1;

/// The options of the comparison. Refuses those that mean nothing for a corrected outcome.
Options optionsForTimes(const Sample& sample, Options options) {
  const auto refuseIf = [](bool isGiven, const char* what, const char* remedy) {
    if (isGiven) refuse("invalid-option", what, " cannot be used with \"status\". ", remedy);
  };
  refuseIf(!sample.furtherOutcomes.empty(), "Several outcomes", "Analyse one time at a time.");
  refuseIf(!sample.outcomeLevels.empty(), "An outcome of categories", "Give a length of time.");
  refuseIf(!options.expectiles.empty(), "Option \"expectiles\"",
           "They need the times beyond follow-up. Use \"quantiles\", or the restricted mean.");
  refuseIf(!options.thresholds.empty(), "Option \"thresholds\"",
           "Give those times as \"horizons\".");
  refuseIf(!options.oddsBounds.empty(), "Option \"oddsBounds\"",
           "Its bounds need every row's own outcome. Leave it out, or use \"benchmarks\".");
  refuseIf(options.link.value_or(Link::Identity) != Link::Identity, "Option \"link\"",
           "Leave it out.");
  checkList("quantiles", options.quantiles, 99);
  for (const double share : options.quantiles) checkProbability("quantiles", share);
  options.quantiles.clear();
  options.link = Link::Identity;
  return options;
}

/// A trial's blocks, such as its sites, may differ in how they follow their rows. So the hazards
/// take them as a covariate, as they do a known chance of treatment.
Sample withLotAsCovariate(Sample sample) {
  Column lot = sample.blocks.values.empty() ? sample.probability : sample.blocks;
  if (lot.values.empty()) return sample;
  if (!sample.blocks.values.empty() && lot.levels.empty()) {
    const Sampling sampling(sample);
    lot.values.assign(sampling.blockOf.begin(), sampling.blockOf.end());
    lot.levels.resize(sampling.blocks);
  }
  const Size count = sample.covariates.size() / lot.values.size();
  for (Size j = sample.covariateNames.size(); j < count; ++j)
    sample.covariateNames.push_back(text("x", j + 1));
  sample.covariateNames.push_back(lot.name);
  sample.covariateLevels.resize(count);
  sample.covariateLevels.push_back(lot.levels);
  sample.covariates.insert(sample.covariates.end(), lot.values.begin(), lot.values.end());
  return sample;
}

/// Each point of a curve is a column of the sample, and is fitted in every draw.
Size affordablePoints(const Dataset& data, bool hasCompeting, bool learns) {
  constexpr Size minPoints = 24;
  constexpr Size maxCells = 4'000'000;
  if (data.treatment.hasCurve()) return minPoints;
  const Size cells = data.rows() * (hasCompeting ? 2 : 1) * (1 + data.settings.subgroups.size());
  const Size wanted = std::max<Size>(100, (learns ? maxCells / 20 : maxCells) / cells);
  const Size shared = 2000 / data.treatment.arms.size() / (1 + 4 * data.settings.subgroups.size());
  return std::max(minPoints, std::min({wanted, shared, maxCells / cells}));
}

Warning unfollowedWarning(const Dataset& data, double horizon, double share, double supported) {
  return {"short-follow-up",
          text("In one arm, ", percent(share), " of those who would be free of events at ",
               inQuotes(data.outcome.name), " = ", horizon,
               " had next to no chance of being followed so long, as when a study closes soon "
               "after they enter. The estimate extrapolates for them, and its interval does not "
               "allow for that. Give an earlier horizon."),
          {},
          {},
          {roundTime(supported)}};
}

/// Such as a cause of death, which is missing for the living.
void warnAboutStatusLeaks(const Dataset& data, const FollowUp& followUp,
                          std::vector<Warning>& warnings) {
  Vector ended(data.rows(), NAN);
  for (const auto row : data.outcome.observedAmong(allRows(data.rows())))
    ended[row] = followUp.endings[row] == Ending::Censored ? 0 : 1;
  if (rangeOf(ended).first == 1) return;
  Excerpt excerpt = data.excerpt;
  excerpt.setOutcome("status", ended);
  warnAboutLeaks(RankedTable(excerpt), warnings);
}

/// Messages call what was learned "the mean".
bool renameMean(Warning& warning, const std::string& name) {
  const std::string plain = " the mean";
  const Size at = warning.message.find(plain);
  if (at != std::string::npos) warning.message.replace(at + 1, plain.size() - 1, name);
  return at != std::string::npos;
}

}  // namespace

SurvivalStudy::SurvivalStudy(const Sample& given, const Options& asked)
    : quantiles_(asked.quantiles) {
  const Options options = optionsForTimes(given, asked);
  checkSample(given);
  const WorkingSample working(given, options, missingOutcomesFor(options) == MissingOutcomes::Drop);
  rows_ = {given.treatment.size(), working.sourceOf};
  const Dataset data(withLotAsCovariate(working.sample()), options,
                     rulesOf(options.method).usesFolds());
  const FollowUp followUp(data, working.sample().status);
  const bool learns = options.method != Method::Unadjusted &&
                      data.covariates.count() + data.covariates.groupings.size() > 0;

  horizons_ = followUp.horizons(options.horizons);
  warnings_ = followUp.warnings(horizons_);
  if (learns) warnAboutStatusLeaks(data, followUp, warnings_);
  Vector marks = horizons_;
  marks.insert(marks.end(),
               {0, std::max(horizons_.back(), followUp.supportedUntil(shareAtCurveEnd))});
  Vector& times = times_.ends;
  times = followUp.timesAmong(marks, affordablePoints(data, followUp.hasCompeting, learns));
  Corrected corrected = correctForCensoring(data, followUp, times, horizons_, learns);

  Size supported = 1;
  while (supported < times.size() && corrected.unfollowedShare[supported] <= maxUnfollowedShare)
    ++supported;
  const auto last =
      static_cast<Size>(std::find(times.begin(), times.end(), horizons_.back()) - times.begin());
  if (corrected.unfollowedShare[last] > maxUnfollowedShare) {
    std::erase_if(warnings_, [](const Warning& each) { return each.code == "short-follow-up"; });
    warnings_.push_back(unfollowedWarning(data, times[last], corrected.unfollowedShare[last],
                                          times[supported - 1]));
  }
  times.resize(std::max(supported, last + 1));
  corrected.survival.resize(times.size());
  corrected.incidence.resize(std::min(corrected.incidence.size(), times.size()));

  const Vector& events = followUp.eventTimes;
  for (Size k = 0; k < times.size(); ++k) {
    const auto next = std::upper_bound(events.begin(), events.end(), k == 0 ? -1 : times[k - 1]);
    times_.starts.push_back(next == events.end() ? times[k] : std::min(*next, times[k]));
  }
  followUp_ = followUp.describe(times.back());
  for (Size arm = 0; arm < followUp_.size(); ++arm) atRisk_.push_back(followUp.atRisk(arm, times));
  plainSurvival_ = std::move(corrected.plainSurvival);
  plainIncidence_ = std::move(corrected.plainIncidence);

  Sample prepared = working.sample();
  Setting setting;
  setting.givenOutcome = data.outcome.values;
  prepared.outcome = std::move(corrected.restricted.back());
  std::move(corrected.restricted.begin(), corrected.restricted.end() - 1,
            std::back_inserter(corrected.survival));
  setting.companions.push_back(std::move(corrected.survival));
  if (followUp.hasCompeting) {
    prepared.furtherOutcomes.push_back({prepared.outcomeName, std::move(corrected.timeLost)});
    setting.companions.push_back(std::move(corrected.incidence));
  }
  comparisons.emplace_back(prepared, options, std::move(setting));
}

Result SurvivalStudy::read(const List<Answer>& answers) const {
  Result result = rows_.resultOf(*answers[0]);
  nameTheMeans(answers, result);
  result.warnings.insert(result.warnings.end(), warnings_.begin(), warnings_.end());
  result.settings.horizons = horizons_;
  result.settings.quantiles = quantiles_;
  result.diagnostics.binaryOutcome = false;
  result.followUp = followUp_;

  const Estimates& restricted = meanOf(answers[0]->whole);
  const Curves curves(restricted, answers.size() > 1 ? &meanOf(answers[1]->whole) : nullptr,
                      times_.ends.size());
  addHorizonTables({restricted, curves, times_, horizons_}, quantiles_, result);
  addCurves(curves, result);
  addSubgroupTables(answers, result);
  return result;
}

void SurvivalStudy::addCurves(const Curves& curves, Result& result) const {
  const Dataset& data = comparisons[0].data();
  const auto pointsOf = [&](const std::vector<Series>& own, const Matrix& plain) {
    std::vector<CurvePoint> points = curvePoints(own, times_.ends, data, result.diagnostics);
    for (Size k = 0; k < points.size(); ++k) {
      const auto arm = data.treatment.findArm(points[k].treatment);
      if (!arm) continue;
      points[k].atRisk = atRisk_[*arm][k % times_.ends.size()];
      points[k].unadjusted = plain[*arm][k % times_.ends.size()];
    }
    return points;
  };
  result.survival = pointsOf(curves.survival, plainSurvival_);
  result.incidence = pointsOf(curves.incidence, plainIncidence_);
}

void SurvivalStudy::addSubgroupTables(const List<Answer>& answers, Result& result) const {
  std::vector<std::vector<Estimates>> groups;
  for (Size k = 0; k < answers[0]->subgroups.size(); ++k) {
    const Estimates& restricted = meanOf(answers[0]->subgroups[k]);
    const Curves curves(restricted,
                        answers.size() > 1 ? &meanOf(answers[1]->subgroups[k]) : nullptr,
                        times_.ends.size());
    groups.push_back(atHorizons({restricted, curves, times_, horizons_}));
  }
  // Its warnings are in the result already.
  Result own;
  own.diagnostics.subgroups = result.diagnostics.subgroups;
  addSubgroups(groups, own);
  result.subgroups = std::move(own.subgroups);
  result.subgroupResponses = std::move(own.subgroupResponses);
  result.subgroupDraws = std::move(own.subgroupDraws);
  result.heterogeneity = std::move(own.heterogeneity);
}

void SurvivalStudy::nameTheMeans(const List<Answer>& answers, Result& result) const {
  const auto rekey = [&](EstimandKey& key) {
    key.estimand = Estimand::RestrictedMean;
    key.at = horizons_.back();
  };
  const auto rekeyAll = [&](auto&... tables) {
    (std::for_each(tables.begin(), tables.end(), rekey), ...);
  };
  rekeyAll(result.coefficients, result.slopes, result.averageSlopes, result.curveTests,
           result.diagnostics.calibration, result.diagnostics.repeats);
  for (Warning& warning : result.warnings) {
    renameMean(warning, "the restricted mean");
    if (warning.about) rekey(*warning.about);
  }
  if (answers.size() < 2) return;
  for (Warning warning : answers[1]->result.warnings) {
    const auto isAlike = [&](const Warning& each) { return each.code == warning.code; };
    if (!renameMean(warning, "the time lost to the event") ||
        std::any_of(result.warnings.begin(), result.warnings.end(), isAlike))
      continue;
    if (warning.about)
      warning.about = {Estimand::Incidence, horizons_.back(), warning.about->outcome};
    result.warnings.push_back(std::move(warning));
  }
}

}  // namespace bnnw::internal
