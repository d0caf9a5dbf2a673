import { heapsOf } from "../description/curve.js";
import { ESTIMANDS, isFurther } from "../description/estimands.js";
import { isLevel } from "../description/own-words.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { EstimandKey, ResponseRow, Result } from "../result/types.js";
import type { EffectPlotOptions } from "./options.js";

export const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];

/** The mean, or with a status the restricted mean. */
export const usualEstimand = (rows: readonly EstimandKey[]): EstimandKey["estimand"] =>
  rows.some(({ estimand }) => estimand === "restricted-mean") ? "restricted-mean" : "mean";

export function matching<Row extends ResponseRow>(
  rows: readonly Row[],
  choice: EffectPlotOptions,
): Row[] {
  const { estimand = usualEstimand(rows), at, treatment } = choice;
  return rows.filter(
    (row) =>
      row.estimand === estimand &&
      (at === undefined || at === null || row.at === at) &&
      (treatment === undefined || isLevel(row.treatment, treatment)),
  );
}

/** As `matching`, but refuses a choice that the result does not hold. */
export function selectRows<Row extends ResponseRow>(
  rows: readonly Row[],
  choice: EffectPlotOptions,
): Row[] {
  const selected = matching(rows, choice);
  if (selected.length > 0) return selected;

  const { estimand = usualEstimand(rows), at, treatment } = choice;
  const ofEstimand = matching(rows, { estimand });
  const refusal = (message: string) => new BnnwError("invalid-option", message);
  if (ofEstimand.length === 0) {
    const option = isFurther(estimand) && ESTIMANDS[estimand].option;
    const remedy = option ? `Estimate with "${option}" first` : "Plot one that it holds";
    throw refusal(`The result holds no estimand "${estimand}". ${remedy}.`);
  }
  const [field, value] =
    matching(rows, { estimand, at }).length === 0
      ? (["at", at] as const)
      : (["treatment", treatment] as const);
  const held = distinct(ofEstimand.map((row) => JSON.stringify(row[field]))).join(", ");
  throw refusal(
    `The result holds no ${estimand} with "${field}" ${JSON.stringify(value)}. Choose from ${held}.`,
  );
}

/** The rows of each estimand and level of it, in the order in which they come. */
export function byEstimand<Row extends EstimandKey>(rows: readonly Row[]): Row[][] {
  const keyOf = (row: Row): string => `${row.estimand} ${row.at}`;
  return distinct(rows.map(keyOf)).map((key) => rows.filter((row) => keyOf(row) === key));
}

/** The single value, such as "no dose", that a mixed treatment has beside its curve. */
export function atomOf(result: Result): Level | null {
  if (result.settings.treatmentType !== "mixed") return null;
  return Math.min(...heapsOf(result).map(Number));
}
