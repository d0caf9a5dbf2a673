/** Missing cells are NaN. A date is held as days since 1970-01-01. */
export interface NumericColumn {
  name: string;
  type: "number" | "date";
  values: Float64Array;
  missing: number;
}

/** Missing cells are null. */
export interface TextColumn {
  name: string;
  type: "text";
  values: (string | null)[];
  missing: number;
  /** The order of the levels, where the file gives one (Stata's value labels). */
  levels?: string[];
}

export interface BooleanColumn {
  name: string;
  type: "boolean";
  values: (boolean | null)[];
  missing: number;
}

export type Column = NumericColumn | TextColumn | BooleanColumn;

/** How a file was read. */
export interface TableSource {
  format: "delimited" | "xlsx" | "stata" | "json";
  /** Plain sentences on everything that was detected, skipped or converted. */
  notes: string[];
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
  | Table
  | Readonly<Record<string, ArrayLike<Cell>>>
  | readonly Readonly<Record<string, Cell>>[];
