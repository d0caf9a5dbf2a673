// What a result says about its dose-response curve. Older results say less, and get fewer words.
import type { Level } from "../options.js";
import type { HistogramBin, Result } from "../result/types.js";
import { isFurther } from "./estimands.js";

/** The doses with a response of their own, apart from the curve: "no dose", a cap, a round number. */
export function heapsOf({ settings, diagnostics }: Result): Level[] {
  if (settings.treatmentType === "discrete") return [];
  return diagnostics.groups.flatMap(({ treatment }) => treatment ?? []);
}

export function isThin({ diagnostics }: Result, dose: Level): boolean {
  return diagnostics.support?.some((row) => row.thin && row.treatment === dose) ?? false;
}

/** What a table should say beside a dose. */
export function doseNote(result: Result, dose: Level): string {
  const notes = [heapsOf(result).includes(dose) && "heap", isThin(result, dose) && "thin"];
  return notes.filter(Boolean).join(", ");
}

/** Whether the doses, but for an atom at zero, fit on a logarithmic axis. */
export function hasLogDoses(result: Result): boolean {
  const heaps = heapsOf(result);
  const fits = (dose: Level): boolean => Number(dose) > 0 || (dose === 0 && heaps.includes(dose));
  const observed = result.diagnostics.logDoses ?? [];
  return observed.length > 0 && result.responses.every(({ treatment }) => fits(treatment));
}

function doseBelow(bins: readonly HistogramBin[], share: number): number {
  let left = share * bins.reduce((sum, bin) => sum + bin.count, 0);
  for (const { from, to, count } of bins) {
    if (count > 0 && count >= left) return from + ((to - from) * left) / count;
    left -= count;
  }
  return 0;
}

/** The row nearest the dose that this share of the rows lie below. A thin one only if all are. */
export function doseAtShare<Row extends { treatment: Level }>(
  result: Result,
  rows: readonly Row[],
  share: number,
): Row {
  const dose = doseBelow(result.diagnostics.doses, share);
  const distance = (row: Row): number => Math.abs(Number(row.treatment) - dose);
  const sound = rows.filter((row) => !isThin(result, row.treatment));
  return (sound.length > 0 ? sound : rows).reduce((nearest, row) =>
    distance(row) < distance(nearest) ? row : nearest,
  );
}

export const pValueText = (pValue: number): string =>
  pValue < 0.001 ? "< 0.001" : pValue.toFixed(pValue < 0.1 ? 3 : 2);

export const pText = (pValue: number): string => `p ${pValueText(pValue).replace(/^\d/, "= $&")}`;

/** What the tests make of the mean's curve, at the result's confidence. Null without them. */
export function shapeText(result: Result): string | null {
  const { curveTests = [], settings, coefficients } = result;
  const [flat, linear] = ["flat", "linear"].map((shape) => {
    const test = curveTests.find((row) => !isFurther(row.estimand) && row.hypothesis === shape);
    if (!test) return undefined;
    return { rejected: test.pValue < 1 - settings.confidence, p: `(${pText(test.pValue)})` };
  });
  if (!flat) return null;
  const subject =
    heapsOf(result).length > 0 ? "Apart from its separate points, the curve" : "The curve";
  const link = coefficients.find(({ estimand }) => estimand === "mean")?.scale ?? "identity";
  const scale = link === "identity" ? "" : ` on the ${link} scale`;
  if (!flat.rejected) return `${subject} cannot be told from a flat line ${flat.p}.`;
  if (!linear) return `${subject} is not flat ${flat.p}.`;
  const bend = linear.rejected ? "nor is it straight" : "and may be straight";
  return `${subject} is not flat ${flat.p}, ${bend}${scale} ${linear.p}.`;
}
