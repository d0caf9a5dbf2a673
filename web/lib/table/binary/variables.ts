// What Stata, SPSS and SAS files have in common: typed variables, with labels for them and their values.

import { MS_PER_DAY } from "../../description/days.js";
import { chosenType, locateRow, type RawTable } from "../assemble.js";
import { labelFor, makeNamesUnique } from "../names.js";
import { RawColumn } from "../raw-column.js";
import type { ReadOptions, TableSource, TextColumn } from "../types.js";
import { list, show, showAll } from "../wording.js";
import { compareCodePoints, levelKey, tidyText } from "../words.js";
import type { Cursor } from "./cursor.js";

export type Code = number | string;
export type ValueLabels = ReadonlyMap<Code, string>;
/** Converts a variable's numbers to days since 1970-01-01. */
export type Clock = (value: number) => number;

export interface Variable {
  name: string;
  label: string;
  /** Numbers with NaN for missing, or strings. */
  cells: Float64Array | RawColumn;
  valueLabels?: ValueLabels;
  clock?: Clock;
}

export const DAYS_1960_TO_1970 = 3653;

export function secondsFrom(daysBefore1970: number): Clock {
  return (seconds) => Math.round(seconds * 1000 - daysBefore1970 * MS_PER_DAY) / MS_PER_DAY;
}

/** Each cell's code, or null where it is missing or the option "missing" names it or its label. */
function codesOf({ cells, valueLabels }: Variable, { missing = [] }: ReadOptions): (Code | null)[] {
  const keys = new Set(missing.map((spelling) => levelKey(String(spelling))));
  const unwanted = (code: Code): boolean =>
    keys.has(levelKey(String(code))) || keys.has(levelKey(valueLabels?.get(code) ?? String(code)));
  const isText = cells instanceof RawColumn;
  return Array.from(isText ? cells.values : cells, (value, row) => {
    const code = isText ? cells.textAt(row) : value;
    return code === "" || Number.isNaN(code) || (keys.size > 0 && unwanted(code)) ? null : code;
  });
}

function distinct(cells: (Code | null)[]): Code[] {
  return [...new Set(cells)]
    .filter((code) => code !== null)
    .sort((a, b) => (typeof a === "number" ? a - Number(b) : compareCodePoints(a, String(b))));
}

/** Levels in the order of their codes. Two codes with one label stay apart. */
function labelledColumn(name: string, cells: (Code | null)[], labels: ValueLabels): TextColumn {
  const codes = distinct(cells);
  const texts = codes.map((code) => tidyText(labels.get(code) ?? "") || String(code));
  const uses = new Map<string, number>();
  for (const text of texts) uses.set(text, (uses.get(text) ?? 0) + 1);
  const levels = texts.map((text, at) => (uses.get(text) === 1 ? text : `${text} (${codes[at]})`));
  const levelOf = new Map<Code | null, string>(codes.map((code, at) => [code, levels[at]]));
  const values = cells.map((code) => levelOf.get(code) ?? null);
  const missing = values.reduce((sum, cell) => sum + Number(cell === null), 0);
  return { name, type: "text", values, missing, levels };
}

export function tableOfVariables(
  variables: Variable[],
  rowCount: number,
  file: Cursor,
  options: ReadOptions,
  source: TableSource,
): RawTable {
  const { notes } = source;
  for (const [at, variable] of variables.entries()) variable.name ||= `column ${at + 1}`;
  makeNamesUnique(variables, notes);
  const labelled: string[] = [];
  const partlyLabelled: string[] = [];

  const columns = variables.map((variable): RawTable["columns"][number] => {
    const { name, cells, valueLabels } = variable;
    const label = labelFor(name, variable.label);
    const type = chosenType(options, name);
    if (cells instanceof RawColumn) cells.resize(rowCount);
    let kept: Record<string, string> | undefined;
    if (valueLabels) {
      const coded = codesOf(variable, options);
      const codes = distinct(coded);
      const named = codes.filter((code) => valueLabels.has(code));
      const whole = named.length > 0 && named.length === codes.length;
      if (type === "text" || (!type && whole)) {
        labelled.push(name);
        return { ...labelledColumn(name, coded, valueLabels), ...(label && { label }) };
      }
      coded.forEach((code, row) => {
        if (code !== null) return;
        if (cells instanceof RawColumn) cells.set(row, Number.NaN);
        else cells[row] = Number.NaN;
      });
      if (!type && named.length > 0) {
        kept = Object.fromEntries(named.map((code) => [code, String(valueLabels.get(code))]));
        const examples = named
          .slice(0, 4)
          .map((code) => `${show(code)} is ${show(valueLabels.get(code))}`);
        partlyLabelled.push(`${show(name)} (${list(examples, 3)})`);
      }
    }
    if (cells instanceof RawColumn) return { name, label, raw: cells };
    const clock = type === "number" ? undefined : variable.clock;
    return {
      name,
      label,
      valueLabels: kept,
      raw: RawColumn.of(clock ? cells.map(clock) : cells, clock !== undefined),
    };
  });

  if (labelled.length > 0) notes.push(`Value labels became levels in ${showAll(labelled)}.`);
  if (partlyLabelled.length > 0) {
    notes.push(
      `Only some values have labels, so the codes were kept, in ${list(partlyLabelled)}. ` +
        'List any that mean "no answer" in the option "missing".',
    );
  }
  if (file.guessedEncoding) {
    notes.push('Text was read as Windows-1252. If letters look wrong, set the option "encoding".');
  }
  return { rowCount, columns, source, locate: locateRow };
}
