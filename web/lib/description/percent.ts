// A result holds a chance as a fraction. People are shown percent, and differences in points.
import type { EstimandKey, Result } from "../result/types.js";
import { isChance } from "./scales.js";

const AMOUNTS = [
  "estimate",
  "stdError",
  "lower",
  "upper",
  "bandLower",
  "bandUpper",
  "spread",
  "gapLower",
  "gapUpper",
];

const percent = (value: number): number => 100 * value;

function scaled<Row extends EstimandKey>(row: Row): Row {
  const entries = Object.entries(row as object).map(([key, value]) => {
    if (key === "estimates") return [key, value.map(percent)];
    return [key, AMOUNTS.includes(key) && value !== null ? percent(value) : value];
  });
  return Object.fromEntries(entries);
}

/** Whether a row is about a chance. */
export const isPercent = (result: Result, { estimand }: EstimandKey): boolean =>
  estimand === "mean" ? isChance(result) : estimand === "survival" || estimand === "incidence";

/** These rows of a result as they are shown: any that are about a chance, times 100. */
export function inPercent<Row extends EstimandKey>(result: Result, rows: readonly Row[]): Row[] {
  return rows.map((row) => (isPercent(result, row) ? scaled(row) : row));
}

/** Ends the title of a table of such rows. */
export function percentNote(
  result: Result,
  rows: readonly EstimandKey[],
  unit: "percent" | "percentage points" = "percentage points",
): string {
  const chances = rows.filter((row) => isPercent(result, row)).length;
  if (chances === 0) return "";
  const which = isChance(result) ? "the mean" : "shares";
  return chances === rows.length ? `, in ${unit}` : `, with ${which} in ${unit}`;
}
