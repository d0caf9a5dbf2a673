import * as v from "valibot";
import { EstimandKey, OutcomeKey, SubgroupKey } from "./estimates.js";
import {
  about,
  flag,
  type Infer,
  level,
  maybeLevel,
  maybeNumber,
  number,
  numbers,
  optional,
  text,
  texts,
} from "./fields.js";

const arm = about("A level, an atom, or null for all rows on the dose curve.", maybeLevel);

export type BalanceRow = Infer<typeof BalanceRow>;
export const BalanceRow = v.object({
  covariate: text,
  measure: v.picklist(["difference", "correlation"]),
  treatment: about("Set against the reference, or the doses. Null for a correlation.", maybeLevel),
  before: number,
  after: number,
});

export type GroupRow = Infer<typeof GroupRow>;
export const GroupRow = v.object({
  treatment: arm,
  rows: number,
  effectiveRows: number,
  largestShare: about("The share of the group's weight that its heaviest row holds.", number),
});

export type HistogramBin = Infer<typeof HistogramBin>;
export const HistogramBin = v.object({ from: number, to: number, count: number });

const histogram = v.array(HistogramBin);

export type WeightSummary = Infer<typeof WeightSummary>;
export const WeightSummary = about(
  "The final weights, scaled to average 1.",
  v.object({
    ...v.entriesFromList(["min", "p01", "p25", "median", "p75", "p99", "max"], number),
    histogram,
  }),
);

export type OverlapGroup = Infer<typeof OverlapGroup>;
export const OverlapGroup = v.object({
  label: about("A level, or a range of doses.", text),
  unsupportedShare: about("Of the population, with next to no chance of being in it.", number),
  members: about("The estimated chance of being in it, among rows that are.", histogram),
  others: about("The same among rows that are not.", histogram),
});

export type Overlap = Infer<typeof Overlap>;
export const Overlap = v.object({
  poor: flag,
  groups: v.array(OverlapGroup),
  strongestCovariate: about("It alone explains most of the treatment.", v.nullable(text)),
  strongestShare: about("The share of the treatment's variance that it explains.", number),
});

export type CalibrationRow = Infer<typeof CalibrationRow>;
export const CalibrationRow = v.object({
  ...EstimandKey.entries,
  scope: v.picklist(["pooled", "fold"]),
  constraints: number,
  feasible: about("False when exact balance was out of reach, and was relaxed.", flag),
  residual: about("The largest imbalance left, in standard deviations.", number),
  ...v.entriesFromList(["draws", "relaxedDraws", "separatedDraws"], number),
});

export type DegreeRow = Infer<typeof DegreeRow>;
export const DegreeRow = v.object({ degree: number, bic: number, chosen: flag });

export type RepeatRow = Infer<typeof RepeatRow>;
export const RepeatRow = v.object({
  ...EstimandKey.entries,
  treatment: level,
  estimates: about("The effect under each fold split.", numbers),
  spread: about("Their standard deviation.", number),
});

export type BalancedFeatures = Infer<typeof BalancedFeatures>;
export const BalancedFeatures = v.object({
  kind: about(
    '"levels" are of a large category. A "score" is a weighted sum of covariates. "slopes" differ by level. "kernel" and "trees" are what those learners found.',
    v.picklist([
      "covariate",
      "levels",
      "curve",
      "threshold",
      "product",
      "corner",
      "score",
      "slopes",
      "kernel",
      "trees",
    ]),
  ),
  covariates: about("Empty for the covariates themselves, and for a score.", texts),
  count: number,
});

export type BalanceCostRow = Infer<typeof BalanceCostRow>;
export const BalanceCostRow = v.object({
  treatment: arm,
  effectiveRowsBefore: number,
  effectiveRowsAfter: number,
});

