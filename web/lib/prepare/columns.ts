import { BnnwError } from "../error.js";
import type { Warning } from "../result/types.js";
import { locateRow } from "../table/assemble.js";
import { chooseDecimals, decimalEvidence } from "../table/decimal.js";
import { type Inference, inferColumn } from "../table/infer.js";
import { checkShape } from "../table/limits.js";
import { BLANK, RawColumn, toRawCell, WORD } from "../table/raw-column.js";
import { isRecord } from "../table/rules.js";
import type { BooleanColumn, Column, Data, Table, TextColumn } from "../table/types.js";
import { count, show } from "../table/wording.js";
import { isMissing, levelKey } from "../table/words.js";
import { amountsFor, type Use } from "./amounts.js";

/** Numbers stay in the caller's typed array, whatever its kind. */
export interface Numbers {
  name: string;
  type: "number" | "date";
  values: ArrayLike<number>;
}

export type Categories = TextColumn | BooleanColumn;
export type InputColumn = Numbers | Categories;

/** The three shapes of data behind one face. Only the columns asked for are looked at. */
export interface Columns {
  names: string[];
  rowCount: number;
  /** With `rows`, only those, and nothing is warned of. */
  get(name: string, use?: Use, rows?: Int32Array): InputColumn;
  /** What a file says that the column is. */
  labelOf?(name: string): string | undefined;
  valueLabelsOf?(name: string): Record<string, string> | undefined;
}

export function isNumbers(column: InputColumn): column is Numbers {
  return column.type === "number" || column.type === "date";
}

function refuse(message: string): never {
  throw new BnnwError("invalid-data", message);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function checkedList(name: string, values: unknown, rowCount: number): ArrayLike<unknown> {
  if (!isList(values)) {
    refuse(`Column ${show(name)} must be an array or a typed array, not ${show(values)}.`);
  }
  if (values.length !== rowCount) {
    refuse(
      `Column ${show(name)} has ${count(values.length, "value")}, but the data has ` +
        `${count(rowCount, "row")}. Give every column one value for each row, null if it is missing.`,
    );
  }
  return values;
}

function plainNumbers(cells: ArrayLike<unknown>): ArrayLike<number> | undefined {
  if (ArrayBuffer.isView(cells) && typeof cells[0] === "number") return cells as ArrayLike<number>;
  const values = new Float64Array(cells.length);
  for (let row = 0; row < values.length; row++) {
    const cell = cells[row] ?? Number.NaN;
    if (typeof cell !== "number") return undefined;
    values[row] = cell;
  }
  return values;
}

function usable(column: Column): Column {
  if (column.problem) throw new BnnwError(column.problem.code, column.problem.message);
  return column;
}

/** These stay the caller's own words, so that results can be matched with the data. */
function isYesOrNo({ words, marks }: RawColumn): boolean {
  const isAnswer = (key: string): boolean => key === "yes" || key === "no" || isMissing(key);
  return (
    words.every((word) => isAnswer(levelKey(word))) &&
    marks.every((mark) => mark === WORD || mark === BLANK)
  );
}

function usedAs(use: Use, column: InputColumn): InputColumn {
  const values = column.type === "text" && amountsFor(use, column);
  return values ? { name: column.name, type: "number", values } : column;
}

/** Gives values that did not come through `readTable` the same care. */
function fromCells(name: string, cells: ArrayLike<unknown>, warnings: Warning[]): InputColumn {
  const values = plainNumbers(cells);
  if (values) return { name, type: "number", values };
  const raw = new RawColumn(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = toRawCell(cells[row]);
    if (cell === undefined) {
      throw new BnnwError(
        "invalid-value",
        `Column ${show(name)} has ${show(cells[row])} in ${locateRow(row)}. ` +
          "A cell must be a number, text, a boolean, a date or null.",
      );
    }
    raw.set(row, cell);
  }
  const note: Inference["note"] = (kind, detail) => {
    if (kind !== "merged") return;
    warnings.push({
      code: "merged-levels",
      message:
        `Column ${show(name)} has levels that differ only in case (${detail}), which count as ` +
        "one. If they are different levels, rename them.",
    });
  };
  const type = isYesOrNo(raw) ? "text" : undefined;
  const evidence = decimalEvidence(raw);
  const [style] = chooseDecimals([{ name, evidence }], {}, locateRow);
  return usable(inferColumn(raw, { ...style, name, type, locate: locateRow, note }));
}

const cellsAt = (cells: ArrayLike<unknown>, rows: Int32Array): unknown[] =>
  Array.from(rows, (row) => cells[row]);

function tableColumns({ columns, rowCount }: Table, warnings: Warning[]): Columns {
  const byName = new Map<string, Column>();
  for (const column of columns) {
    if (typeof column?.name !== "string" || byName.has(column.name)) {
      refuse("Every column of a table needs a name of its own. Get the table from readTable.");
    }
    byName.set(column.name, column);
  }
  const get = (name: string, use: Use = "other", rows?: Int32Array): InputColumn => {
    const whole = usable(byName.get(name) as Column);
    const all = checkedList(name, whole.values, rowCount);
    const part = rows && cellsAt(all, rows);
    const cells =
      part && all instanceof Float64Array ? Float64Array.from(part as number[]) : (part ?? all);
    const column = { ...whole, values: cells } as Column;
    const kind = column.type === "text" ? "string" : "boolean";
    const asDeclared = isNumbers(column)
      ? cells instanceof Float64Array
      : Array.from(cells).every((cell) => cell === null || typeof cell === kind);
    return usedAs(use, asDeclared ? column : fromCells(name, cells, rows ? [] : warnings));
  };
  return {
    names: [...byName.keys()],
    rowCount,
    get,
    labelOf: (name) => byName.get(name)?.label,
    valueLabelsOf: (name) => byName.get(name)?.valueLabels,
  };
}

function rowColumns(rows: readonly unknown[], warnings: Warning[]): Columns {
  checkShape(rows.length, 1);
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (!isRecord(row)) {
      refuse(
        `Each row must be an object of named values, but ${locateRow(index)} is ${show(row)}.`,
      );
    }
    for (const name of Object.keys(row)) names.add(name);
  }
  const cellsOf = (name: string, own: readonly unknown[]): unknown[] =>
    (own as Record<string, unknown>[]).map((row) => (Object.hasOwn(row, name) ? row[name] : null));
  const get = (name: string, use: Use = "other", some?: Int32Array): InputColumn =>
    usedAs(
      use,
      fromCells(name, cellsOf(name, some ? cellsAt(rows, some) : rows), some ? [] : warnings),
    );
  return { names: [...names], rowCount: rows.length, get };
}

export function columnsOf(data: Data, treatment: string, warnings: Warning[]): Columns {
  if (Array.isArray(data)) return rowColumns(data, warnings);
  const record: unknown = data;
  if (!isRecord(record) || isList(record) || record instanceof Blob || record instanceof Promise) {
    refuse(
      "The data must be a table, an object of columns or an array of rows. " +
        "For a file or its text, pass the result of `await readTable(file)`.",
    );
  }
  if (Array.isArray(record.columns) && typeof record.rowCount === "number") {
    return tableColumns(data as Table, warnings);
  }
  const measure = record[treatment];
  const rowCount = (isList(measure) ? measure : Object.values(record).find(isList))?.length ?? 0;
  const get = (name: string, use: Use = "other", rows?: Int32Array): InputColumn => {
    const cells = checkedList(name, record[name], rowCount);
    return usedAs(use, fromCells(name, rows ? cellsAt(cells, rows) : cells, rows ? [] : warnings));
  };
  return { names: Object.keys(record), rowCount, get };
}
