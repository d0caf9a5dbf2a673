#include "results/summary.hpp"

#include <cmath>
#include <set>

#include "checks/diagnostics/balance.hpp"
#include "checks/diagnostics/dose_support.hpp"
#include "checks/diagnostics/estimand_warnings.hpp"
#include "checks/diagnostics/interval_warnings.hpp"
#include "checks/diagnostics/warnings.hpp"
#include "data/text.hpp"
#include "results/design.hpp"
#include "results/odds_tables.hpp"
#include "results/ratios.hpp"
#include "results/shape.hpp"
#include "results/subgroup_tables.hpp"
#include "results/tables.hpp"
#include "results/widening.hpp"

namespace bnnw::internal {
namespace {

void addRepeatSpreads(const Estimates& own, std::vector<RepeatSpread>& spreads) {
  const Dataset& data = own.model.data();
  for (const double treatment : data.reported) {
    if (own.repeats.size() < 2 || treatment == data.reference) continue;
    RepeatSpread row{own.focus.estimand().key, treatment};
    for (const Vector& coefficients : own.repeats) {
      row.estimates.push_back(own.model.response(coefficients, treatment) -
                              own.model.response(coefficients, data.reference));
    }
    row.spread = standardDeviation(row.estimates);
    spreads.push_back(std::move(row));
  }
}

void checkFinite(const Dataset& data, const Result& result) {
  const auto check = [&](const Interval& row) {
    if (std::isfinite(row.estimate) && std::isfinite(row.stdError.value_or(0))) return;
    refuse("invalid-value", "The fit of ", inQuotes(data.outcome.name), " on ",
           inQuotes(data.treatment.name), " is too large to compute. Rescale the two, look ",
           "for wild values, and keep doses within the observed range.");
  };
  for (const Interval& row : result.responses) check(row);
  for (const Interval& row : result.effects) check(row);
  for (const Interval& row : result.coefficients) check(row);
  for (const Interval& row : result.slopes) check(row);
  for (const Interval& row : result.subgroups) check(row);
  for (const Interval& row : result.subgroupResponses) check(row);
  for (const Interval& row : result.averageSlopes) check(row);
}

/// A domain's estimates, with their draws widened and quantiles and the like put in order.
std::vector<Estimates> finish(const DomainFindings& found, const Dictionary& dictionary,
                              Result& result) {
  std::vector<Estimates> all;
  for (const auto& each : found.estimates) {
    all.push_back(*each);
    result.diagnostics.linearDraws |= each->hasLinearDraws;
  }
  const Focus focus = meanOf(all).focus;
  const Dataset& data = focus.data();
  std::vector<Warning> warnings;
  BalanceStep step;
  if (focus.comparison().balances()) {
    step = describeBalanceStep(meanOf(all), dictionary, found.traces);
    const auto isSame = [](const Warning& each) { return each.code == "model-dependence"; };
    if (std::none_of(result.warnings.begin(), result.warnings.end(), isSame))
      warnAboutDependence(meanOf(all), step, result.warnings);
    if (!focus.isSubgroup()) result.diagnostics.balanceStep = step;
  }
  if (data.settings.tuning.bootstrap.widen) widenDraws(all, step.effects);
  std::set<Estimand> kinds;
  for (const Estimates& own : all) kinds.insert(own.focus.estimand().key.estimand);
  kinds.erase(Estimand::Mean);
  for (const Estimand kind : kinds) warnAboutCrossing(data, kind, rearrange(all, kind), warnings);
  if (!focus.isSubgroup())
    result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  return all;
}

void diagnose(const std::vector<Estimates>& all, const CurveChoice& curve,
              const OverlapFindings& overlap, Diagnostics& diagnostics) {
  const Estimates& mean = meanOf(all);
  const Dataset& data = mean.focus.data();
  describeWeighting(data, mean.weights, diagnostics);
  diagnostics.overlap = overlap.groups;
  if (curve.spline)
    diagnostics.support = judgeSupport(Model(mean.focus.estimand(), curve.spline), mean.weights,
                                       overlap.groups, overlap.byDose);
  if (data.settings.curve == Curve::Spline) diagnostics.knots = curve.spline->knots();
  diagnostics.binaryOutcome = data.outcome.isBinary;
  diagnostics.bic = curve.scores;
  diagnostics.subgroups = mean.focus.endpoint().reports;
  for (const Estimates& own : all) {
    if (mean.focus.method().calibrates) diagnostics.calibration.push_back(own.calibration);
    addRepeatSpreads(own, diagnostics.repeats);
  }
}

}  // namespace

Answer summarise(const Focus& focus, const CurveChoice& curve, const Checks& checks,
                 const DomainFindings& whole, const List<DomainFindings>& subgroups) {
  const Dataset& data = focus.data();
  const Target target(data);
  Result result;
  result.settings = data.settings;
  result.settings.degree = curve.degree;
  result.settings.treated = target.treated();

  std::vector<Estimates> all = finish(whole, checks.dictionary, result);
  const Estimates& mean = meanOf(all);
  result.weights = mean.weights;
  diagnose(all, curve, checks.overlap, result.diagnostics);
  std::vector<Warning> first = datasetWarnings(data, target, result.diagnostics, checks.mistakes);
  for (const Estimates& own : all) {
    warnAboutCalibration(own.focus.estimand(), own.calibration, focus.scope(), first);
    warnAboutSupport(own.model, own.repeats[0], result.weights, first);
  }
  result.warnings.insert(result.warnings.begin(), first.begin(), first.end());

  describeDesign(mean, result);
  addTables(all, result);
  result.ratios = ratiosOf(mean);
  result.curveTests = checks.polynomialCheck;
  for (const Estimates& own : all) {
    if (data.settings.curve != Curve::Spline) break;
    for (const CurveTest& test : testShape(own, curve)) result.curveTests.push_back(test);
  }
  warnAboutMisfit(data, curve, result.curveTests, result.warnings);

  std::vector<std::vector<Estimates>> groups;
  for (const auto& group : subgroups) groups.push_back(finish(*group, checks.dictionary, result));
  addSubgroups(groups, result);
  checkFinite(data, result);

  addRobustness(mean, whole.moments, result);
  for (Size k = 0; k < groups.size(); ++k)
    addRobustness(meanOf(groups[k]), subgroups[k]->moments, result);
  addBenchmarks(mean, *whole.moments[0], checks.benchmarks, result);
  addOddsBounds(all, checks.shifts, result);
  for (const Estimates& own : all) warnAboutIntervals(own.focus.estimand(), result);
  return {std::move(result), std::move(all), std::move(groups)};
}

}  // namespace bnnw::internal
