import type { InputColumn } from "./columns.js";

/** 1 for each of the rows that equals an earlier one in all these columns. */
export function duplicateRows(columns: InputColumn[], rows: Int32Array): Uint8Array {
  const isCopy = new Uint8Array(columns[0].values.length);
  let groups: ArrayLike<number>[] = [rows];
  for (const { values } of columns) {
    groups = groups.flatMap((group) => {
      const parts = new Map<unknown, number[]>();
      for (let at = 0; at < group.length; at++) {
        const row = group[at];
        if (!parts.get(values[row])?.push(row)) parts.set(values[row], [row]);
      }
      return [...parts.values()].filter(({ length }) => length > 1);
    });
  }
  for (const group of groups) for (let at = 1; at < group.length; at++) isCopy[group[at]] = 1;
  return isCopy;
}
