import { BnnwError } from "../error.js";
import type { RawTable } from "./assemble.js";
import type { Calendar } from "./serial-dates.js";
import type { ReadOptions, TableSource } from "./types.js";
import { count, show, showAll } from "./wording.js";
import { levelKey } from "./words.js";

/** What the cells of every sheet refer to. */
export interface SheetContext extends Calendar {
  strings: string[];
  /** A spreadsheet saved the workbook, so what its formulas store are their results. */
  calculated: boolean;
}

/** How many sheets are tried in search of a table. */
const MOST_TRIED = 10;

export function findSheet<Sheet extends { name: string }>(
  sheets: Sheet[],
  wanted: string | number,
  holder = "workbook",
): Sheet {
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
    `The option "sheet" is ${show(wanted)}, but the ${holder} has ${count(names.length, "sheet")}: ` +
      `${showAll(names, 30)}. Give a name, or a position counted from 1.`,
  );
}

/** A sentence, with a space before it, on the sheets that were not read. */
export function otherSheets(names: string[], chosen: string): string {
  const others = names.filter((name) => name !== chosen);
  return others.length ? ` The option "sheet" chooses another: ${showAll(others)}.` : "";
}

/** Reads the chosen sheet, or else the first visible one that is more than a page of notes. */
export async function readChosenSheet<Sheet extends { name: string; hidden: boolean }>(
  format: "xlsx" | "xls",
  all: Sheet[],
  options: ReadOptions,
  readSheet: (sheet: Sheet, source: TableSource) => RawTable | Promise<RawTable>,
): Promise<RawTable> {
  const sheets = all.map(({ name }) => name);
  const candidates =
    options.sheet === undefined
      ? [...all].sort((a, b) => Number(a.hidden) - Number(b.hidden)).slice(0, MOST_TRIED)
      : [findSheet(all, options.sheet)];

  const read = async (sheet: Sheet): Promise<RawTable> => {
    const choice = otherSheets(sheets, sheet.name);
    const notes = [`The table is sheet ${show(sheet.name)} of an Excel workbook.${choice}`];
    try {
      return await readSheet(sheet, { format, notes, sheets, sheet: sheet.name });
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
