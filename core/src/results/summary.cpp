#include "results/summary.hpp"

#include <cmath>
#include <set>

#include "checks/diagnostics/balance.hpp"
#include "checks/diagnostics/dose_support.hpp"
#include "checks/diagnostics/estimand_warnings.hpp"
#include "checks/diagnostics/interval_warnings.hpp"
#include "checks/diagnostics/warnings.hpp"
#include "data/text.hpp"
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

/// One target's estimates, the mean first.
std::vector<Estimates> estimatesFor(Size target, const List<Estimates>& estimates) {
  std::vector<Estimates> own;
  for (const auto& estimate : estimates) {
    if (estimate->focus.targetIndex == target) own.push_back(*estimate);
  }
  return own;
}

/// Widens the draws, and puts quantiles and the like in order.
void finishDraws(std::vector<Estimates>& all, std::span<const Adjustments> allowances,
                 std::vector<Warning>& warnings) {
  const Dataset& data = all[0].focus.data();
  if (data.settings.tuning.bootstrap.widen) widenDraws(all, allowances);
  std::set<Estimand> kinds;
  for (const Estimates& own : all) kinds.insert(own.focus.estimand().key.estimand);
  kinds.erase(Estimand::Mean);
  for (const Estimand kind : kinds) warnAboutCrossing(data, kind, rearrange(all, kind), warnings);
}

Diagnostics diagnose(const std::vector<Estimates>& all, const CurveChoice& curve,
                     const Findings& findings) {
  const Focus& whole = all[0].focus;
  const Dataset& data = whole.data();
  Diagnostics diagnostics = describeWeighting(data, all[0].weights);
  diagnostics.overlap = findings.overlap.groups;
  if (curve.spline) {
    diagnostics.support = judgeSupport(Model(whole.estimand(), curve.spline), all[0].weights,
                                       diagnostics.overlap, findings.overlap.byDose);
  }
  if (data.settings.curve == Curve::Spline) diagnostics.knots = curve.spline->knots();
  diagnostics.binaryOutcome = data.outcome.isBinary;
  diagnostics.bic = curve.scores;
  diagnostics.subgroups = whole.question.subgroups;
  if (whole.question.balances())
    diagnostics.balanceStep = describeBalanceStep(all[0], findings.dictionary, findings.traces);
  for (const Estimates& own : all) {
    if (whole.method().calibrates) diagnostics.calibration.push_back(own.calibration);
    addRepeatSpreads(own, diagnostics.repeats);
  }
  return diagnostics;
}

/// Speaks of the rows as they were given. A row with a count gets the weight of one of its people.
void restoreRows(const Question& question, Result& result) {
  if (question.sourceOf.empty()) return;
  const Dataset& data = question.data();
  std::vector<Double2> sums(question.givenRows);
  Double2 total{};
  for (const auto row : data.outcome.observedAmong(allRows(data.rows()))) {
    const Double2 own{result.weights[row], data.sampling.peopleAt(row)};
    sums[question.sourceOf[row]] += own;
    total += own;
  }
  result.weights.clear();
  for (const Double2& own : sums)
    result.weights.push_back(own[1] > 0 ? own[0] / own[1] * total[1] / total[0] : 0);
  for (Warning& warning : result.warnings) {
    for (int& row : warning.rows) row = static_cast<int>(question.sourceOf[static_cast<Size>(row)]);
  }
}

}  // namespace

Result summarise(const Focus& whole, const CurveChoice& curve, const Findings& findings,
                 const SensitivityFindings& hidden, const List<Estimates>& estimates) {
  const Dataset& data = whole.data();
  std::vector<Estimates> all = estimatesFor(0, estimates);
  Result result;
  result.settings = data.settings;
  result.settings.degree = curve.degree;
  whole.target().record(result.settings);
  result.weights = all[0].weights;
  result.diagnostics = diagnose(all, curve, findings);
  for (const auto& estimate : estimates) result.diagnostics.linearDraws |= estimate->hasLinearDraws;
  const std::optional<BalanceStep>& step = result.diagnostics.balanceStep;

  std::vector<Warning>& warnings = result.warnings;
  warnings = datasetWarnings(data, whole.target(), result.diagnostics, findings.mistakes);
  for (const Estimates& own : all) {
    warnAboutCalibration(own.focus.estimand(), own.calibration, whole.scope(), warnings);
    warnAboutSupport(own.model, own.repeats[0], result.weights, warnings);
  }
  if (step) warnAboutDependence(all[0], *step, warnings);
  finishDraws(all, step.value_or(BalanceStep{}).effects, warnings);
  addTables(all, result);
  result.ratios = ratiosOf(all[0]);

  result.curveTests = findings.polynomialCheck;
  for (const Estimates& own : all) {
    if (data.settings.curve != Curve::Spline) break;
    for (const CurveTest& test : testShape(own, curve)) result.curveTests.push_back(test);
  }
  warnAboutMisfit(data, curve, result.curveTests, warnings);

  std::vector<std::vector<Estimates>> groups;
  for (Size target = 1; target < whole.question.domains.size(); ++target) {
    std::vector<Warning> crossings;
    finishDraws(groups.emplace_back(estimatesFor(target, estimates)), {}, crossings);
  }
  addSubgroups(groups, result);

  checkFinite(data, result);
  addRobustness(all[0], *hidden.moments[0], result);
  for (const std::vector<Estimates>& group : groups)
    addRobustness(group[0], *hidden.moments[group[0].focus.targetIndex], result);
  addBenchmarks(all[0], *hidden.moments[0]->front(), hidden.benchmarks, result);
  addOddsBounds(all, hidden.shifts, result);
  for (const Estimates& own : all) warnAboutIntervals(own.focus.estimand(), result);
  restoreRows(whole.question, result);
  return result;
}

}  // namespace bnnw::internal
