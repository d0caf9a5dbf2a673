import { absent, formatNumber } from "../lib/report.mjs";
import { mean } from "../lib/statistics.mjs";

/** @typedef {Pick<import("./sample.mjs").Row, "estimate" | "stdError" | "lower" | "upper">} Interval */

/** @param {Interval | undefined} row */
export function formatEstimate(row) {
  if (!row) return absent;
  const interval =
    row.lower === null ? "" : ` [${formatNumber(row.lower)}, ${formatNumber(row.upper)}]`;
  return formatNumber(row.estimate) + interval;
}

/**
 * One estimate on real data, averaged over its seeds. What was not estimated is NaN.
 * @param {readonly Interval[]} rows
 */
export function averageOverSeeds(rows) {
  const average = (/** @type {keyof Interval} */ field) =>
    mean(rows.map((row) => row[field] ?? Number.NaN));
  return {
    estimate: average("estimate"),
    stdError: average("stdError"),
    lower: average("lower"),
    upper: average("upper"),
  };
}
