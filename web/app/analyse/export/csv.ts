import Papa from "papaparse";

/** Text that a spreadsheet would run. A plain signed number is harmless, and stays a number. */
const FORMULA = /^(?![+-]?\d+(\.\d+)?(e[+-]?\d+)?$)(\s*[=+\-@＝＋－＠]|[\t\r\n])/i;

export function csvOfRows(header: readonly string[], rows: unknown[][]): string {
  const text = Papa.unparse([header, ...rows], {
    escapeFormulae: FORMULA,
    // Some spreadsheets split on these too.
    quotes: (cell: unknown) => typeof cell === "string" && /[;\t]/.test(cell),
  });
  // Excel reads UTF-8 only after a byte-order mark, which other programs are better without.
  return `${/\P{ASCII}/u.test(text) ? "\ufeff" : ""}${text}\r\n`;
}

/** A field that holds a list becomes a numbered column for each item. */
export function csvOfRecords(records: readonly object[]): string {
  const flat = records.map((record) =>
    Object.entries(record).flatMap(([name, value]): [string, unknown][] =>
      Array.isArray(value)
        ? value.map((item, index) => [`${name}${index + 1}`, item])
        : [[name, value]],
    ),
  );
  const header = (flat[0] ?? []).map(([name]) => name);
  const rows = flat.map((entries) => new Map(entries));
  return csvOfRows(
    header,
    rows.map((row) => header.map((name) => row.get(name))),
  );
}

/** A line for each row of the table, in its order; a dropped row has no weight. */
export function csvOfWeights(weights: readonly (number | null)[]): string {
  return `row,weight\r\n${weights.map((weight, index) => `${index + 1},${weight ?? ""}\r\n`).join("")}`;
}
