import * as v from "valibot";
import { EstimandKey, OutcomeKey, SubgroupKey } from "./estimates.js";
import { about, type Infer, level, maybeLevel, maybeNumber, number, texts } from "./fields.js";

export type EffectKey = Infer<typeof EffectKey>;
export const EffectKey = v.object({
  ...OutcomeKey.entries,
  treatment: about("Null, as the reference is, for a dose's average slope.", maybeLevel),
  reference: maybeLevel,
});

export type RobustnessRow = Infer<typeof RobustnessRow>;
export const RobustnessRow = v.object({
  ...EffectKey.entries,
  value: about(
    "The share of what is left of the variation in both outcome and treatment that a hidden confounder must explain to bring the estimate to zero.",
    number,
  ),
  valueAtLimit: about("The same for its one-sided limit. Null without draws.", maybeNumber),
  eValue: about("For a two-valued outcome: the risk ratio with both that it needs.", maybeNumber),
  eValueAtLimit: maybeNumber,
});

export type BiasScaleRow = Infer<typeof BiasScaleRow>;
export const BiasScaleRow = v.object({
  ...EffectKey.entries,
  estimate: number,
  stdError: maybeNumber,
  residualSpread: about("The outcome's spread about its prediction.", number),
  residualError: about("The relative standard error of that.", number),
  rieszSpread: about("The root mean square of the effect's Riesz representer.", number),
});

export type BenchmarkRow = Infer<typeof BenchmarkRow>;
export const BenchmarkRow = v.object({
  ...EffectKey.entries,
  covariates: texts,
  outcomeShare: number,
  treatmentShare: number,
  change: about("The estimate without them, less the estimate with them.", number),
});

export type Bounds = Infer<typeof Bounds>;
export const Bounds = v.object({
  lowerBound: about("The least effect that a hidden confounder allows.", number),
  upperBound: number,
  lower: about("The confidence limit below that. Null without draws.", maybeNumber),
  upper: maybeNumber,
});

const effect = { ...EstimandKey.entries, treatment: level, reference: level };

export type OddsBoundsRow = Infer<typeof OddsBoundsRow>;
export const OddsBoundsRow = v.object({ ...effect, odds: number, ...Bounds.entries });

export type TippingPointRow = Infer<typeof TippingPointRow>;
export const TippingPointRow = v.object({
  ...effect,
  odds: about("The least odds factor at which the bounds hold zero. Null past 50.", maybeNumber),
  oddsAtLimit: about("The same for their confidence limits.", maybeNumber),
});

export type Sensitivity = Infer<typeof Sensitivity>;
export const Sensitivity = v.object({
  robustness: about("Empty for a method that does not learn the outcome.", v.array(RobustnessRow)),
  scales: about("All that bounds need, row for row with `robustness`.", v.array(BiasScaleRow)),
  subgroups: v.array(v.object({ ...SubgroupKey.entries, ...RobustnessRow.entries })),
  subgroupScales: v.array(v.object({ ...SubgroupKey.entries, ...BiasScaleRow.entries })),
  strongest: about("Up to three covariates that go most with outcome and treatment.", texts),
  benchmarks: about("How strong some covariates would be if hidden.", v.array(BenchmarkRow)),
  bounds: about("Empty without `oddsBounds`, as the next is.", v.array(OddsBoundsRow)),
  tippingPoints: v.array(TippingPointRow),
});