export type AdjustmentsRow = Infer<typeof AdjustmentsRow>;
export const AdjustmentsRow = v.object({
  ...OutcomeKey.entries,
  treatment: level,
  ...v.entriesFromList(["withoutStep", "covariatesOnly", "withoutCalibration"], number),
  withStep: about("The effect that is reported.", number),
  allowance: about("The bias that may remain. The interval is widened by it.", number),
});

export type BalanceStep = Infer<typeof BalanceStep>;
export const BalanceStep = v.object({
  features: v.array(BalancedFeatures),
  groups: v.array(BalanceCostRow),
  imbalanceBefore: about("The largest gap in a covariate, in standard deviations.", number),
  imbalanceAfter: number,
  effects: about("Each effect on the mean, by several adjustments.", v.array(AdjustmentsRow)),
});

export type SupportRow = Infer<typeof SupportRow>;
export const SupportRow = v.object({
  treatment: number,
  effectiveRows: about("That its response rests on. 0 outside the observed doses.", number),
  unsupportedShare: about("Of the population, with next to no chance of such a dose.", number),
  thin: about("Whether either is bad enough to distrust the response there.", flag),
});

export type SubgroupReport = Infer<typeof SubgroupReport>;
export const SubgroupReport = v.object({
  ...SubgroupKey.entries,
  status: v.picklist(["estimated", "too-small", "lacks-arm"]),
  effectiveRows: about("In the arm that has fewest. 0 if it was not estimated.", number),
});

export type OutcomeLossRow = Infer<typeof OutcomeLossRow>;
export const OutcomeLossRow = v.object({
  ...OutcomeKey.entries,
  treatment: arm,
  rows: number,
  missing: number,
});

const SurveyDesign = v.object({
  strata: number,
  lonelyStrata: about("Those with a single sampling unit.", number),
  degreesOfFreedom: about("Sampling units less strata, of those that have rows here.", number),
});

const RandomizationCheck = v.object({
  column: about("The one that is furthest off. Null if there is none to test.", v.nullable(text)),
  pValue: about("That the arms differ by chance alone, allowing for all columns.", number),
  blocks: number,
});

const Compliance = v.object({
  f: about("The first stage over its standard error, squared. Null without either.", maybeNumber),
  alwaysTakers: about(
    "The share treated in any case. Null for a dose, as the next is.",
    maybeNumber,
  ),
  neverTakers: maybeNumber,
});

export type Diagnostics = Infer<typeof Diagnostics>;
export const Diagnostics = v.object({
  balance: v.array(BalanceRow),
  groups: v.array(GroupRow),
  weights: WeightSummary,
  overlap: Overlap,
  calibration: about("Empty for a method that does not calibrate.", v.array(CalibrationRow)),
  bic: about("Empty unless BIC chose the degree.", v.array(DegreeRow)),
  repeats: about("Empty unless `repeats` is above 1.", v.array(RepeatRow)),
  doses: about("Those observed, without a mixed treatment's atom. Empty for levels.", histogram),
  clusters: maybeNumber,
  binaryOutcome: optional("Whether every outcome is 0 or 1, so that a mean is a chance.", flag),
  balanceStep: optional("Null when the step was not taken.", v.nullable(BalanceStep)),
  support: optional("How much the data say about each reported dose.", v.array(SupportRow)),
  logDoses: optional("As `doses`, in bins of equal ratio, if all are positive.", histogram),
  knots: optional("The spline's, if responses follow one.", numbers),
  subgroups: optional("Every group of every column, estimated or not.", v.array(SubgroupReport)),
  outcomeLoss: optional("Rows without an outcome that stayed in.", v.array(OutcomeLossRow)),
  linearDraws: optional("Whether some estimand's draws came from its linear approximation.", flag),
  survey: optional("Null without `strata`.", v.nullable(SurveyDesign)),
  randomization: optional("Null without `randomized`.", v.nullable(RandomizationCheck)),
  compliance: optional("Null without `instrument`.", v.nullable(Compliance)),
});
