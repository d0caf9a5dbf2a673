import { isRecord } from "../rules.js";

type Records = [string, Record<string, unknown>][];

/** Keys such as 0, 1, 2 or p0, p1, p2 differ only in their digits. */
function numbering(keys: string[]): number {
  if (keys.every((key) => /^\d+$/.test(key))) return 2;
  return Number(new Set(keys.map((key) => key.replace(/\d+/g, "0"))).size === 1);
}

/** Positions start near 0, as years and other numbers that name columns do not. */
function countsRows(keys: string[]): boolean {
  return numbering(keys) === 2 && keys.some((key) => Number(key) <= keys.length);
}

function isMixed(values: unknown[]): boolean {
  return new Set(values.filter((value) => value != null).map((value) => typeof value)).size > 1;
}

/** Whether the outer keys name the columns, and the inner ones the rows. */
function runsByColumn(records: Records, inner: string[]): { byColumn: boolean; sure: boolean } {
  const outer = records.map(([key]) => key);
  const mixedWithin = records.some(([, record]) => isMixed(Object.values(record)));
  const mixedAcross = inner.some((key) => isMixed(records.map(([, record]) => record[key])));
  if (mixedWithin !== mixedAcross) return { byColumn: mixedAcross, sure: true };
  const numbered = numbering(inner) - numbering(outer);
  // A table to analyse has more rows than columns.
  const longer = inner.length - outer.length;
  const counted = Number(countsRows(inner)) - Number(countsRows(outer));
  const byColumn = (counted || longer || numbered) >= 0;
  const signs = [numbered, longer].map((sign) => (byColumn ? sign : -sign));
  return { byColumn, sure: signs.every((sign) => sign >= 0) && signs.some((sign) => sign > 0) };
}

/** An object of objects, as pandas writes them: columns by row label, or rows by their label. */
export function labelledTable(
  entries: [string, unknown][],
): (({ columns: [string, unknown[]][] } | { rows: unknown[] }) & { sure: boolean }) | undefined {
  if (entries.length === 0 || !entries.every(([, value]) => isRecord(value))) return undefined;
  const records = entries as Records;
  const inner = Object.keys(records[0][1]);
  if (inner.length === 0) return undefined;
  const alike = records.every(
    ([, record]) =>
      Object.keys(record).length === inner.length &&
      inner.every((key) => Object.hasOwn(record, key)),
  );
  const { byColumn, sure } = alike ? runsByColumn(records, inner) : { byColumn: false, sure: true };
  if (byColumn) {
    return {
      columns: records.map(([name, record]) => [name, inner.map((key) => record[key])]),
      sure,
    };
  }
  const overlap = records.every(([, record]) => inner.some((key) => Object.hasOwn(record, key)));
  return overlap ? { rows: records.map(([, record]) => record), sure } : undefined;
}
