// What hidden confounding it would take, in words. None of them says that a result is safe: whether
// such a confounder exists is a question for someone who knows the field.
import type { Level } from "../options.js";
import type {
  BenchmarkRow,
  Bounds,
  EffectKey,
  EstimandKey,
  Result,
  RobustnessRow,
} from "../result/types.js";
import { boundsOn } from "./bounds.js";
import { levelText } from "./effects.js";
import { mainKey } from "./estimands.js";
import { isLevel } from "./own-words.js";
import { isChance } from "./scales.js";

/** Tipping points are sought up to this odds factor. */
const LARGEST_ODDS = 50;

export function shareText(share: number): string {
  if (share === 0) return "0%";
  if (share < 0.001) return "under 0.1%";
  return share > 0.99 ? "over 99%" : `${Number((100 * share).toPrecision(2))}%`;
}

/** An odds factor or an E-value. */
export const factorText = (factor: number): string => factor.toFixed(factor < 10 ? 2 : 1);

export const oddsText = (odds: number | null): string =>
  odds === null ? `over ${LARGEST_ODDS}` : factorText(odds);

/** One level's or dose's row, or with null the average slope's. By default, the leading one. */
export function rowFor<Row extends EffectKey>(
  { settings }: Result,
  rows: readonly Row[],
  treatment?: Level | null,
): Row | undefined {
  if (treatment !== undefined) return rows.find((row) => isLevel(row.treatment, treatment));
  return rows.find((row) => row.treatment === settings.treated) ?? rows.at(-1);
}

const robustnessOf = (result: Result, treatment?: Level | null): RobustnessRow | undefined =>
  rowFor(result, result.sensitivity?.robustness ?? [], treatment);

function subjectOf({ settings, sensitivity }: Result, { treatment }: EffectKey): string {
  if (treatment === null) return "the average slope";
  const on = settings.status === undefined ? "" : " on the restricted mean";
  if (sensitivity?.robustness.length === 1) return on ? `the effect${on}` : "this effect";
  return `the effect of ${settings.treatment} = ${levelText(treatment)}${on}`;
}

/** Without an estimand, it is an effect on the mean. */
export type ShownKey = EffectKey & Partial<EstimandKey>;

function intervalOf(result: Result, key: ShownKey) {
  const { estimand, at = null } = key.estimand ? key : mainKey(result.settings);
  const { treatment } = key;
  const rows =
    treatment === null
      ? (result.averageSlopes ?? [])
      : result.effects.filter((row) => row.treatment === treatment);
  return rows.find((row) => row.estimand === estimand && row.at === at);
}

/** What to multiply an effect by to show it, and the standard error that it is then rounded to. */
export function unitsOf(result: Result, key: ShownKey): { factor: number; precision: number } {
  const { estimate = 0, stdError } = intervalOf(result, key) ?? {};
  const factor = (key.estimand ?? "mean") === "mean" && isChance(result) ? 100 : 1;
  return { factor, precision: factor * (stdError || Math.abs(estimate) / 10) };
}

function holdsZero(result: Result, key: EffectKey): boolean {
  const { lower = null, upper = null } = intervalOf(result, key) ?? {};
  return lower !== null && upper !== null && lower <= 0 && upper >= 0;
}

/** One sentence on what would explain an effect on the mean away. Null if the result cannot say. */
export function sensitivityText(result: Result, treatment?: Level | null): string | null {
  const row = robustnessOf(result, treatment);
  if (!row) return null;
  const subject = subjectOf(result, row);
  const share = `${shareText(row.value)} of the variation that the covariates leave in both treatment and outcome`;
  if (holdsZero(result, row) || row.valueAtLimit === 0) {
    return `Chance alone could explain ${subject} away, and so could a hidden confounder that accounts for ${share}.`;
  }
  const withChance =
    row.valueAtLimit === null ? "" : `, or ${shareText(row.valueAtLimit)} allowing for chance`;
  return `To explain ${subject} away, a hidden confounder would have to account for ${share}${withChance}.`;
}

export function eValueText(result: Result, treatment?: Level | null): string | null {
  const { eValue = null, eValueAtLimit = null } = robustnessOf(result, treatment) ?? {};
  if (eValue === null) return null;
  const atLimit = eValueAtLimit === null ? "" : ` (${factorText(eValueAtLimit)} for the interval)`;
  return `The E-value is ${factorText(eValue)}${atLimit}: to explain the risk ratio away, a hidden confounder would need a risk ratio that large with both treatment and outcome.`;
}

export const benchmarkName = ({ covariates }: BenchmarkRow): string => covariates.join(" + ");

/** Each benchmark, with the effects that a hidden confounder as strong would allow. */
export function benchmarkBounds({ sensitivity, settings }: Result): (BenchmarkRow & Bounds)[] {
  return (sensitivity?.benchmarks ?? []).flatMap((row) => {
    const scale = sensitivity?.scales.find(({ treatment }) => treatment === row.treatment);
    return scale ? [{ ...row, ...boundsOn(scale, row, settings.confidence) }] : [];
  });
}
