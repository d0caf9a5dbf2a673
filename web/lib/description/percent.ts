// A result holds a chance as a fraction. People are shown percent, and differences in points.
import type { EstimandKey, Result } from "../result/types.js";
import { isChance } from "./scales.js";

const AMOUNTS = ["estimate", "stdError", "lower", "upper", "bandLower", "bandUpper", "spread"];

const percent = (value: number): number => 100 * value;

function scaled<Row extends EstimandKey>(row: Row): Row {
  if (row.estimand !== "mean") return row;
  const entries = Object.entries(row as object).map(([key, value]) => {
    if (key === "estimates") return [key, value.map(percent)];
    return [key, AMOUNTS.includes(key) && value !== null ? percent(value) : value];
  });
  return Object.fromEntries(entries);
}

/** These rows of a result as they are shown: any that are about a chance, times 100. */
export function inPercent<Row extends EstimandKey>(result: Result, rows: readonly Row[]): Row[] {
  return isChance(result) ? rows.map(scaled) : [...rows];
}

/** Ends the title of a table of such rows. */
export function percentNote(
  result: Result,
  rows: readonly EstimandKey[],
  unit: "percent" | "percentage points" = "percentage points",
): string {
  const means = rows.filter(({ estimand }) => estimand === "mean").length;
  if (!isChance(result) || means === 0) return "";
  return means === rows.length ? `, in ${unit}` : `, with the mean in ${unit}`;
}
