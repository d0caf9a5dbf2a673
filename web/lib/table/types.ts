import type { ErrorCode } from "../error.js";

/** Why a column cannot be analysed as it was read. `estimate` refuses it only if it is used. */
export interface ColumnProblem {
  code: ErrorCode;
  message: string;
}

interface ColumnBase {
  name: string;
  /** What the file says that the column is: a variable label, or a survey's question. */
  label?: string;
  /** By value, the file's labels, where only some values have one and the codes were kept. */
  valueLabels?: Record<string, string>;
  missing: number;
  problem?: ColumnProblem;
}

/** Missing cells are NaN. A date is held as days since 1970-01-01. */
export interface NumericColumn extends ColumnBase {
  type: "number" | "date";
  values: Float64Array;
}

/** Missing cells are null. */
export interface TextColumn extends ColumnBase {
  type: "text";
  values: (string | null)[];
  /** The order of the levels, where the file gives one (value labels, ordered categories). */
  levels?: string[];
  /**
   * Set if the cells spell numbers with this mark, and stayed text because the file declares strings
   * or pads them with zeros. Such a column serves as an outcome, a dose or weights.
   */
  decimal?: "." | ",";
}

export interface BooleanColumn extends ColumnBase {
  type: "boolean";
  values: (boolean | null)[];
  /** What the file writes for false and for true, if not those words. */
  words?: [string, string];
}

export type Column = NumericColumn | TextColumn | BooleanColumn;
export type ColumnType = Column["type"];

/** Each option settles something that is otherwise detected. */
export interface ReadOptions {
  format?: TableSource["format"];
  /** The name of a worksheet or SAS data set, or its position counted from 1. */
  sheet?: string | number;
  /** The row or rows with the column names, counted from 1. `false` if there is none. */
  header?: number | readonly number[] | false;
  /** One character. */
  delimiter?: string;
  decimal?: "." | ",";
  /** A label that `TextDecoder` knows, such as `"windows-1250"`. */
  encoding?: string;
  /** Further spellings of a missing value, such as `"refused"` or `-99`. */
  missing?: readonly (string | number)[];
  /** Types by column name. */
  types?: Readonly<Record<string, ColumnType>>;
  /** How to read 01/02/2024: day first or month first. */
  dateOrder?: "dmy" | "mdy";
  /** Keeps levels apart that differ only in case. Default false. */
  caseSensitive?: boolean;
}

/** How a file was read. */
export interface TableSource {
  /** Of a gzip or zip file, the format of the table inside. */
  format: "delimited" | "xlsx" | "xls" | "stata" | "spss" | "sas" | "parquet" | "json";
  /** Plain sentences on everything that was detected, skipped or converted. */
  notes: string[];
  /** Every worksheet of a workbook, and the one that was read. */
  sheets?: string[];
  sheet?: string;
  /** The rows of the file, counted from 1, that gave the column names. */
  header?: number[];
  delimiter?: string;
  encoding?: string;
}

/** Plain data, so it can be posted to and from a worker. */
export interface Table {
  rowCount: number;
  columns: Column[];
  source: TableSource;
}

export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** A table, an object of columns, or an array of rows. */
export type Data =
  Table | Readonly<Record<string, ArrayLike<Cell>>> | readonly Readonly<Record<string, Cell>>[];
