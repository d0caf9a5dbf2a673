#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bnnw/options.hpp"
#include "bnnw/survival.hpp"

namespace bnnw {

struct EstimandKey {
  Estimand estimand = Estimand::Mean;
  /// The quantile or expectile level, the threshold, or the horizon.
  std::optional<double> at{};
  std::string outcome{};
};

/// Only `estimate` is set when there are no draws.
struct Interval {
  double estimate = 0;
  std::optional<double> stdError{};
  std::optional<double> lower{};
  std::optional<double> upper{};
};

/// What the outcome would be if the whole population had this treatment.
struct Response : EstimandKey, Interval {
  double treatment = 0;
  /// A band that holds for all levels or doses of this estimand at once.
  std::optional<double> bandLower{};
  std::optional<double> bandUpper{};
};

/// `Rays` are all values outside a gap, and `Line` is all values.
enum class SetShape { Interval, Rays, Line };

/// A response minus the response at the reference.
struct Effect : Response {
  double reference = 0;
  /// Of no effect. It is below 1 - confidence just when the interval leaves out zero.
  std::optional<double> pValue{};
  /// The same, allowing for the other outcomes' effects of this treatment on this estimand.
  std::optional<double> adjustedPValue{};
  /// With an instrument: what the confidence set is. Only an interval has `lower` and `upper`.
  std::optional<SetShape> shape{};
  std::optional<double> gapLower{};
  std::optional<double> gapUpper{};
};

struct Coefficient : EstimandKey, Interval {
  /// A level's name, or "1", "t", "t^2", ... and "atom".
  std::string term{};
  /// The link under which the term stands. A threshold's is never the identity.
  Link scale = Link::Identity;
};

/// The curve's derivative, averaged over the observed doses.
struct AverageSlope : EstimandKey, Interval {};

/// `Polynomial` is the one that `coefficients` describe.
enum class Hypothesis { Flat, Linear, Polynomial };

/// A test of the curve's shape, under its link and without the atoms.
struct CurveTest : EstimandKey {
  Hypothesis hypothesis = Hypothesis::Flat;
  double pValue = 1;
};

/// `RateRatio` compares the events for each unit of time at risk, up to a horizon.
enum class RatioMeasure { Ratio, OddsRatio, RateRatio };

/// The mean at one treatment over that at the reference. A limit is empty where it is infinite.
struct Ratio {
  RatioMeasure measure = RatioMeasure::Ratio;
  double treatment = 0;
  double reference = 0;
  double estimate = 0;
  std::optional<double> lower{};
  std::optional<double> upper{};
  std::string outcome{};
  /// With a status: what stands in place of the mean, and at which horizon.
  Estimand estimand = Estimand::Mean;
  std::optional<double> at{};
};

struct SubgroupKey {
  std::string column{};
  std::string group{};
  /// Those with an outcome.
  int rows = 0;
};

/// The band of these holds for all groups of the column at once.
struct SubgroupResponse : SubgroupKey, Response {};
struct SubgroupEffect : SubgroupKey, Effect {};

/// A test that the effects are the same in all groups of a column.
struct Heterogeneity : EstimandKey {
  std::string column{};
  double pValue = 1;
};

struct Warning {
  std::string code{};
  std::string message{};
  /// Set when the warning is about one estimand alone.
  std::optional<EstimandKey> about{};
  /// The columns that it is about, if it is about some in particular.
  std::vector<std::string> columns{};
  /// Suspect values of that column, and for each a row of the sample that has it.
  std::vector<double> values{};
  std::vector<int> rows{};
};

enum class BalanceMeasure { Difference, Correlation };

struct Balance {
  std::string covariate{};
  BalanceMeasure measure = BalanceMeasure::Difference;
  /// The level (or atom) set against the reference (or the doses). Empty for a correlation.
  std::optional<double> treatment{};
  double before = 0;
  double after = 0;
};

/// A level, an atom, or (without `treatment`) all rows on the dose curve.
struct Group {
  std::optional<double> treatment{};
  int rows = 0;
  double effectiveRows = 0;
  /// The share of the group's weight that its heaviest row holds.
  double largestShare = 0;
};

struct HistogramBin {
  double from = 0;
  double to = 0;
  int count = 0;
};

struct WeightSummary {
  double min = 0;
  double p01 = 0;
  double p25 = 0;
  double median = 0;
  double p75 = 0;
  double p99 = 0;
  double max = 0;
  std::vector<HistogramBin> histogram{};
};

/// How likely rows were to get a level, or a range of doses, given their covariates.
struct OverlapGroup {
  std::string label{};
  /// The share of the target population with next to no chance of being in this group.
  double unsupportedShare = 0;
  std::vector<HistogramBin> members{};
  std::vector<HistogramBin> others{};
};

struct Overlap {
  bool poor = false;
  std::vector<OverlapGroup> groups{};
  /// The covariate that alone explains most of the treatment's variance, and that share.
  std::optional<std::string> strongestCovariate{};
  double strongestShare = 0;
};

struct CalibrationReport : EstimandKey {
  CalibrationScope scope = CalibrationScope::Pooled;
  int constraints = 0;
  /// False when exact balance was out of reach and the constraints were relaxed.
  bool feasible = true;
  /// The largest imbalance left in an instrument, in standard deviations.
  double residual = 0;
  int draws = 0;
  int relaxedDraws = 0;
  int separatedDraws = 0;
};

struct DegreeScore {
  int degree = 0;
  double bic = 0;
  bool chosen = false;
};

/// An effect under each fold split, and the standard deviation between them.
struct RepeatSpread : EstimandKey {
  double treatment = 0;
  std::vector<double> estimates{};
  double spread = 0;
};

/// `Levels` are those of a category without columns, and `Slopes` differ between a category's
/// levels. `Kernel` and `Trees` are what those learners found. `Score` are curves in a weighted sum
/// of the covariates.
enum class FeatureKind {
  Covariate,
  Levels,
  Curve,
  Threshold,
  Product,
  Corner,
  Score,
  Slopes,
  Kernel,
  Trees
};

/// Functions of the same covariates and of one kind, which the balance step balanced.
struct BalancedFeatures {
  FeatureKind kind = FeatureKind::Covariate;
  /// Those that a learner used most. Empty for the covariates themselves, which are all balanced.
  std::vector<std::string> covariates{};
  int count = 0;
};

/// What the balance step cost a level, an atom or (without `treatment`) the rows on the curve.
struct BalanceCost {
  std::optional<double> treatment{};
  double effectiveRowsBefore = 0;
  double effectiveRowsAfter = 0;
};

/// An effect on the mean under several ways of adjusting.
struct Adjustments {
  double treatment = 0;
  double withoutStep = 0;
  double covariatesOnly = 0;
  double withoutCalibration = 0;
  /// The one that is reported.
  double withStep = 0;
  /// The bias that may remain. The interval is widened by it.
  double allowance = 0;
};

struct BalanceStep {
  std::vector<BalancedFeatures> features{};
  std::vector<BalanceCost> groups{};
  /// The largest gap in a covariate, in standard deviations, before and after the step.
  double imbalanceBefore = 0;
  double imbalanceAfter = 0;
  std::vector<Adjustments> effects{};
};

/// How much the data say about one reported dose or atom.
struct DoseSupport {
  double treatment = 0;
  /// The rows that its response rests on, after weighting. 0 outside the observed doses.
  double effectiveRows = 0;
  /// The share of the population with next to no chance of a dose like it.
  double unsupportedShare = 0;
  /// Whether either is bad enough to distrust the response there.
  bool thin = false;
};

enum class SubgroupStatus { Estimated, TooSmall, LacksArm };

struct SubgroupReport : SubgroupKey {
  SubgroupStatus status = SubgroupStatus::Estimated;
  /// In the arm that has fewest, after weighting. 0 for a group that was not estimated.
  double effectiveRows = 0;
};

/// How many of an arm's rows have no outcome.
struct OutcomeLoss {
  std::optional<double> treatment{};
  int rows = 0;
  int missing = 0;
};

struct SurveyDesign {
  int strata = 0;
  /// Those with a single cluster, or row.
  int lonelyStrata = 0;
  int degreesOfFreedom = 0;
};

/// A test that the arms differ by chance alone.
struct RandomizationCheck {
  /// The covariate, or column of chances, that is furthest off. Empty if there is none to test.
  std::optional<std::string> column{};
  /// It allows for the number of columns.
  double pValue = 1;
  int blocks = 0;
};

/// How far an instrument moves the treatment.
struct Compliance {
  /// The first stage over its standard error, squared. Empty without draws, or without error.
  std::optional<double> f{};
  /// For a treatment of two levels, the shares that would take it, or not, in any case.
  std::optional<double> alwaysTakers{};
  std::optional<double> neverTakers{};
};

struct Diagnostics {
  std::vector<Balance> balance{};
  std::vector<Group> groups{};
  WeightSummary weights{};
  Overlap overlap{};
  std::vector<CalibrationReport> calibration{};
  std::vector<DegreeScore> bic{};
  std::vector<RepeatSpread> repeats{};
  /// Observed doses, without a mixed treatment's atom.
  std::vector<HistogramBin> doses{};
  std::optional<int> clusters{};
  /// Whether every outcome is 0 or 1, so that the mean is a chance.
  bool binaryOutcome = false;
  /// Empty when the step was not taken.
  std::optional<BalanceStep> balanceStep{};
  /// Empty for a discrete treatment.
  std::vector<DoseSupport> support{};
  /// As `doses`, in bins of equal ratio. Empty unless all are positive.
  std::vector<HistogramBin> logDoses{};
  /// The spline's, if responses follow one.
  std::vector<double> knots{};
  /// Every group of every column, estimated or not.
  std::vector<SubgroupReport> subgroups{};
  /// Empty unless rows without an outcome stayed in the population.
  std::vector<OutcomeLoss> outcomeLoss{};
  /// Whether some estimand's draws came from its linear approximation, which fitted draws
  /// confirmed.
  bool linearDraws = false;
  std::optional<SurveyDesign> survey{};
  std::optional<RandomizationCheck> randomization{};
  std::optional<Compliance> compliance{};
};

/// An effect on the mean. Without `treatment` and `reference` it is a dose's average slope.
struct EffectKey {
  std::optional<double> treatment{};
  std::optional<double> reference{};
  std::string outcome{};
};

/// The equal shares of what is left of the outcome's and the treatment's variation that a hidden
/// confounder must explain to bring the estimate, or its one-sided confidence limit, to zero.
struct Robustness : EffectKey {
  double value = 0;
  std::optional<double> valueAtLimit{};
  /// For an outcome of 0s and 1s: the risk ratio with both that it would need.
  std::optional<double> eValue{};
  std::optional<double> eValueAtLimit{};
};

struct SubgroupRobustness : SubgroupKey, Robustness {};

/// All that bounds on an effect's bias need.
struct BiasScale : EffectKey {
  double estimate = 0;
  std::optional<double> stdError{};
  /// The outcome's spread about its prediction, and the relative standard error of that.
  double residualSpread = 0;
  double residualError = 0;
  /// The root mean square of the effect's Riesz representer.
  double rieszSpread = 0;
};

struct SubgroupBiasScale : SubgroupKey, BiasScale {};

/// How strong a confounder some covariates would be if they were hidden.
struct Benchmark : EffectKey {
  std::vector<std::string> covariates{};
  double outcomeShare = 0;
  double treatmentShare = 0;
  /// The estimate without them, less the estimate with them.
  double change = 0;
};

/// The effects that a hidden confounder allows, and confidence limits around those.
struct Bounds {
  double lowerBound = 0;
  double upperBound = 0;
  std::optional<double> lower{};
  std::optional<double> upper{};
};

struct EffectBounds : EffectKey, Bounds {};

struct OddsBounds : EstimandKey, Bounds {
  double treatment = 0;
  double reference = 0;
  double odds = 1;
};

/// The least odds factor at which an effect's bounds, and their confidence limits, hold zero. Empty
/// beyond 50.
struct TippingPoint : EstimandKey {
  double treatment = 0;
  double reference = 0;
  std::optional<double> odds{};
  std::optional<double> oddsAtLimit{};
};

/// Empty for a method that does not learn the outcome.
struct Sensitivity {
  std::vector<Robustness> robustness{};
  /// These go with `robustness`.
  std::vector<BiasScale> scales{};
  std::vector<SubgroupRobustness> subgroups{};
  std::vector<SubgroupBiasScale> subgroupScales{};
  /// Up to three covariates that go most with both the outcome and the treatment, to benchmark.
  std::vector<std::string> strongest{};
  std::vector<Benchmark> benchmarks{};
  std::vector<OddsBounds> bounds{};
  std::vector<TippingPoint> tippingPoints{};
};

/// A trial's effect on the mean without the covariates.
struct PlainEffect : EffectKey, Interval {
  /// Its variance over that of the reported effect: how many times the rows the covariates are
  /// worth. Empty without draws.
  std::optional<double> efficiency{};
};

/// The mean of a covariate, or the share of one of its levels, among compliers.
struct ComplierMean : Interval {
  std::string covariate{};
  /// The same among all rows.
  double overall = 0;
};

/// No number in a result is NaN or infinite, but for the dropped rows of `targeting`.
struct Result {
  std::vector<Response> responses{};
  std::vector<Effect> effects{};
  std::vector<Coefficient> coefficients{};
  Diagnostics diagnostics{};
  std::vector<Warning> warnings{};
  /// The options as they were used, inferred ones filled in.
  Options settings{};
  /// `draws[i][b]` is bootstrap draw `b` of `responses[i]`. Draws are joint across responses.
  std::vector<std::vector<double>> draws{};
  /// The mean's final weight for each row, scaled to average 1. It is 0 without an outcome.
  std::vector<double> weights{};
  /// The curve's derivative at each reported dose that is no atom.
  std::vector<Response> slopes{};
  std::vector<AverageSlope> averageSlopes{};
  /// Empty without draws. Under the polynomial curve, for the mean alone.
  std::vector<CurveTest> curveTests{};
  /// For an outcome that is never negative, where the reference's mean is positive.
  std::vector<Ratio> ratios{};
  std::vector<SubgroupEffect> subgroups{};
  std::vector<SubgroupResponse> subgroupResponses{};
  /// As `draws`, and joint with them, for `subgroupResponses`.
  std::vector<std::vector<double>> subgroupDraws{};
  /// Empty without draws.
  std::vector<Heterogeneity> heterogeneity{};
  Sensitivity sensitivity{};
  /// With a status: the share that is free of any event, for each treatment and time in turn.
  std::vector<CurvePoint> survival{};
  /// With competing events: the share that has had the event itself.
  std::vector<CurvePoint> incidence{};
  std::vector<ArmFollowUp> followUp{};
  /// As `diagnostics`, for each outcome after the first.
  std::vector<Diagnostics> furtherDiagnostics{};
  /// Empty unless levels were randomised.
  std::vector<PlainEffect> plainEffects{};
  /// The instrument's effects on the treatment and on each outcome. Their `treatment` is a level of
  /// the instrument, as it is in the diagnostics.
  std::vector<Effect> firstStage{};
  std::vector<Effect> intentionToTreat{};
  std::vector<ComplierMean> compliers{};
  /// These five are for a panel.
  std::vector<PeriodEffect> eventStudy{};
  std::vector<CohortEffect> cohorts{};
  std::vector<CellEffect> cells{};
  std::optional<PreTrends> preTrends{};
  std::optional<PanelSummary> panel{};
  std::optional<Targeting> targeting{};
};

}  // namespace bnnw
