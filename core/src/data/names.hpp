#pragma once

#include <array>
#include <cstddef>

#include "bnnw/bnnw.hpp"

namespace bnnw::internal {

// What users call each enumerator, in the order of its declaration.
constexpr auto namesOf(TreatmentType /*kind*/) {
  return std::array{"discrete", "continuous", "mixed"};
}
constexpr auto namesOf(Curve /*kind*/) { return std::array{"spline", "polynomial"}; }
constexpr auto namesOf(Hypothesis /*kind*/) { return std::array{"flat", "linear", "polynomial"}; }
constexpr auto namesOf(Link /*kind*/) { return std::array{"identity", "logit", "probit"}; }
constexpr auto namesOf(Population /*kind*/) {
  return std::array{"all", "treated", "untreated", "overlap"};
}
constexpr auto namesOf(MissingOutcomes /*kind*/) { return std::array{"adjust", "drop"}; }
constexpr auto namesOf(RatioMeasure /*kind*/) {
  return std::array{"ratio", "odds-ratio", "rate-ratio"};
}
constexpr auto namesOf(SubgroupStatus /*kind*/) {
  return std::array{"estimated", "too-small", "lacks-arm"};
}
constexpr auto namesOf(Method /*kind*/) {
  return std::array{"bnnw", "dnnw", "p-bnnw", "ipw", "aipw", "ldml", "goe", "unadjusted"};
}
constexpr auto namesOf(NetworkLoss /*kind*/) { return std::array{"logistic", "squared"}; }
constexpr auto namesOf(BoostingStart /*kind*/) { return std::array{"smooth", "constant"}; }
constexpr auto namesOf(CalibrationScope /*kind*/) { return std::array{"pooled", "fold"}; }
constexpr auto namesOf(InstrumentSet /*kind*/) { return std::array{"rich", "basic"}; }
constexpr auto namesOf(TiltForm /*kind*/) { return std::array{"plain", "scaled"}; }
constexpr auto namesOf(Estimand /*kind*/) {
  return std::array{"mean",     "quantile",        "expectile", "distribution",
                    "survival", "restricted-mean", "incidence"};
}
constexpr auto namesOf(BalanceMeasure /*kind*/) { return std::array{"difference", "correlation"}; }
constexpr auto namesOf(FeatureKind /*kind*/) {
  return std::array{"covariate", "levels", "curve",  "threshold", "product",
                    "corner",    "score",  "slopes", "kernel",    "trees"};
}
constexpr auto namesOf(SetShape /*kind*/) { return std::array{"interval", "rays", "line"}; }
constexpr auto namesOf(PanelComparison /*kind*/) { return std::array{"never", "not-yet"}; }
constexpr auto namesOf(CellAdjustment /*kind*/) {
  return std::array{"weighting", "regression", "none"};
}
constexpr auto namesOf(TrendTest /*kind*/) { return std::array{"wald", "largest"}; }
constexpr auto namesOf(Preference /*kind*/) { return std::array{"higher", "lower"}; }
constexpr auto namesOf(Stage /*kind*/) {
  return std::array{"preparing", "learning", "bootstrap", "summary"};
}

template <typename Enum>
const char* nameOf(Enum value) {
  return namesOf(value).at(static_cast<std::size_t>(value));
}

// Each `fields(visit, value)` calls `visit(name, member)` for every member of a public struct, so
// that the bindings and the byte format need no list of their own.

#define BNNW_FIELD(name) visit(#name, value.name)

void fields(auto& visit, Column& value) {
  BNNW_FIELD(name), BNNW_FIELD(values), BNNW_FIELD(levels);
}

void fields(auto& visit, Sample& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(outcome), BNNW_FIELD(covariates), BNNW_FIELD(weights);
  BNNW_FIELD(clusters), BNNW_FIELD(treatmentName), BNNW_FIELD(outcomeName);
  BNNW_FIELD(covariateNames), BNNW_FIELD(levelNames), BNNW_FIELD(controlLevel);
  BNNW_FIELD(covariateLevels), BNNW_FIELD(frequency), BNNW_FIELD(furtherOutcomes);
  BNNW_FIELD(status);
  BNNW_FIELD(outcomeLevels), BNNW_FIELD(strata), BNNW_FIELD(stratumSizes), BNNW_FIELD(blocks);
  BNNW_FIELD(probability), BNNW_FIELD(instrument);
  BNNW_FIELD(panel), BNNW_FIELD(dates);
}
void fields(auto& visit, NetworkTuning& value) {
  BNNW_FIELD(hidden), BNNW_FIELD(loss), BNNW_FIELD(bound), BNNW_FIELD(skip);
  BNNW_FIELD(learningRate), BNNW_FIELD(weightDecay), BNNW_FIELD(batchSize);
  BNNW_FIELD(maxSteps), BNNW_FIELD(patience);
}
void fields(auto& visit, BoostingTuning& value) {
  BNNW_FIELD(trees), BNNW_FIELD(leaves), BNNW_FIELD(learningRate), BNNW_FIELD(minLeafRows);
  BNNW_FIELD(patience), BNNW_FIELD(start);
}
void fields(auto& visit, CalibrationTuning& value) {
  BNNW_FIELD(scope), BNNW_FIELD(instruments), BNNW_FIELD(selfPairs), BNNW_FIELD(splitTraining);
  BNNW_FIELD(tilt);
}
void fields(auto& visit, BalanceTuning& value) {
  BNNW_FIELD(enabled), BNNW_FIELD(strength), BNNW_FIELD(search);
}
void fields(auto& visit, BootstrapTuning& value) { BNNW_FIELD(widen); }
void fields(auto& visit, CurveTuning& value) { BNNW_FIELD(flexible), BNNW_FIELD(knots); }
void fields(auto& visit, Tuning& value) {
  BNNW_FIELD(network), BNNW_FIELD(boosting), BNNW_FIELD(calibration), BNNW_FIELD(balance);
  BNNW_FIELD(bootstrap), BNNW_FIELD(curve);
}
void fields(auto& visit, Subgrouping& value) { BNNW_FIELD(column), BNNW_FIELD(cuts); }
void fields(auto& visit, LevelCost& value) { BNNW_FIELD(level), BNNW_FIELD(cost); }
void fields(auto& visit, TargetingOptions& value) {
  BNNW_FIELD(cost), BNNW_FIELD(costs), BNNW_FIELD(budget), BNNW_FIELD(depth);
  BNNW_FIELD(covariates), BNNW_FIELD(prefer);
}
void fields(auto& visit, Options& value) {
  BNNW_FIELD(treatmentType), BNNW_FIELD(reference), BNNW_FIELD(quantiles), BNNW_FIELD(expectiles);
  BNNW_FIELD(thresholds), BNNW_FIELD(degree), BNNW_FIELD(link), BNNW_FIELD(doses);
  BNNW_FIELD(method), BNNW_FIELD(population), BNNW_FIELD(treated), BNNW_FIELD(folds);
  BNNW_FIELD(repeats), BNNW_FIELD(bootstrap), BNNW_FIELD(confidence), BNNW_FIELD(seed);
  BNNW_FIELD(categorical), BNNW_FIELD(tuning), BNNW_FIELD(curve);
  BNNW_FIELD(subgroups), BNNW_FIELD(missingOutcomes), BNNW_FIELD(benchmarks);
  BNNW_FIELD(oddsBounds), BNNW_FIELD(horizons), BNNW_FIELD(randomized), BNNW_FIELD(comparison);
  BNNW_FIELD(targeting);
}

void fields(auto& visit, EstimandKey& value) {
  BNNW_FIELD(outcome), BNNW_FIELD(estimand), BNNW_FIELD(at);
}
void fields(auto& visit, Interval& value) {
  BNNW_FIELD(estimate), BNNW_FIELD(stdError), BNNW_FIELD(lower), BNNW_FIELD(upper);
}
void fields(auto& visit, Response& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(treatment);
  fields(visit, static_cast<Interval&>(value));
  BNNW_FIELD(bandLower), BNNW_FIELD(bandUpper);
}
void fields(auto& visit, Effect& value) {
  fields(visit, static_cast<Response&>(value));
  BNNW_FIELD(reference), BNNW_FIELD(pValue), BNNW_FIELD(adjustedPValue), BNNW_FIELD(shape);
  BNNW_FIELD(gapLower), BNNW_FIELD(gapUpper);
}
void fields(auto& visit, Coefficient& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(term);
  fields(visit, static_cast<Interval&>(value));
  BNNW_FIELD(scale);
}
void fields(auto& visit, AverageSlope& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  fields(visit, static_cast<Interval&>(value));
}
void fields(auto& visit, CurveTest& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(hypothesis), BNNW_FIELD(pValue);
}
void fields(auto& visit, DoseSupport& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(effectiveRows), BNNW_FIELD(unsupportedShare), BNNW_FIELD(thin);
}
void fields(auto& visit, Ratio& value) {
  BNNW_FIELD(outcome), BNNW_FIELD(measure), BNNW_FIELD(treatment), BNNW_FIELD(reference);
  BNNW_FIELD(estimate), BNNW_FIELD(lower), BNNW_FIELD(upper), BNNW_FIELD(estimand), BNNW_FIELD(at);
}
void fields(auto& visit, CurvePoint& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(time), BNNW_FIELD(estimate), BNNW_FIELD(stdError);
  BNNW_FIELD(lower), BNNW_FIELD(upper), BNNW_FIELD(bandLower), BNNW_FIELD(bandUpper);
  BNNW_FIELD(atRisk), BNNW_FIELD(unadjusted);
}
void fields(auto& visit, AtRisk& value) { BNNW_FIELD(time), BNNW_FIELD(count); }
void fields(auto& visit, ArmFollowUp& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(events), BNNW_FIELD(competing), BNNW_FIELD(censored);
  BNNW_FIELD(longest), BNNW_FIELD(atRisk);
}
void fields(auto& visit, PanelColumns& value) {
  BNNW_FIELD(units), BNNW_FIELD(times), BNNW_FIELD(unitName), BNNW_FIELD(timeName);
  BNNW_FIELD(unitLabels), BNNW_FIELD(timeLabels);
}
void fields(auto& visit, PanelEffect& value) {
  BNNW_FIELD(estimate), BNNW_FIELD(stdError), BNNW_FIELD(lower), BNNW_FIELD(upper);
  BNNW_FIELD(bandLower), BNNW_FIELD(bandUpper), BNNW_FIELD(units);
}
void fields(auto& visit, PeriodEffect& value) {
  BNNW_FIELD(period);
  fields(visit, static_cast<PanelEffect&>(value));
}
void fields(auto& visit, CohortEffect& value) {
  BNNW_FIELD(cohort);
  fields(visit, static_cast<PanelEffect&>(value));
}
void fields(auto& visit, CellEffect& value) {
  BNNW_FIELD(cohort), BNNW_FIELD(time), BNNW_FIELD(period);
  fields(visit, static_cast<PanelEffect&>(value));
  BNNW_FIELD(comparisonUnits), BNNW_FIELD(observed), BNNW_FIELD(adjustment);
}
void fields(auto& visit, PreTrends& value) {
  BNNW_FIELD(pValue), BNNW_FIELD(test), BNNW_FIELD(drift), BNNW_FIELD(driftAtLimit);
  BNNW_FIELD(largestStep), BNNW_FIELD(breakdown), BNNW_FIELD(breakdownAtLimit);
}
void fields(auto& visit, PanelSummary& value) {
  BNNW_FIELD(units), BNNW_FIELD(periods), BNNW_FIELD(rows), BNNW_FIELD(neverTreated);
  BNNW_FIELD(leftOut), BNNW_FIELD(holdsFirstTreated);
}
void fields(auto& visit, SubgroupKey& value) {
  BNNW_FIELD(column), BNNW_FIELD(group), BNNW_FIELD(rows);
}
void fields(auto& visit, SubgroupResponse& value) {
  fields(visit, static_cast<SubgroupKey&>(value));
  fields(visit, static_cast<Response&>(value));
}
void fields(auto& visit, SubgroupEffect& value) {
  fields(visit, static_cast<SubgroupKey&>(value));
  fields(visit, static_cast<Effect&>(value));
}
void fields(auto& visit, Heterogeneity& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(column), BNNW_FIELD(pValue);
}
void fields(auto& visit, SubgroupReport& value) {
  fields(visit, static_cast<SubgroupKey&>(value));
  BNNW_FIELD(status), BNNW_FIELD(effectiveRows);
}
void fields(auto& visit, OutcomeLoss& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(rows), BNNW_FIELD(missing);
}
void fields(auto& visit, Warning& value) {
  BNNW_FIELD(code), BNNW_FIELD(message), BNNW_FIELD(about), BNNW_FIELD(columns);
  BNNW_FIELD(values), BNNW_FIELD(rows);
}
void fields(auto& visit, Balance& value) {
  BNNW_FIELD(covariate), BNNW_FIELD(measure), BNNW_FIELD(treatment), BNNW_FIELD(before);
  BNNW_FIELD(after);
}
void fields(auto& visit, Group& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(rows), BNNW_FIELD(effectiveRows), BNNW_FIELD(largestShare);
}
void fields(auto& visit, HistogramBin& value) {
  BNNW_FIELD(from), BNNW_FIELD(to), BNNW_FIELD(count);
}
void fields(auto& visit, WeightSummary& value) {
  BNNW_FIELD(min), BNNW_FIELD(p01), BNNW_FIELD(p25), BNNW_FIELD(median), BNNW_FIELD(p75);
  BNNW_FIELD(p99), BNNW_FIELD(max), BNNW_FIELD(histogram);
}
void fields(auto& visit, OverlapGroup& value) {
  BNNW_FIELD(label), BNNW_FIELD(unsupportedShare), BNNW_FIELD(members), BNNW_FIELD(others);
}
void fields(auto& visit, Overlap& value) {
  BNNW_FIELD(poor), BNNW_FIELD(groups), BNNW_FIELD(strongestCovariate), BNNW_FIELD(strongestShare);
}
void fields(auto& visit, CalibrationReport& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(scope), BNNW_FIELD(constraints), BNNW_FIELD(feasible), BNNW_FIELD(residual);
  BNNW_FIELD(draws), BNNW_FIELD(relaxedDraws), BNNW_FIELD(separatedDraws);
}
void fields(auto& visit, DegreeScore& value) {
  BNNW_FIELD(degree), BNNW_FIELD(bic), BNNW_FIELD(chosen);
}
void fields(auto& visit, RepeatSpread& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(estimates), BNNW_FIELD(spread);
}
void fields(auto& visit, BalancedFeatures& value) {
  BNNW_FIELD(kind), BNNW_FIELD(covariates), BNNW_FIELD(count);
}
void fields(auto& visit, BalanceCost& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(effectiveRowsBefore), BNNW_FIELD(effectiveRowsAfter);
}
void fields(auto& visit, Adjustments& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(withoutStep), BNNW_FIELD(covariatesOnly);
  BNNW_FIELD(withoutCalibration), BNNW_FIELD(withStep), BNNW_FIELD(allowance);
}
void fields(auto& visit, BalanceStep& value) {
  BNNW_FIELD(features), BNNW_FIELD(groups), BNNW_FIELD(imbalanceBefore), BNNW_FIELD(imbalanceAfter);
  BNNW_FIELD(effects);
}
void fields(auto& visit, SurveyDesign& value) {
  BNNW_FIELD(strata), BNNW_FIELD(lonelyStrata), BNNW_FIELD(degreesOfFreedom);
}
void fields(auto& visit, RandomizationCheck& value) {
  BNNW_FIELD(column), BNNW_FIELD(pValue), BNNW_FIELD(blocks);
}
void fields(auto& visit, Compliance& value) {
  BNNW_FIELD(f), BNNW_FIELD(alwaysTakers), BNNW_FIELD(neverTakers);
}
void fields(auto& visit, Diagnostics& value) {
  BNNW_FIELD(balance), BNNW_FIELD(groups), BNNW_FIELD(weights), BNNW_FIELD(overlap);
  BNNW_FIELD(calibration), BNNW_FIELD(bic), BNNW_FIELD(repeats), BNNW_FIELD(doses);
  BNNW_FIELD(clusters), BNNW_FIELD(binaryOutcome), BNNW_FIELD(balanceStep);
  BNNW_FIELD(support), BNNW_FIELD(logDoses), BNNW_FIELD(knots);
  BNNW_FIELD(subgroups), BNNW_FIELD(outcomeLoss), BNNW_FIELD(linearDraws);
  BNNW_FIELD(survey), BNNW_FIELD(randomization), BNNW_FIELD(compliance);
}
void fields(auto& visit, EffectKey& value) {
  BNNW_FIELD(outcome), BNNW_FIELD(treatment), BNNW_FIELD(reference);
}
void fields(auto& visit, Robustness& value) {
  fields(visit, static_cast<EffectKey&>(value));
  BNNW_FIELD(value), BNNW_FIELD(valueAtLimit), BNNW_FIELD(eValue);
  BNNW_FIELD(eValueAtLimit);
}
void fields(auto& visit, SubgroupRobustness& value) {
  fields(visit, static_cast<SubgroupKey&>(value));
  fields(visit, static_cast<Robustness&>(value));
}
void fields(auto& visit, BiasScale& value) {
  fields(visit, static_cast<EffectKey&>(value));
  BNNW_FIELD(estimate), BNNW_FIELD(stdError), BNNW_FIELD(residualSpread);
  BNNW_FIELD(residualError), BNNW_FIELD(rieszSpread);
}
void fields(auto& visit, SubgroupBiasScale& value) {
  fields(visit, static_cast<SubgroupKey&>(value));
  fields(visit, static_cast<BiasScale&>(value));
}
void fields(auto& visit, Benchmark& value) {
  fields(visit, static_cast<EffectKey&>(value));
  BNNW_FIELD(covariates), BNNW_FIELD(outcomeShare), BNNW_FIELD(treatmentShare);
  BNNW_FIELD(change);
}
void fields(auto& visit, OddsBounds& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(reference), BNNW_FIELD(odds);
  BNNW_FIELD(lowerBound), BNNW_FIELD(upperBound), BNNW_FIELD(lower), BNNW_FIELD(upper);
}
void fields(auto& visit, TippingPoint& value) {
  fields(visit, static_cast<EstimandKey&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(reference), BNNW_FIELD(odds);
  BNNW_FIELD(oddsAtLimit);
}
void fields(auto& visit, Sensitivity& value) {
  BNNW_FIELD(robustness), BNNW_FIELD(scales), BNNW_FIELD(subgroups);
  BNNW_FIELD(subgroupScales), BNNW_FIELD(strongest), BNNW_FIELD(benchmarks);
  BNNW_FIELD(bounds), BNNW_FIELD(tippingPoints);
}
void fields(auto& visit, PlainEffect& value) {
  fields(visit, static_cast<EffectKey&>(value));
  fields(visit, static_cast<Interval&>(value));
  BNNW_FIELD(efficiency);
}
void fields(auto& visit, ComplierMean& value) {
  BNNW_FIELD(covariate);
  fields(visit, static_cast<Interval&>(value));
  BNNW_FIELD(overall);
}
void fields(auto& visit, ModelColumn& value) {
  BNNW_FIELD(column), BNNW_FIELD(cuts), BNNW_FIELD(levels);
}
void fields(auto& visit, ModelFactor& value) { BNNW_FIELD(column), BNNW_FIELD(values); }
void fields(auto& visit, ModelTerm& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(coefficient), BNNW_FIELD(factors);
}
void fields(auto& visit, EffectModel& value) {
  BNNW_FIELD(columns), BNNW_FIELD(factors), BNNW_FIELD(terms);
}
void fields(auto& visit, Gain& value) {
  BNNW_FIELD(estimate), BNNW_FIELD(stdError), BNNW_FIELD(lower), BNNW_FIELD(upper);
}
void fields(auto& visit, GainPoint& value) {
  fields(visit, static_cast<Gain&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(share), BNNW_FIELD(bandLower), BNNW_FIELD(bandUpper);
}
void fields(auto& visit, GainArea& value) {
  fields(visit, static_cast<Gain&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(pValue);
}
void fields(auto& visit, FifthEffect& value) {
  fields(visit, static_cast<Gain&>(value));
  BNNW_FIELD(treatment), BNNW_FIELD(fifth), BNNW_FIELD(predicted);
}
void fields(auto& visit, EffectModifier& value) {
  BNNW_FIELD(treatment), BNNW_FIELD(covariate), BNNW_FIELD(share);
}
void fields(auto& visit, RuleCondition& value) {
  BNNW_FIELD(column), BNNW_FIELD(atLeast), BNNW_FIELD(below), BNNW_FIELD(levels);
  BNNW_FIELD(missing);
}
void fields(auto& visit, RuleLeaf& value) {
  BNNW_FIELD(conditions), BNNW_FIELD(treatment), BNNW_FIELD(share);
}
void fields(auto& visit, TreatmentRule& value) {
  BNNW_FIELD(tree), BNNW_FIELD(value), BNNW_FIELD(overEveryone), BNNW_FIELD(overRandom);
  BNNW_FIELD(everyone), BNNW_FIELD(choices);
}
void fields(auto& visit, Targeting& value) {
  BNNW_FIELD(predictions), BNNW_FIELD(curve), BNNW_FIELD(areas), BNNW_FIELD(fifths);
  BNNW_FIELD(modifiers), BNNW_FIELD(rule), BNNW_FIELD(model);
}
void fields(auto& visit, Result& value) {
  BNNW_FIELD(responses), BNNW_FIELD(effects), BNNW_FIELD(coefficients), BNNW_FIELD(diagnostics);
  BNNW_FIELD(warnings), BNNW_FIELD(settings), BNNW_FIELD(draws), BNNW_FIELD(weights);
  BNNW_FIELD(slopes), BNNW_FIELD(averageSlopes), BNNW_FIELD(curveTests);
  BNNW_FIELD(ratios), BNNW_FIELD(subgroups), BNNW_FIELD(subgroupResponses);
  BNNW_FIELD(subgroupDraws), BNNW_FIELD(heterogeneity), BNNW_FIELD(sensitivity);
  BNNW_FIELD(survival), BNNW_FIELD(incidence), BNNW_FIELD(followUp);
  BNNW_FIELD(furtherDiagnostics), BNNW_FIELD(plainEffects), BNNW_FIELD(firstStage);
  BNNW_FIELD(intentionToTreat), BNNW_FIELD(compliers);
  BNNW_FIELD(eventStudy), BNNW_FIELD(cohorts), BNNW_FIELD(cells), BNNW_FIELD(preTrends);
  BNNW_FIELD(panel), BNNW_FIELD(targeting);
}

#undef BNNW_FIELD

}  // namespace bnnw::internal
