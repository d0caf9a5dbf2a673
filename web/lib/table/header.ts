import { BnnwError } from "../error.js";
import { parseDate } from "./dates.js";
import type { GridRow, Layout } from "./layout.js";
import { splitNumber } from "./numbers.js";
import { type RawCell, RawColumn } from "./raw-column.js";
import { surveyLayout } from "./survey.js";
import type { ReadOptions } from "./types.js";
import { showAll } from "./wording.js";
import { isMissingAmongValues, levelKey, tidyText } from "./words.js";

export function isFilled(cell: RawCell | undefined): boolean {
  return typeof cell === "string" ? cell.trim() !== "" : cell !== null && cell !== undefined;
}

export function cellText(cell: RawCell | undefined): string {
  if (typeof cell !== "object" || cell === null) return tidyText(String(cell ?? ""));
  const column = new RawColumn();
  column.set(0, cell);
  return column.textAt(0);
}

export function cellKind(cell: RawCell | undefined): "blank" | "value" | "word" {
  if (typeof cell !== "string") return cell === null || cell === undefined ? "blank" : "value";
  const key = levelKey(cell);
  if (isMissingAmongValues(key)) return "blank";
  return splitNumber(cell.trim()) ||
    !Number.isNaN(parseDate(key, "dmy")) ||
    /^\d+\/\d+\/\d+/.test(key)
    ? "value"
    : "word";
}

/** How a row compares with the body of the table. */
interface Profile {
  row: GridRow;
  /** Different words, over the columns that the body uses. */
  names: number;
  filled: number;
  /** Words and values in the columns where the body has values. */
  words: number;
  values: number;
}

const WIDEST_SAMPLE = 2_000;

function profileRows(rows: GridRow[]): { profiles: Profile[]; used: number; numeric: number } {
  const kinds = rows.map(({ cells }) => Array.from(cells.slice(0, WIDEST_SAMPLE), cellKind));
  const body = kinds.slice(Math.floor(rows.length / 2));
  const used: number[] = [];
  const numeric: number[] = [];
  for (let column = 0; column < Math.max(...body.map(({ length }) => length)); column++) {
    const tally = (kind: string): number => body.filter((row) => row[column] === kind).length;
    if (tally("value") + tally("word") > 0) used.push(column);
    if (tally("value") > tally("word")) numeric.push(column);
  }
  const profiles = rows.map((row, index) => {
    const where = (columns: number[], kind: string): number[] =>
      columns.filter((column) => kinds[index]?.[column] === kind);
    return {
      row,
      names: new Set(where(used, "word").map((column) => cellText(row.cells[column]))).size,
      filled: used.filter((column) => cellText(row.cells[column]) !== "").length,
      words: where(numeric, "word").length,
      values: where(numeric, "value").length,
    };
  });
  return { profiles, used: used.length, numeric: numeric.length };
}

/** Units or a second row of names, which stand where numbers should. */
function isCaption({ words, values, names }: Profile): boolean {
  return values === 0 && (words > 1 || (words === 1 && names === 1));
}

/** Under the names of numbers, a dash stands for "no unit". */
function isDashes({ cells }: GridRow): boolean {
  return cells.every((cell) => /^[-–—]*$/.test(cellText(cell)));
}

/** Whether `other` names a column that `main` leaves blank, or tells apart two of one name. */
function completes(main: GridRow, other: GridRow): boolean {
  const seen = new Set([""]);
  return Array.from(other.cells.slice(0, WIDEST_SAMPLE)).some((cell, at) => {
    const name = cellText(main.cells[at]);
    const lacking = seen.has(name);
    seen.add(name);
    return lacking && cellKind(cell) === "word";
  });
}

/** A row of names, with the rows beside it that complete them. Units below it are skipped. */
function layoutAround(profiles: Profile[], main: Profile): Layout {
  const at = profiles.indexOf(main);
  const header = [main.row];
  const above = profiles[at - 1];
  const adjoins = above?.row.line === main.row.line - 1 && above.names > 1 && above.values === 0;
  if (adjoins && completes(main.row, above.row)) header.unshift(above.row);
  let end = main.row.line;
  for (const below of profiles.slice(at + 1, at + 4)) {
    if (!isCaption(below) && !(main.words > 1 && isDashes(below.row))) break;
    if (completes(main.row, below.row)) header.push(below.row);
    end = below.row.line;
  }
  return { header, end };
}

