// A data frame knows its own types, so nothing here is inferred from the cells.
import { BnnwError, type Column, type Table } from "bnnw";

export interface SentColumn {
  name: string;
  /** The cells of text and of a factor are positions in `levels`. Those of "other" mean nothing. */
  type: "number" | "date" | "boolean" | "text" | "factor" | "other";
  levels?: string[];
  label?: string;
  /** For "other": what the column holds, in the client's words. */
  holds?: string;
}

/** Reading a CSV leaves blank text in a data frame, where it means what it meant in the file. */
const isFilled = (text: string | undefined): text is string => Boolean(text?.trim());

function columnOf(sent: SentColumn, cells: Float64Array): Column {
  const { name, type, levels = [], label, holds } = sent;
  const about = { name, ...(label && { label }) };
  if (type === "text" || type === "factor") {
    const words = levels.map((level) => (isFilled(level) ? level : null));
    const values = Array.from(cells, (code) => words[code] ?? null);
    const missing = values.filter((value) => value === null).length;
    const order = type === "factor" && { levels: levels.filter(isFilled) };
    return { ...about, type: "text", values, missing, ...order };
  }
  const missing = cells.reduce((count, cell) => count + Number(Number.isNaN(cell)), 0);
  if (type === "boolean") {
    const values = Array.from(cells, (cell) => (Number.isNaN(cell) ? null : cell !== 0));
    return { ...about, type, values, missing };
  }
  if (type !== "other") return { ...about, type, values: cells, missing };
  const message =
    `Column ${JSON.stringify(name)} holds ${holds}. Convert it to numbers, text, categories, ` +
    "booleans or dates, or leave it out.";
  const problem = { code: "invalid-data", message } as const;
  return { ...about, type: "number", values: cells, missing, problem };
}

export function tableOf(sent: SentColumn[], rowCount: number, bytes: Uint8Array): Table {
  const names = new Set<string>();
  const columns = sent.map((column, at) => {
    if (names.has(column.name)) {
      const name = JSON.stringify(column.name);
      throw new BnnwError("invalid-data", `Two columns are named ${name}. Rename one of them.`);
    }
    names.add(column.name);
    // A copy, since doubles must start at a multiple of 8.
    const own = new Uint8Array(bytes.subarray(8 * rowCount * at, 8 * rowCount * (at + 1)));
    return columnOf(column, new Float64Array(own.buffer));
  });
  return { rowCount, columns, source: { format: "json", notes: [] } };
}
