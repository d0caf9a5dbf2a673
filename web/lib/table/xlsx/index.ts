import { BnnwError } from "../../error.js";
import type { RawTable } from "../assemble.js";
import type { ReadOptions } from "../types.js";
import { count, show, showAll } from "../wording.js";
import { levelKey } from "../words.js";
import { readSheet } from "./sheet.js";
import { openWorkbook, type Sheet } from "./workbook.js";

/** How many sheets are tried in search of a table. */
const MOST_TRIED = 10;

function findSheet(sheets: Sheet[], wanted: string | number): Sheet {
  const byName = (same: (name: string) => boolean): Sheet | undefined =>
    typeof wanted === "string" ? sheets.find(({ name }) => same(name)) : undefined;
  const found =
    byName((name) => name === wanted) ??
    byName((name) => levelKey(name) === levelKey(String(wanted))) ??
    sheets[Number(wanted) - 1];
  if (found) return found;
  const names = sheets.map(({ name }) => name);
  throw new BnnwError(
    "invalid-option",
    `The option "sheet" is ${show(wanted)}, but the workbook has ${count(names.length, "sheet")}: ` +
      `${showAll(names, 30)}. Give a name, or a position counted from 1.`,
  );
}

/** Reads the chosen sheet, or else the first visible one that is more than a page of notes. */
export async function readWorkbook(bytes: Uint8Array, options: ReadOptions): Promise<RawTable> {
  const book = await openWorkbook(bytes);
  const sheets = book.sheets.map(({ name }) => name);
  const candidates =
    options.sheet === undefined
      ? [...book.sheets].sort((a, b) => Number(a.hidden) - Number(b.hidden)).slice(0, MOST_TRIED)
      : [findSheet(book.sheets, options.sheet)];

  const read = async (sheet: Sheet): Promise<RawTable> => {
    const others = sheets.filter((name) => name !== sheet.name);
    const choice = others.length ? ` The option "sheet" chooses another: ${showAll(others)}.` : "";
    const notes = [`The table is sheet ${show(sheet.name)} of an Excel workbook.${choice}`];
    try {
      return await readSheet(sheet, book, options, {
        format: "xlsx",
        notes,
        sheets,
        sheet: sheet.name,
      });
    } catch (error) {
      if (!(error instanceof BnnwError && error.code === "ambiguous-file" && choice)) throw error;
      throw new BnnwError(error.code, `Sheet ${show(sheet.name)}: ${error.message}${choice}`);
    }
  };

  let fallback: RawTable | undefined;
  for (const sheet of candidates) {
    const table = await read(sheet);
    if (table.rowCount > 0 && table.columns.length > 1) return table;
    if (!fallback?.rowCount) fallback = table;
  }
  return fallback as RawTable;
}
