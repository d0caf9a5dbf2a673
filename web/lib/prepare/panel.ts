// A panel's units and times as numbers, and its treatment on the same scale. The core does the rest.
import { dateText } from "../description/days.js";
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level } from "../options.js";
import type { Warning } from "../result/types.js";
import type { CorePanel } from "../runtime/core.js";
import { list, show, showAll } from "../table/wording.js";
import { compareCodePoints, levelKey } from "../table/words.js";
import { type Categories, type Columns, type InputColumn, isNumbers } from "./columns.js";
import { type Category, factorOf, sortLevels } from "./levels.js";
import { finiteValues, gather, isAbsent } from "./rows.js";
import { type EncodedTreatment, encodeTreatment } from "./treatment.js";

export interface EncodedPanel {
  columns: CorePanel;
  treatment: EncodedTreatment;
  /** The user's own value for a time of the core's. */
  timeOf(time: number): Level;
}

export function checkPanelOptions(options: EstimateOptions): void {
  const { unit, time, comparison, population = "treated" } = options;
  if (unit === undefined && time === undefined && comparison === undefined) return;
  if (unit === undefined || time === undefined) {
    throw new BnnwError(
      "invalid-option",
      'A panel needs both the options "unit" and "time". Name the column that says who a row is ' +
        'about and the one that says when, or leave out "unit", "time" and "comparison".',
    );
  }
  if (population !== "treated") {
    throw new BnnwError(
      "invalid-option",
      `A panel gives the effect on the treated, and "population" is ${show(population)}. Leave it out.`,
    );
  }
}

/** Numbered in the order of their ids, so that the order of the rows changes nothing. */
function encodeUnits(column: InputColumn, rows: Int32Array): [Int32Array, string[]] {
  const ids = [...new Set(Array.from(rows, (row) => column.values[row]))];
  ids.sort((a, b) =>
    typeof a === "string" ? compareCodePoints(a, String(b)) : Number(a) - Number(b),
  );
  const places = new Map(ids.map((id, place) => [id, place]));
  return [rows.map((row) => places.get(column.values[row]) as number), ids.map(String)];
}

const ORDERED_PAIRS = ["pre post", "before after", "baseline follow-up", "no yes", "false true"];

/** Words are put in order only where that is certain, as for "wave 2" and "2020Q3". */
export function orderedTimes(column: Categories, seen: Category[]): Category[] | undefined {
  const levels = sortLevels(seen, column);
  const keys = levels.map((level) => levelKey(String(level)));
  if (ORDERED_PAIRS.includes(keys.join(" "))) return levels;
  if (ORDERED_PAIRS.includes([...keys].reverse().join(" "))) return levels.reverse();
  const shapes = new Set(keys.map((key) => key.replace(/\d+/g, "0")));
  const isCounted = (key: string): boolean => /^\D*(?:\d+\D*|\d{4}\D+\d+\D*)$/.test(key);
  const isCertain = shapes.size === 1 && keys.every(isCounted);
  return isCertain ? levels.sort((a, b) => numberOf(a) - numberOf(b)) : undefined;
}

function timeLevels(column: Categories, rows: Int32Array): Category[] {
  const levels = sortLevels(factorOf(column, rows).levels, column);
  const ordered = orderedTimes(column, levels);
  if (ordered) return ordered;
  throw new BnnwError(
    "invalid-data",
    `The times in ${show(column.name)} are text (${showAll(levels, 5)}) whose order is not ` +
      'certain. Give them as numbers, as dates, or as "2020Q1" or "2020-01".',
  );
}

function numberOf(time: Category): number {
  const [first, second = 0] = (String(time).match(/\d+/g) ?? []).map(Number);
  return first + second / 1000;
}

/** A column of first treated times has the type of the times. Any other says yes or no. */
function encodePanelTreatment(
  column: InputColumn,
  time: InputColumn,
  labels: Category[] | undefined,
  rows: Int32Array,
  options: EstimateOptions,
): EncodedTreatment {
  const plain = { levels: null, reference: undefined, treated: undefined };
  if (column.type === "date" && time.type === "date")
    return { ...plain, values: finiteValues(column, rows) };
  if (column.type === "number") {
    const values = gather(column.values, rows, new Float64Array(rows.length));
    const isYesOrNo = new Set(values.filter((value) => !Number.isNaN(value))).size <= 2;
    if (time.type === "number" || (isYesOrNo && values.every((value) => !(value > 9))))
      return { ...encodeTreatment(column, rows.subarray(0, 0), options), values };
  } else if (!isNumbers(column)) {
    const { levels } = factorOf(column, rows);
    const isNever = (level: Category): boolean =>
      /^(?:never|none|0)$/.test(levelKey(String(level)));
    const isTime = (level: Category): boolean => labels?.includes(level) ?? false;
    // Times of "no" and "yes" are no first times of a treatment that is "no" or "yes".
    if (
      labels &&
      levels.every((level) => isNever(level) || (isTime(level) && /\d/.test(String(level))))
    ) {
      const placeOf = (row: number): number => labels.indexOf(column.values[row] as Category) + 1;
      return { ...plain, values: Float64Array.from(rows, placeOf) };
    }
    if (levels.length <= 2) return encodeTreatment(column, rows, options);
  }
  throw new BnnwError(
    "invalid-data",
    `In a panel, treatment ${show(column.name)} must say yes or no in each period, or hold each ` +
      `unit's first treated period, written as in ${show(time.name)}. Leave that empty for a unit ` +
      "that is never treated.",
  );
}

export function encodePanel(
  { unit, time, treatment }: Record<"unit" | "time" | "treatment", InputColumn>,
  rows: Int32Array,
  options: EstimateOptions,
): EncodedPanel {
  const [units, unitLabels] = encodeUnits(unit, rows);
  const labels = isNumbers(time) ? undefined : timeLevels(time, rows);
  // From 1, since a first treated time of 0 means never.
  const places = new Map(labels?.map((label, place) => [label, place + 1]));
  const times = isNumbers(time)
    ? finiteValues(time, rows)
    : Float64Array.from(rows, (row) => places.get(time.values[row] as Category) as number);
  const timeOf = (value: number): Level =>
    labels?.[value - 1] ?? (time.type === "date" ? dateText(value) : value);
  const timeLabels = [...new Set(times)].sort((a, b) => a - b).map((each) => String(timeOf(each)));
  return {
    columns: { units, times, unitName: unit.name, timeName: time.name, unitLabels, timeLabels },
    treatment: encodePanelTreatment(treatment, time, labels, rows, options),
    timeOf,
  };
}

/** Sets aside text that only names the units again, and so repeats too often to look like an id. */
export function withoutUnitNames(
  columns: Columns,
  names: string[],
  rows: Int32Array,
  { unitLabels }: CorePanel,
  needed: ReadonlySet<string>,
  warnings: Warning[],
): string[] {
  const aside = names.filter((name) => {
    const { type, values } = columns.get(name);
    if (type !== "text" || needed.has(name) || unitLabels.length < 10) return false;
    const seen = new Set(Array.from(rows, (row) => values[row]).filter((one) => !isAbsent(one)));
    return seen.size >= 0.9 * unitLabels.length;
  });
  if (aside.length > 0) {
    const message = `Set aside as a label for each unit: ${list(aside.map(show), 50)}. Leave such columns out.`;
    warnings.push({ code: "id-covariate", message });
  }
  return names.filter((name) => !aside.includes(name));
}
