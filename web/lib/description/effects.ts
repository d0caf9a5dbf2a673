import type { Level } from "../options.js";
import type { EffectRow, EstimandKey, Interval, Result, Settings } from "../result/types.js";
import { doseAtShare } from "./curve.js";
import { labelsOf, mainKey } from "./estimands.js";
import { isUnbounded, setText } from "./instrument.js";
import { formatCount, formatInterval, formatNumber, formatPercent } from "./numbers.js";
import { isChance } from "./scales.js";

/** A value as it was written, unless it is a long one such as a median. */
export function levelText(level: Level): string {
  if (typeof level !== "number") return String(level);
  const short = Number.isInteger(level) || Number(level.toPrecision(7)) === level;
  const shown = short
    ? level
    : Number(Math.abs(level) < 1 ? level.toPrecision(3) : level.toFixed(3));
  return String(shown).replace("-", "−");
}

export const estimandText = (key: EstimandKey): string => labelsOf(key, levelText).full;

export const confidenceText = (settings: Settings): string => formatPercent(settings.confidence, 4);

export function listed(items: readonly string[], last = " and "): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")}${last}${items.at(-1)}` : items.join();
}

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** An effect on the mean, rounded to its own uncertainty. On a chance, it is in percentage points. */
export function effectText(
  effect: Interval & Pick<EffectRow, "shape">,
  result: Result,
  like: Interval = effect,
) {
  const factor = isChance(result) ? 100 : 1;
  const scaled = (value: number | null) => (value === null ? null : factor * value);
  const precision = scaled(like.stdError);
  const estimate = formatNumber(factor * effect.estimate, precision);
  return {
    estimate: effect.estimate > 0 ? `+${estimate}` : estimate,
    interval: isUnbounded(effect)
      ? setText(effect, factor)
      : effect.lower === null
        ? null
        : formatInterval(scaled(effect.lower), scaled(effect.upper), precision),
  };
}

/** On the mean, or on what stands in its place. */
export function meanEffects({ effects, settings }: Result): EffectRow[] {
  const { estimand, at } = mainKey(settings);
  return effects.filter(
    (row) => row.estimand === estimand && row.at === at && row.treatment !== row.reference,
  );
}

/** The effect to lead with: the treated or last level's, or that of a high but common dose. */
export function leadingEffect(result: Result): EffectRow {
  const effects = meanEffects(result);
  const { treatmentType, treated } = result.settings;
  if (treatmentType === "discrete") {
    return effects.find((row) => row.treatment === treated) ?? effects[effects.length - 1];
  }
  return doseAtShare(result, effects, 0.75);
}

/** The row of another result that answers the same question as `effect`. */
export function sameEffect({ effects }: Result, effect: EffectRow): EffectRow | undefined {
  const fields = ["estimand", "at", "treatment", "reference"] as const;
  return effects.find((row) => fields.every((field) => row[field] === effect[field]));
}
