import type { RawTable } from "../assemble.js";
import { parseDate } from "../dates.js";
import { FormulaResults, UNCALCULATED } from "../formulas.js";
import { Grid } from "../grid.js";
import { checkShape, limits } from "../limits.js";
import type { Merge } from "../merges.js";
import type { RawCell } from "../raw-column.js";
import { styledNumber } from "../serial-dates.js";
import type { ReadOptions, TableSource } from "../types.js";
import { show } from "../wording.js";
import { RichText, type Sheet, totalledRanges, type Workbook } from "./workbook.js";
import { type Attributes, damagedWorkbook, readPieces, readXml } from "./xml.js";

const WIDEST_SHEET = 16_384;
const FILLED_CELL_END = /[^>\s]<\/(?:v|t><\/is)><\/c><\/$/;
const SHORTEST_ROW = "<row><c><v>1</v></c></row>".length;

/** The column of "C7" counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}

function mergeOf(range: string): Merge {
  const [first, last = first] = range.split(":");
  const [top, bottom] = [first, last].map((corner) => Number(corner.replace(/^\D+/, "")));
  return { top, bottom, left: columnOf(first), right: Math.min(columnOf(last), WIDEST_SHEET) };
}

function cellValue(text: string, { t: type, s: style }: Attributes, book: Workbook): RawCell {
  if (type === "s") {
    const shared = book.strings[Number(text)];
    if (shared === undefined) throw damagedWorkbook("a cell's text is missing");
    return shared;
  }
  if (type === "b") return text === "1" || text === "true" ? "TRUE" : "FALSE";
  if (type === "d" && parseDate(text, "dmy")) return { days: parseDate(text, "dmy") };
  const value = type === undefined || type === "n" ? Number(text) : Number.NaN;
  if (Number.isNaN(value)) return text;
  return styledNumber(value, Number(style ?? 0), book);
}

/** At least how many rows are filled, found far faster than by parsing. 0 for a small sheet. */
async function countFilledRows({ entry }: Sheet): Promise<number> {
  if (entry.size < SHORTEST_ROW * limits.rows) return 0;
  let rows = 0;
  let tail = "";
  await readPieces(entry, (xml) => {
    const text = tail + xml;
    // The letter is rare in a sheet, which makes it quick to find.
    for (let at = text.indexOf("w>", tail.length); at >= 0; at = text.indexOf("w>", at + 2)) {
      if (FILLED_CELL_END.test(text.substring(at - 18, at - 2))) rows++;
    }
    tail = text.slice(-20);
    checkShape(rows - 1000, 1);
  });
  return rows;
}

export async function readSheet(
  sheet: Sheet,
  book: Workbook,
  options: ReadOptions,
  source: TableSource,
  formulas = new FormulaResults(),
): Promise<RawTable> {
  const filledRows = await countFilledRows(sheet);
  const totals = new Map<number, Merge[]>();
  for (const range of (await totalledRanges(sheet, book)).map(mergeOf)) {
    totals.set(range.bottom, [...(totals.get(range.bottom) ?? []), range]);
  }
  const grid = new Grid(options, source);
  const merges: Merge[] = [];
  const rich = new RichText();
  let cells: RawCell[] = [];
  let cell: Attributes = {};
  let hasFormula = false;
  let other = "";
  let lastIsInline = false;
  let column = -1;
  let line = 0;
  let rowsSeen = 0;
  const misplaced = (): Error =>
    damagedWorkbook(`sheet ${show(sheet.name)} has cells out of place`);

  await readXml(sheet.entry, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes();
        hasFormula = false;
        other = "";
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (column < 0 || column >= WIDEST_SHEET) throw misplaced();
      } else if (name === "row") {
        const next = Number(attributes().r ?? line + 1);
        if (!Number.isSafeInteger(next) || next <= line) throw misplaced();
        [line, column, cells] = [next, -1, []];
        // No sheet has this many rows, even empty ones.
        checkShape(++rowsSeen - 50_000, 1);
      } else if (name === "f") hasFormula = true;
      // Some programs write both a value and an inline string. The cell's type says which counts.
      else if (name === "v" || name === "is") {
        const earlier = rich.take();
        if (earlier !== "") other = earlier;
        lastIsInline = name === "is";
        rich.enter(name, true);
      } else if (name === "mergeCell") checkShape(merges.push(mergeOf(attributes().ref ?? "")), 1);
      else rich.enter(name, true);
    },
    text: (text) => rich.add(text),
    close(name) {
      if (name === "c") {
        const last = rich.take();
        const text = lastIsInline === (cell.t === "inlineStr") ? last || other : other || last;
        if (totals.get(line)?.some(({ left, right }) => left <= column && column <= right)) return;
        const isEmpty = text.trim() === "";
        const stored = isEmpty ? null : cellValue(text, cell, book);
        if (hasFormula && isEmpty && cell.t !== "str") cells[column] = UNCALCULATED;
        else if (hasFormula && !book.calculated) {
          cells[column] = formulas.cell(
            column,
            stored,
            isEmpty || (text === "0" && cell.t !== "b"),
          );
        } else if (!isEmpty) cells[column] = stored;
      } else if (name === "row") {
        if (totals.has(line)) grid.skip(line);
        grid.add({ line, cells });
        if (!grid.layout) return;
        const { rows, columns } = grid.shape;
        checkShape(rows + Math.max(0, filledRows - rowsSeen), columns);
      } else rich.enter(name, false);
    },
  });
  if (formulas.reconsider()) return readSheet(sheet, book, options, source, formulas);
  return grid.finish(merges);
}