function hasYearsForNames({ cells }: GridRow): boolean {
  const values = cells.filter((cell) => cellKind(cell) === "value").map(cellText);
  return (
    new Set(values).size === values.length && values.every((text) => /^(19|20)\d\d\b/.test(text))
  );
}

/** The row with the most names. Of two equal rows the first, unless an empty line follows it. */
function richest(candidates: Profile[], rows: GridRow[]): Profile | undefined {
  let [best] = candidates;
  for (const profile of candidates) {
    const lead = profile.names - best.names || profile.filled - best.filled;
    const apart = !rows.some(({ line }) => line === best.row.line + 1);
    if (lead > 0 || (lead === 0 && apart)) best = profile;
  }
  return best;
}

function detectLayout(rows: GridRow[]): Layout | undefined {
  const { profiles, used, numeric } = profileRows(rows);
  const single = (main: Profile): Layout => layoutAround(profiles, main);
  const isFull = ({ filled }: Profile): boolean => filled >= Math.max(used - 1, Math.min(used, 2));
  if (numeric === 0) return single(profiles.find(isFull) ?? profiles[0]);

  // Three full rows of values in a run are data, so nothing after them is a header.
  const isData = (profile?: Profile): boolean =>
    profile !== undefined && profile.values > profile.words && profile.filled > used / 2;
  const start = profiles.findIndex((_, at) =>
    [0, 1, 2].every((step) => isData(profiles[at + step])),
  );
  const above = start < 0 ? profiles : profiles.slice(0, start);
  const wordy = above.filter(({ words, values }) => words > values);
  const best = richest(wordy, rows);
  if (best && best.names > used / 2) return single(best);

  const first = profiles.find(isFull);
  const last = wordy.at(-1);
  if (last && wordy.length > 1 && wordy.reduce((sum, row) => sum + row.words, 0) > numeric / 2) {
    const from = (wordy.find(({ names }) => names > 1) ?? last).row.line;
    const header = rows.filter(({ line }) => line >= from && line <= last.row.line);
    return { header, end: last.row.line };
  }
  // pandas writes no name above its index, which may be one of only two columns.
  if (
    best &&
    (isFull(best) || (used === 2 && best === profiles[0] && !isFilled(best.row.cells[0])))
  ) {
    return single(best);
  }
  return first &&
    first.names > 0 &&
    hasYearsForNames(first.row) &&
    !hasYearsForNames(rows.at(-1) as GridRow)
    ? single(first)
    : undefined;
}

/** Finds the column names among the first rows of a sheet or text file. */
export function findLayout(rows: GridRow[], chosen: ReadOptions["header"]): Layout {
  if (chosen === false || rows.length === 0) return { header: [], end: 0 };
  const detected = surveyLayout(rows) ?? detectLayout(rows);
  if (chosen === undefined) {
    if (detected) return detected;
    const { line, cells } = (profileRows(rows).profiles.find(({ values }) => values > 0)?.row ??
      rows[0]) as GridRow;
    throw new BnnwError(
      "ambiguous-file",
      `No row looks like column names: row ${line} of the file holds ` +
        `${showAll(cells.slice(0, 5).map(cellText), 4)}. Set the option "header" to the number of ` +
        "the row with the names, or to false if there is none.",
    );
  }
  const lines = [chosen].flat();
  const header = rows.filter(({ line }) => lines.includes(line));
  if (header.length === 0) {
    throw new BnnwError(
      "invalid-option",
      `The option "header" names row ${lines.join(", ")}, where the file has nothing. ` +
        "Rows count from 1, empty ones included.",
    );
  }
  // The other rows of a header are not data, whichever of them gives the names.
  const among = [...(detected?.header ?? []), detected?.labels];
  if (!detected || !header.some((row) => among.includes(row)))
    return { header, end: Math.max(...lines) };
  const labels = header.some((row) => row === detected.labels) ? undefined : detected.labels;
  return { header, labels, end: Math.max(...lines, detected.end) };
}
