import { levelText as levelLabel } from "../description/effects.js";
import { capitalise, isFurther, labelsOf, unitOf, WORDING } from "../description/estimands.js";
import { isUnbounded } from "../description/instrument.js";
import { labelledRoles } from "../description/labels.js";
import type { Level } from "../options.js";
import type { EffectRow, EstimandKey, Interval, Settings } from "../result/types.js";

/** `percent` is set once the chances have been multiplied by 100. */
export type DrawnSettings = Settings & { percent?: boolean };

const PERCENT = " (%)";

const significant = (digits: number, notation: "standard" | "compact" | "scientific") =>
  new Intl.NumberFormat("en-US", { maximumSignificantDigits: digits, notation });

export function numberLabel(value: number, digits = 4): string {
  const size = Math.abs(value);
  const notation = size >= 1e15 || (size > 0 && size < 1e-5) ? "scientific" : "standard";
  return significant(digits, size >= 1e6 && size < 1e15 ? "compact" : notation)
    .format(value + 0)
    .replace("E", "e")
    .replaceAll("-", "−");
}

export const tickLabel = (value: number): string => numberLabel(value, 7);

export { levelLabel };

/** These would break a line, or make the file invalid XML: `outerHTML` writes "&nbsp;". */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u00a0\ufffe\uffff]/gu, " ");

export function shorten(text: string, length: number): string {
  const characters = [...printable(text)];
  if (characters.length <= length) return characters.join("");
  // Related names tend to differ at their ends.
  const tail = Math.floor((length - 1) / 3);
  const head = characters.slice(0, length - 1 - tail).join("");
  return `${head}…${characters.slice(characters.length - tail).join("")}`;
}

export const estimandLabel = (key: EstimandKey): string => labelsOf(key, tickLabel).short;

/** The outcome's name, or its event's where the outcome is a category. */
export function outcomeLabel({ outcome, event, percent, status }: DrawnSettings): string {
  if (event === null || status !== undefined) return outcome;
  return `the chance that ${outcome} is ${levelLabel(event)}${percent ? PERCENT : ""}`;
}

/** The quantity that an estimand measures, as it reads within a sentence. */
export function quantityLabel(settings: DrawnSettings, { estimand, at }: EstimandKey): string {
  const { outcome } = settings;
  if (estimand === "mean")
    return settings.event === null ? `mean ${outcome}` : outcomeLabel(settings);
  const inPercent = settings.percent && !isFurther(estimand) && unitOf(estimand) === "share";
  const quantity = WORDING[estimand].quantity(outcome, at === null ? null : tickLabel(at));
  return inPercent ? quantity + PERCENT : quantity;
}

export { capitalise };

/** A difference between percentages is in points. */
function asDifference({ percent }: DrawnSettings, quantity: string): string {
  if (!percent || !quantity.endsWith(PERCENT)) return quantity;
  return `${quantity.slice(0, -PERCENT.length)} (percentage points)`;
}

export const slopeLabel = (settings: Settings, quantity: string): string =>
  `Change in ${asDifference(settings, quantity)} per unit of ${settings.treatment}`;

/** Names the effect of one level or dose, or with none given, of each. */
export function effectLabel(settings: Settings, measured: string, level?: Level): string {
  const quantity = asDifference(settings, measured);
  const { treatment } = settings;
  // A panel's treatment may hold times, which are no levels to compare.
  if (settings.unit !== undefined) return `Effect of ${treatment} on ${quantity}`;
  const reference = levelLabel(settings.reference);
  if (settings.instrument !== undefined) {
    const step =
      settings.treatmentType === "discrete"
        ? `${treatment} (against ${reference})`
        : `one more unit of ${treatment}`;
    return `Effect of ${step} on ${quantity}, among compliers`;
  }
  if (level === undefined) return `Effect on ${quantity}, against ${treatment} = ${reference}`;
  return `Effect of ${treatment} (${levelLabel(level)} against ${reference}) on ${quantity}`;
}

/** What the file says that the treatment and the outcome are. */
export const keyOf = (settings: Settings, names?: string[]): string[] =>
  labelledRoles(settings, names).map(({ name, label }) => `${name}: ${label}`);

export const confidenceLabel = ({ confidence }: Settings): string =>
  `${numberLabel(100 * confidence, 6)}%`;

export function intervalLabel(row: Interval & Pick<EffectRow, "shape">): string {
  const { estimate, lower, upper } = row;
  if (isUnbounded(row)) return `${numberLabel(estimate)} (no limits)`;
  if (lower === null || upper === null) return numberLabel(estimate);
  return `${numberLabel(estimate)} (${numberLabel(lower)} to ${numberLabel(upper)})`;
}
