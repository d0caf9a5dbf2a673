import { BnnwError } from "../error.js";
import { chooseDecimals, decimalEvidence } from "./decimal.js";
import { type Inference, inferColumn } from "./infer.js";
import type { DecimalMark } from "./numbers.js";
import type { RawColumn } from "./raw-column.js";
import type { Column, ColumnType, ReadOptions, Table, TableSource } from "./types.js";
import { list, show, showAll, suggest } from "./wording.js";

/** What every format's reader gives: named cells, or columns whose type the file declares. */
export interface RawTable {
  rowCount: number;
  columns: ({ name: string; raw: RawColumn } | Column)[];
  source: TableSource;
  locate: (row: number) => string;
}

export function locateRow(row: number): string {
  return `row ${row + 1}`;
}

export function chosenType({ types }: ReadOptions, name: string): ColumnType | undefined {
  return types && Object.hasOwn(types, name) ? types[name] : undefined;
}

export function assemble(table: RawTable, options: ReadOptions): Table {
  const { rowCount, source, locate } = table;
  if (rowCount === 0 || table.columns.length === 0) {
    throw new BnnwError(
      "unreadable-file",
      "The file has no rows of data. It needs a row of column names, then a row for each unit.",
    );
  }
  checkTypeNames(table, options);
  const decimals = decimalMarks(table, options);
  const found = {
    missing: new Set<string>(),
    symbol: new Set<string>(),
    date: new Set<string>(),
    merged: new Set<string>(),
  };
  const columns = table.columns.map((column, index) => {
    if (!("raw" in column)) return column;
    const { name, raw } = column;
    const note: Inference["note"] = (kind, detail) =>
      found[kind].add(kind === "merged" ? `${detail} in ${show(name)}` : detail);
    const type = chosenType(options, name);
    const decimal = decimals[index];
    const inferred = inferColumn(raw, { ...options, name, type, decimal, locate, note });
    if (raw.flawed) {
      const message = `In ${locate(raw.flawed.row)}, column ${show(name)} has ${raw.flawed.flaw}.`;
      inferred.problem = { code: "invalid-value", message };
    }
    raw.resize(0);
    return inferred;
  });

  const report = (items: Iterable<string>, sentence: string, format = showAll): void => {
    if ([...items].length > 0) source.notes.push(`${sentence}: ${format([...items])}.`);
  };
  const commas = columns.filter(({ type }, index) => type === "number" && decimals[index] === ",");
  if (commas.length > 0) source.notes.push("A comma in a number was read as the decimal mark.");
  report(found.missing, "Read as missing");
  report(found.symbol, "Signs and units dropped from numbers, which were not rescaled");
  report(found.date, "Dates, held as days since 1970-01-01");
  if (found.merged.size > 0) {
    source.notes.push(`Levels that differ only in case were merged: ${list([...found.merged])}.`);
  }
  for (const { problem } of columns) if (problem) source.notes.push(problem.message);
  return { rowCount, columns, source };
}

function checkTypeNames({ columns }: RawTable, options: ReadOptions): void {
  const names = columns.map(({ name }) => name);
  const unknown = Object.keys(options.types ?? {}).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new BnnwError(
    "unknown-column",
    `The option "types" names ${show(unknown)}, which is not a column. ` +
      suggest(unknown, names, "columns"),
  );
}

function decimalMarks(table: RawTable, options: ReadOptions): DecimalMark[] {
  const { decimal } = options;
  if (decimal) return table.columns.map(() => decimal);
  const columns = table.columns.map((column) => {
    const numeric = "raw" in column && chosenType(options, column.name) !== "text";
    return { name: column.name, evidence: numeric ? decimalEvidence(column.raw) : {} };
  });
  return chooseDecimals(columns, table.source.delimiter, table.locate);
}
