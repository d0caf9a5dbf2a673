// A result's tables as CSV, unrounded. Papa Parse would do the quoting, but every program that
// imports the package would then load all of it.
import { HORIZON_ESTIMANDS, mainKey } from "../description/estimands.js";
import { inOwnWords, ownWord } from "../description/own-words.js";
import { differs } from "../description/targeting.js";
import { BnnwError } from "../error.js";
import { checkResult } from "../result/check.js";
import type { Predictions, Result } from "../result/types.js";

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
  const { targeting, ...own } = inOwnWords(result);
  const { curve, areas, fifths } = targeting ?? {};
  const tables = { ...own, gain: curve, areas, fifths };
  const records = Object.entries(tables).flatMap(([table, rows]) =>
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

type RowColumn = [name: string, values: ArrayLike<unknown>];

const predictionColumns = (predictions: Predictions): RowColumn[] =>
  Array.isArray(predictions)
    ? [["predictedEffect", predictions]]
    : Object.entries(predictions).map(([level, values]) => [`predictedEffect:${level}`, values]);

// Each array that has a value for each row of the input is named in both of these.
function rowColumns({ weights, targeting, settings }: Result): RowColumn[] {
  if (!targeting) return [["weight", weights]];
  const words = settings.words?.[settings.treatment];
  const choices = targeting.rule.choices.map((level) => ownWord(level, words));
  const isFound = differs(targeting.area, settings.confidence);
  return [
    ["weight", weights],
    ...predictionColumns(targeting.predictions),
    ["ruleChoice", isFound ? choices : []],
  ];
}

export function withoutRows(result: Result): Result {
  const { targeting } = result;
  const rule = targeting && { ...targeting.rule, choices: [] };
  return {
    ...result,
    weights: [],
    ...(rule && { targeting: { ...targeting, predictions: [], rule } }),
  };
}

function csvByRow(columns: RowColumn[]): string {
  const lines = Array.from(columns[0][1], (_, row) => [
    row + 1,
    ...columns.map(([, all]) => (Number.isNaN(all[row]) ? null : all[row])),
  ]);
  return csvOf([["row", ...columns.map(([name]) => name)], ...lines]);
}

export const predictionsCsv = (predictions: Predictions): string =>
  csvByRow(predictionColumns(predictions));

/** `rowsCsv`, after the columns of the table that was analysed. */
export function csvBeside(table: RowColumn[], result: Result): string {
  checkResult(result);
  if (!result.weights?.length) {
    const message = "This result was saved without its values for each row. Estimate it again.";
    throw new BnnwError("invalid-data", message);
  }
  const taken = new Set(table.map(([name]) => name));
  const own = rowColumns(result).map(
    ([name, values]): RowColumn => [taken.has(name) ? `${name} (bnnw)` : name, values],
  );
  return csvByRow([...table, ...own]);
}

/** A line for each row of the input, in its order. A row that was dropped has only its number. */
export const rowsCsv = (result: Result): string => csvBeside([], result);
