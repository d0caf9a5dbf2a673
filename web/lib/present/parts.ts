// Phrases, columns and tables that several sections share.
import { POPULATIONS } from "../description/choices.js";
import { doseNote } from "../description/curve.js";
import { confidenceText, effectText, estimandText, levelText } from "../description/effects.js";
import { capitalise, isFurther, mainKey } from "../description/estimands.js";
import { setText } from "../description/instrument.js";
import { namingIn } from "../description/labels.js";
import { formatCount, formatInterval, formatNumber } from "../description/numbers.js";
import { inPercent, percentNote } from "../description/percent.js";
import { isChance } from "../description/scales.js";
import type { Level } from "../options.js";
import type {
  EffectRow,
  EstimandKey,
  Interval,
  ResponseRow,
  Result,
  Warning,
} from "../result/types.js";
import {
  type Absent,
  type Block,
  type Column,
  type Columns,
  figures,
  type Span,
  table,
  words,
} from "./blocks.js";
import { choose, type View } from "./view.js";

export const isDose = ({ settings }: Result): boolean => settings.treatmentType !== "discrete";

export const isAdjusted = ({ settings }: Result): boolean =>
  settings.method !== "unadjusted" && settings.covariates.length > 0;

/** What sizes count. */
export const unitsOf = ({ rows, panel }: Result): string =>
  panel ? "units" : rows.people === undefined ? "rows" : "people";

/** By which a number about the mean is multiplied to be shown. */
export const factorOf = (result: Result): number => (isChance(result) ? 100 : 1);

export const nameSpan = (text: string): Span => ({ text, style: "name" });

export const textOf = (spans: readonly Span[]): string =>
  spans.map((span) => (typeof span === "string" ? span : span.text)).join("");

export function quantityOf(result: Result): Span[] {
  const { settings } = result;
  const outcome = nameSpan(namingIn(settings, settings.outcome).name);
  const { at } = mainKey(settings);
  if (at !== null) {
    const event = result.incidence
      ? ["any event"]
      : [nameSpan(`${settings.status} = ${levelText(settings.event ?? 1)}`)];
    return ["the mean time free of ", ...event, ", up to ", outcome, ` = ${levelText(at)},`];
  }
  if (!isChance(result)) return ["the mean of ", outcome];
  return ["the chance that ", outcome, " is ", nameSpan(levelText(settings.event ?? 1))];
}

/** What follows "among", if the population is not everyone. */
export function amongOf({ settings }: Result): Span[] | undefined {
  const { population, treatment, treated, reference } = settings;
  const names = [namingIn(settings, treatment).name, treated ?? "", reference];
  const [column, own, other] = names.map((name) => nameSpan(levelText(name)));
  return POPULATIONS[population].among?.(column, own, other);
}

/** An effect on the mean with its unit, and then its interval in brackets. */
export function amountOf(result: Result, row: Interval, per = ""): Span[] {
  const { settings } = result;
  const { estimate, interval } = effectText(row, result);
  const unit = isChance(result) ? "percentage points" : namingIn(settings, settings.outcome).unit;
  const limits = interval
    ? `${confidenceText(settings)} interval${row.lower === null ? ":" : ""} ${interval}`
    : "no interval was computed";
  return [{ text: estimate + (unit && ` ${unit}`), style: "amount" }, `${per} (${limits})`];
}

export const againstText = ({ settings }: Result): string =>
  `against ${settings.treatment} = ${levelText(settings.reference)}`;

/** The warnings with these codes that bear on the mean. */
export const warningsOn = ({ warnings }: Result, ...codes: string[]): Warning[] =>
  warnings.filter(({ code, estimand = "mean" }) => codes.includes(code) && !isFurther(estimand));

/** Of the effects of the headline's level or dose, the one whose estimand the reader chose. */
export function chooseEstimand(view: View, name: string, label: string): [EffectRow, Block[]] {
  const { result, effect } = view;
  const effects = result.effects.filter((row) => row.treatment === effect.treatment);
  const describe = (row: EffectRow) => ({ value: estimandText(row), label: estimandText(row) });
  return choose(view, { name, label }, effects, describe, effect);
}

export function treatmentColumn(result: Result): Column<{ treatment: Level | null }> {
  return words(result.settings.treatment, ({ treatment }) => {
    if (treatment === null) return "Along the curve";
    const note = doseNote(result, treatment);
    return levelText(treatment) + (note && ` (${note})`);
  });
}

/** Only where the rows are about more than the mean. It marks those that a warning is about. */
export function estimandColumn(
  rows: readonly EstimandKey[],
  warnings: readonly Warning[] = [],
): Column<EstimandKey> | Absent {
  const isWarned = (row: EstimandKey): boolean =>
    warnings.some(({ estimand, at }) => estimand === row.estimand && (at ?? row.at) === row.at);
  return (
    rows.some((row) => row.estimand !== "mean" || isWarned(row)) &&
    words("Estimand", (row) => estimandText(row) + (isWarned(row) ? " (see warning)" : ""))
  );
}

export const countColumn = <Key extends string>(header: string, key: Key) =>
  figures<Record<Key, number>>(header, (row) => formatCount(row[key]));

export const sizeColumn = (result: Result) => countColumn(capitalise(unitsOf(result)), "rows");

export function intervalColumns({ settings }: Result): Column<Interval>[] {
  const estimate = figures<Interval>("Estimate", (row) => formatNumber(row.estimate, row.stdError));
  if (settings.bootstrap === 0) return [estimate];
  return [
    estimate,
    figures(`${confidenceText(settings)} interval`, (row) => setText(row)),
    figures("Std. error", (row) => formatNumber(row.stdError, row.stdError)),
  ];
}

export function responseColumns(
  result: Result,
  rows: readonly ResponseRow[],
): Columns<ResponseRow> {
  // With one row to a kind of estimand, a band says no more than the interval.
  const hasBand = rows.length > new Set(rows.map(({ estimand }) => estimand)).size;
  return [
    estimandColumn(rows, result.warnings),
    treatmentColumn(result),
    ...intervalColumns(result),
    hasBand &&
      rows.some(({ bandLower }) => bandLower !== null) &&
      figures("Simultaneous band", (row) =>
        formatInterval(row.bandLower, row.bandUpper, row.stdError),
      ),
  ];
}

interface EstimateTableOptions {
  note?: string;
  records?: readonly object[];
  /** Of a chance. Default: percentage points. */
  unit?: "percent";
}

/** A table that shows chances in percent and says so, and keeps the fractions for its CSV. */
export function estimateTable<Row extends EstimandKey>(
  result: Result,
  name: string,
  title: string,
  rows: readonly Row[],
  columns: Columns<Row>,
  { note, unit, records = rows }: EstimateTableOptions = {},
): Block[] {
  const heading = title + percentNote(result, rows, unit);
  return table(name, heading, inPercent(result, rows), columns, { note, records });
}

/** Without a curve's row for the reference itself, which is zero. */
export const contrasts = <Row extends { treatment: Level; reference: Level }>(
  rows: readonly Row[],
): Row[] => rows.filter(({ treatment, reference }) => treatment !== reference);
