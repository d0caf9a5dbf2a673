import type { RawCell } from "./raw-column.js";

/** A row that is not empty. `line` counts from 1 and includes the empty ones. */
export interface GridRow {
  line: number;
  cells: readonly (RawCell | undefined)[];
}

export interface Layout {
  header: GridRow[];
  /** A row that describes each column. */
  labels?: GridRow;
  /** The last line that is not data. */
  end: number;
}
