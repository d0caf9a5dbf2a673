import * as v from "valibot";
import { LINKS } from "../../description/choices.js";
import { FURTHER_ESTIMANDS, HORIZON_ESTIMANDS } from "../../description/estimands.js";
import {
  about,
  type Infer,
  keysOf,
  level,
  maybeLevel,
  maybeNumber,
  number,
  optional,
  text,
} from "./fields.js";

export type Estimand = Infer<typeof Estimand>;
export const Estimand = v.picklist([
  "mean",
  ...FURTHER_ESTIMANDS,
  ...keysOf(HORIZON_ESTIMANDS).options,
]);

export type OutcomeKey = Infer<typeof OutcomeKey>;
export const OutcomeKey = v.object({
  outcome: optional("The outcome that the row is about.", text),
  category: optional("For an outcome of categories, the one whose share it is.", maybeLevel),
});

export type EstimandKey = Infer<typeof EstimandKey>;
export const EstimandKey = v.object({
  ...OutcomeKey.entries,
  estimand: Estimand,
  at: about(
    "The quantile or expectile level, the threshold or the horizon. Null for the mean.",
    maybeNumber,
  ),
});

export type Interval = Infer<typeof Interval>;
export const Interval = v.object({
  estimate: number,
  stdError: about("Null, as the limits are, when `bootstrap` is 0.", maybeNumber),
  lower: maybeNumber,
  upper: maybeNumber,
});

export type ResponseRow = Infer<typeof ResponseRow>;
export const ResponseRow = v.object({
  ...EstimandKey.entries,
  treatment: level,
  ...Interval.entries,
  bandLower: about("The band holds for all levels or doses of this estimand at once.", maybeNumber),
  bandUpper: maybeNumber,
});

export type EffectRow = Infer<typeof EffectRow>;
export const EffectRow = v.object({
  ...ResponseRow.entries,
  reference: level,
  pValue: optional("Of no effect. Null without draws.", maybeNumber),
  adjustedPValue: optional("The same, allowing for the number of outcomes.", maybeNumber),
  shape: optional(
    'With an instrument, the confidence set. Only an "interval" has limits: "rays" are all values outside a gap, and "line" is all values.',
    v.picklist(["interval", "rays", "line"]),
  ),
  gapLower: optional("The ends of that gap.", number),
  gapUpper: v.optional(number),
});

export type PlainEffectRow = Infer<typeof PlainEffectRow>;
export const PlainEffectRow = v.object({
  ...OutcomeKey.entries,
  treatment: level,
  reference: level,
  ...Interval.entries,
  efficiency: about(
    "Its variance over that of the adjusted effect. Null without draws.",
    maybeNumber,
  ),
});

export type ComplierRow = Infer<typeof ComplierRow>;
export const ComplierRow = v.object({
  covariate: about('A column, or a level of one as "sex=female".', text),
  ...Interval.entries,
  overall: about("The same among all rows.", number),
});

export type CoefficientRow = Infer<typeof CoefficientRow>;
export const CoefficientRow = v.object({
  ...EstimandKey.entries,
  term: about('A level, or "1", "t", "t^2", ... and "atom".', text),
  scale: optional("Shares at thresholds are never on the identity scale.", keysOf(LINKS)),
  ...Interval.entries,
});

export type AverageSlopeRow = Infer<typeof AverageSlopeRow>;
export const AverageSlopeRow = v.object({ ...EstimandKey.entries, ...Interval.entries });

export type CurveTestRow = Infer<typeof CurveTestRow>;
export const CurveTestRow = v.object({
  ...EstimandKey.entries,
  hypothesis: about(
    '"polynomial" is the one that `coefficients` describe.',
    v.picklist(["flat", "linear", "polynomial"]),
  ),
  pValue: number,
});

export type RatioRow = Infer<typeof RatioRow>;
export const RatioRow = v.object({
  ...OutcomeKey.entries,
  estimand: optional("With `status`, what stands in place of the mean.", Estimand),
  at: optional("Its horizon.", maybeNumber),
  measure: about(
    'A "rate-ratio" is of events for each unit of time at risk.',
    v.picklist(["ratio", "odds-ratio", "rate-ratio"]),
  ),
  treatment: level,
  reference: level,
  estimate: number,
  lower: about("A limit is null where it is infinite, and without draws.", maybeNumber),
  upper: maybeNumber,
});

export type SubgroupKey = Infer<typeof SubgroupKey>;
export const SubgroupKey = v.object({
  column: text,
  group: about('A value of the column, a range such as "30 to under 45", or "(missing)".', text),
  rows: about("Those with an outcome.", number),
});

export type SubgroupRow = Infer<typeof SubgroupRow>;
export const SubgroupRow = v.object({ ...SubgroupKey.entries, ...EffectRow.entries });

export type SubgroupResponseRow = Infer<typeof SubgroupResponseRow>;
export const SubgroupResponseRow = v.object({ ...SubgroupKey.entries, ...ResponseRow.entries });

export type HeterogeneityRow = Infer<typeof HeterogeneityRow>;
export const HeterogeneityRow = v.object({ ...EstimandKey.entries, column: text, pValue: number });
