import type { GridRow } from "./layout.js";
import { BLANK, type RawCell, type RawColumn } from "./raw-column.js";

/** Cells of a sheet that show one value. Rows count from 1, and columns from 0. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** Gives a name that is merged over several columns to each of them. */
export function spreadAcross(header: GridRow[], merges: Merge[]): void {
  for (const { top, left, right } of merges) {
    const cells = header.find(({ line }) => line === top)?.cells as RawCell[] | undefined;
    if (cells?.[left] === undefined) continue;
    for (let at = left + 1; at <= right && cells[at] === undefined; at++) cells[at] = cells[left];
  }
}

/** Gives a value that is merged over several rows to each of them. True if there was one. */
export function spreadDown(columns: RawColumn[], lines: number[], merges: Merge[]): boolean {
  const tall = merges.filter(({ top, bottom, left }) => bottom > top && columns[left]);
  if (tall.length === 0) return false;
  const rowOf = new Map(lines.map((line, row) => [line, row]));
  let spread = false;
  for (const { top, bottom, left } of tall) {
    const first = rowOf.get(top);
    columns[left].resize(lines.length);
    const { marks, values } = columns[left];
    if (first === undefined || marks[first] === BLANK) continue;
    for (let row = first + 1; lines[row] <= bottom && marks[row] === BLANK; row++) {
      [marks[row], values[row], spread] = [marks[first], values[first], true];
    }
  }
  return spread;
}
