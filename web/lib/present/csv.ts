// A result's tables as CSV, unrounded. Papa Parse would do the quoting, but every program that
// imports the package would then load all of it.
import { HORIZON_ESTIMANDS, mainKey } from "../description/estimands.js";
import { inOwnWords } from "../description/own-words.js";
import { BnnwError } from "../error.js";
import { checkResult } from "../result/check.js";
import type { Result } from "../result/types.js";

/** Text that a spreadsheet would run. A plain signed number is harmless, and stays a number. */
const FORMULA = /^(?![+-]?\d+(\.\d+)?(e[+-]?\d+)?$)(\s*[=+\-@＝＋－＠]|[\t\r\n])/i;

function cellOf(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA.test(value) ? `'${value}` : value;
  // Some spreadsheets split on semicolons and tabs too.
  return /[",;\t\r\n\ufeff]|^[ ']| $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvOf(rows: unknown[][]): string {
  const text = rows.map((row) => `${row.map(cellOf).join(",")}\r\n`).join("");
  // Excel reads UTF-8 only after a byte-order mark, which other programs are better without.
  return (/\P{ASCII}/u.test(text) ? "\ufeff" : "") + text;
}

/** The columns `first`, then every other field. A list becomes a numbered column for each item. */
export function csvOfRecords(records: readonly object[], first: readonly string[] = []): string {
  const fieldsOf = ([name, value]: [string, unknown]): [string, unknown][] =>
    Array.isArray(value) ? value.map((item, at) => [`${name}${at + 1}`, item]) : [[name, value]];
  const rows = records.map((record) => new Map(Object.entries(record).flatMap(fieldsOf)));
  const header = [...new Set([...first, ...rows.flatMap((row) => [...row.keys()])])];
  return csvOf([header, ...rows.map((row) => header.map((name) => row.get(name)))]);
}

const TIDY_COLUMNS = [
  ...["table", "outcome", "estimand", "at", "column", "group", "treatment", "reference", "term"],
  ...["measure", "estimate", "stdError", "lower", "upper", "bandLower", "bandUpper", "pValue"],
];

/** Every table of estimates in one CSV: a line for each estimate, under the name of its `table`. */
export function estimatesCsv(result: Result): string {
  checkResult(result);
  const usual = { outcome: result.settings.outcome, ...mainKey(result.settings) };
  const records = Object.entries(inOwnWords(result)).flatMap(([table, rows]) =>
    Array.isArray(rows) && "estimate" in Object(rows[0])
      ? rows.map((row) => ({
          table,
          ...usual,
          ...(table in HORIZON_ESTIMANDS && { estimand: table, at: null }),
          ...(row as object),
        }))
      : [],
  );
  return csvOfRecords(records, TIDY_COLUMNS);
}

// Each array that has a value for each row of the input is named in both of these.
const rowColumns = ({ weights }: Result): [string, readonly unknown[]][] => [["weight", weights]];
export const withoutRows = (result: Result): Result => ({ ...result, weights: [] });

/** A line for each row of the input, in its order. A row that was dropped has only its number. */
export function rowsCsv(result: Result): string {
  checkResult(result);
  if (!result.weights?.length) {
    const message = "This result was saved without its values for each row. Estimate it again.";
    throw new BnnwError("invalid-data", message);
  }
  const columns = rowColumns(result);
  const lines = result.weights.map((_, row) => [row + 1, ...columns.map(([, all]) => all[row])]);
  return csvOf([["row", ...columns.map(([name]) => name)], ...lines]);
}
