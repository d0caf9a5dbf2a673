import { BnnwError } from "../error.js";
import { chooseDecimals, decimalEvidence, type NumberStyle } from "./decimal.js";
import { type Inference, inferColumn } from "./infer.js";
import type { RawColumn } from "./raw-column.js";
import type { Column, ColumnType, ReadOptions, Table, TableSource } from "./types.js";
import { list, show, showAll, suggest } from "./wording.js";

export interface NamedCells {
  name: string;
  label?: string;
  valueLabels?: Record<string, string>;
  raw: RawColumn;
  /** The order of the levels, should the column be text. */
  levels?: string[];
}

/** What every format's reader gives: named cells, or columns whose type the file declares. */
export interface RawTable {
  rowCount: number;
  columns: (NamedCells | Column)[];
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
  const styles = numberStyles(table, options);
  const found = {
    missing: new Set<string>(),
    symbol: new Set<string>(),
    date: new Set<string>(),
    merged: new Set<string>(),
    code: new Set<string>(),
    list: new Set<string>(),
  };
  const columns = table.columns.map((column, index) => {
    if (!("raw" in column)) return column;
    const { name, label, raw, levels } = column;
    const note: Inference["note"] = (kind, detail) =>
      found[kind].add(kind === "merged" ? `${detail} in ${show(name)}` : detail);
    const type = chosenType(options, name);
    const inferred = inferColumn(raw, { ...options, ...styles[index], name, type, locate, note });
    if (label) inferred.label = label;
    if (column.valueLabels) inferred.valueLabels = column.valueLabels;
    if (levels && inferred.type === "text") {
      const present = new Set(inferred.values);
      inferred.levels = [...new Set([...levels, ...present])].filter(
        (level): level is string => level !== null && present.has(level),
      );
    }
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
  const commas = columns.filter(
    ({ type }, index) => type === "number" && styles[index].decimal === ",",
  );
  if (commas.length > 0) source.notes.push("A comma in a number was read as the decimal mark.");
  report(found.missing, "Read as missing");
  report(found.symbol, "Signs and units dropped from numbers, which were not rescaled");
  report(found.date, "Dates, held as days since 1970-01-01");
  report(found.code, "Kept as text, since their numbers are written as strings or codes");
  report(found.list, "Kept as text, since their commas seem to part several answers");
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

function numberStyles(table: RawTable, options: ReadOptions): NumberStyle[] {
  const { decimal } = options;
  const strings = new Map<number, NumberStyle>();
  const columns = table.columns.map((column, at) => {
    const { name } = column;
    const type = chosenType(options, name);
    if (!("raw" in column) || type === "text") return { name, evidence: {} };
    const evidence = decimalEvidence(column.raw);
    if (type) return { name, evidence: { ...evidence, choices: undefined } };
    if (!column.raw.declaredText) return { name, evidence };
    // Declared strings stay text whatever they spell, so a doubt about them stops nothing.
    const { mark, doubtful, choices } = evidence;
    const unsure = !decimal && !mark && doubtful?.separator === ",";
    strings.set(at, { decimal: decimal ?? mark ?? ".", listed: unsure || choices !== undefined });
    return { name, evidence: {} };
  });
  const styles = chooseDecimals(
    columns,
    { decimal, delimiter: table.source.delimiter },
    table.locate,
  );
  return styles.map((style, at) => strings.get(at) ?? style);
}
