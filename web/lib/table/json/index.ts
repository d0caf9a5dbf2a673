import { BnnwError } from "../../error.js";
import { locateRow, type RawTable } from "../assemble.js";
import { Grid } from "../grid.js";
import { checkShape } from "../limits.js";
import { makeNamesUnique } from "../names.js";
import { type RawCell, RawColumn, toRawCell } from "../raw-column.js";
import { isRecord } from "../rules.js";
import type { ReadOptions, TableSource } from "../types.js";
import { count, show, showAll } from "../wording.js";
import { tidyText } from "../words.js";
import { labelledTable } from "./labelled.js";
import { parsePart, refuseJson, scanJson } from "./scan.js";

const NESTED: RawCell = { flaw: "a list or an object. Give each cell one value" };

function cellOf(value: unknown): RawCell {
  const cell = toRawCell(value);
  return cell === undefined ? NESTED : cell;
}

/** Rows by position, so that those of a long list are parsed one at a time. */
interface Rows {
  length: number;
  at(row: number): unknown;
}

function tableOf(
  named: Iterable<[string, RawColumn]>,
  rows: number,
  source: TableSource,
): RawTable {
  const columns = Array.from(named, ([key, raw], at) => {
    raw.resize(rows);
    return { name: tidyText(key) || `column ${at + 1}`, raw };
  });
  makeNamesUnique(columns, source.notes);
  return { rowCount: rows, columns, source, locate: locateRow };
}

function fromObjects(rows: Rows, source: TableSource): RawTable {
  const columns = new Map<string, RawColumn>();
  const store = (record: Record<string, unknown>, row: number, prefix: string): void => {
    for (const [key, value] of Object.entries(record)) {
      const name = prefix + key;
      if (isRecord(value)) {
        store(value, row, `${name}.`);
        continue;
      }
      let column = columns.get(name);
      if (!column) {
        checkShape(rows.length, columns.size + 1);
        column = new RawColumn(rows.length);
        columns.set(name, column);
      }
      column.set(row, cellOf(value));
    }
  };
  for (let row = 0; row < rows.length; row++) {
    const record = rows.at(row);
    if (!isRecord(record)) refuseJson(`has ${show(record)} as ${locateRow(row)}`);
    store(record, row, "");
  }
  return tableOf(columns, rows.length, source);
}

function fromLists(rows: Rows, options: ReadOptions, source: TableSource): RawTable {
  const grid = new Grid(options, source);
  for (let row = 0; row < rows.length; row++) {
    const cells = rows.at(row);
    if (!Array.isArray(cells)) refuseJson(`has ${show(cells)} as ${locateRow(row)}`);
    grid.add({ line: row + 1, cells: cells.map(cellOf) });
  }
  return grid.finish();
}

function fromRows(rows: Rows, options: ReadOptions, source: TableSource): RawTable {
  if (Array.isArray(rows.at(0))) return fromLists(rows, options, source);
  if (options.header !== undefined) {
    throw new BnnwError(
      "invalid-option",
      'The option "header" does not apply, because these JSON rows name their cells. Leave it out.',
    );
  }
  return fromObjects(rows, source);
}

function fromColumns(lists: [string, unknown[]][], source: TableSource): RawTable {
  const rows = lists[0][1].length;
  checkShape(rows, lists.length);
  const columns = lists.map(([name, cells]): [string, RawColumn] => {
    if (cells.length !== rows) {
      refuseJson(`has ${count(cells.length, "value")} in ${show(name)}, and ${rows} in the first`);
    }
    const raw = new RawColumn(rows);
    for (let row = 0; row < rows; row++) raw.set(row, cellOf(cells[row]));
    return [name, raw];
  });
  return tableOf(columns, rows, source);
}

/** One object: columns by name, or a wrapper around the rows. */
function fromObject(
  object: Record<string, unknown>,
  options: ReadOptions,
  source: TableSource,
): RawTable {
  const entries = Object.entries(object);
  const lists = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const tables = lists.filter(([, [first]]) => typeof first === "object" && first !== null);
  const { columns: names, data } = object;
  if (Array.isArray(names) && Array.isArray(data) && Array.isArray(data[0])) {
    return fromLists([names, ...data], { header: 1, ...options }, source);
  }
  if (tables.length > 1) {
    refuseJson(`holds several lists of rows (${showAll(tables.map(([name]) => name))})`);
  }
  if (tables.length === 1) {
    source.notes.push(`The rows are those under ${show(tables[0][0])}.`);
    return fromRows(tables[0][1], options, source);
  }
  if (lists.length > 0 && lists.length === entries.length) return fromColumns(lists, source);
  const labelled = labelledTable(entries);
  if (!labelled) return fromObjects([object], source);
  const side = "rows" in labelled ? "outer" : "inner";
  source.notes.push(`The ${side} keys only label the rows, and were left out.`);
  if (!labelled.sure) {
    source.notes.push(
      "They could name the columns instead. If the table is on its side, write it as a list of " +
        'rows: in pandas, with orient="records".',
    );
  }
  if ("rows" in labelled) return fromRows(labelled.rows, options, source);
  return fromColumns(labelled.columns, source);
}

export function readJson(text: string, options: ReadOptions, source: TableSource): RawTable {
  const { bounds, inList } = scanJson(text);
  const rows: Rows = {
    length: bounds.length / 2,
    at: (row) => parsePart(text, bounds[2 * row], bounds[2 * row + 1]),
  };
  source.notes.push("The file is JSON.");
  if (rows.length === 0) return fromObjects(rows, source);
  const single = !inList && rows.length === 1 && text[bounds[0]] === "{";
  if (single) return fromObject(rows.at(0) as Record<string, unknown>, options, source);
  return fromRows(rows, options, source);
}
