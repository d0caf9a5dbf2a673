import type { RawTable } from "../assemble.js";
import { FormulaResults } from "../formulas.js";
import type { Grid } from "../grid.js";
import { checkShape } from "../limits.js";
import type { Merge } from "../merges.js";
import type { RawCell } from "../raw-column.js";
import { styledNumber } from "../serial-dates.js";
import type { SheetContext } from "../sheets.js";
import { RECORD, type Records } from "./records.js";

const WIDEST_SHEET = 256;
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};
const CELLS = new Set<number>([
  RECORD.number,
  RECORD.shortNumber,
  RECORD.shortNumbers,
  RECORD.sharedString,
  RECORD.text,
  RECORD.richText,
  RECORD.truthOrError,
  RECORD.formula,
]);
/** What the first byte of a formula's result says, where that is not a number. */
const RESULT = { text: 0, truth: 1, error: 2, empty: 3 };
/** A formula's flags that ask for it to be calculated on opening. */
const STALE = 3;
const scratch = new DataView(new ArrayBuffer(8));

/** Thirty bits of a whole number or of a double, perhaps in hundredths. */
function shortNumber(bits: number): number {
  scratch.setInt32(0, bits & ~3);
  const value = bits & 2 ? bits >> 2 : scratch.getFloat64(0);
  return bits & 1 ? value / 100 : value;
}

function truthOrError(value: number, isError: boolean): string {
  if (isError) return ERRORS[value] ?? "#N/A";
  return value ? "TRUE" : "FALSE";
}

/** Reads the cells of one sheet, which may come in any order. */
class Cells {
  readonly rows: RawCell[][] = [];
  /** Where the formula stands whose text is in a record to come. */
  private awaited: [row: number, column: number] | undefined;
  private readonly records: Records;
  private readonly book: SheetContext;
  private readonly formulas: FormulaResults;

  constructor(records: Records, book: SheetContext, formulas: FormulaResults) {
    this.formulas = formulas;
    this.records = records;
    this.book = book;
  }

  private put(row: number, column: number, cell: RawCell | undefined): void {
    const { stream } = this.records;
    if (column >= WIDEST_SHEET) throw stream.damaged("a sheet has cells out of place");
    if (cell === undefined) throw stream.damaged("a cell's text is missing");
    this.rows[row] ??= [];
    this.rows[row][column] = cell;
  }

  private styled(value: number, style: number): RawCell {
    return styledNumber(value, style, this.book);
  }

  private formula(row: number, column: number, style: number): RawCell {
    const { body } = this.records;
    const [kind, , value] = body.take(6);
    const number = body.unsigned(2) === 0xffff ? undefined : body.seek(6).float64();
    let stored: RawCell = null;
    if (number !== undefined) stored = this.styled(number, style);
    else if (kind === RESULT.text) this.awaited = [row, column];
    else if (kind <= RESULT.error) stored = truthOrError(value, kind === RESULT.error);
    if (this.book.calculated) return stored;
    const isPlaceholder =
      number === undefined ? kind === RESULT.empty : number === 0 && (body.unsigned(2) & STALE) > 0;
    return this.formulas.cell(column, stored, isPlaceholder);
  }

  readFormulaText(): void {
    if (this.awaited) this.put(...this.awaited, this.records.text(2));
    this.awaited = undefined;
  }

  read(type: number): void {
    const { body } = this.records;
    const [row, column, style] = [body.unsigned(2), body.unsigned(2), body.unsigned(2)];
    const put = (cell: RawCell | undefined): void => this.put(row, column, cell);
    if (type === RECORD.number) put(this.styled(body.float64(), style));
    else if (type === RECORD.sharedString) put(this.book.strings[body.unsigned(4)]);
    else if (type === RECORD.text || type === RECORD.richText) put(this.records.text(2));
    else if (type === RECORD.truthOrError)
      put(truthOrError(body.unsigned(1), body.unsigned(1) > 0));
    else if (type === RECORD.formula) put(this.formula(row, column, style));
    else {
      put(this.styled(shortNumber(body.int32()), style));
      for (let next = column + 1; type === RECORD.shortNumbers && body.left >= 6; next++) {
        const nextStyle = body.unsigned(2);
        this.put(row, next, this.styled(shortNumber(body.int32()), nextStyle));
      }
    }
  }
}

function readMerges({ body }: Records, merges: Merge[]): void {
  for (let count = body.unsigned(2); count > 0; count--) {
    const [top, bottom, left, right] = [1, 1, 0, 0].map((first) => first + body.unsigned(2));
    checkShape(merges.push({ top, bottom, left, right: Math.min(right, WIDEST_SHEET) }), 1);
  }
}

/** `records` stands before the sheet's first record. */
export function readSheet(
  records: Records,
  book: SheetContext,
  grid: Grid,
  formulas = new FormulaResults(),
): RawTable {
  const start = records.stream.at;
  if (records.next() !== RECORD.begin) throw records.stream.damaged("one of its sheets is missing");
  const cells = new Cells(records, book, formulas);
  const merges: Merge[] = [];
  // A chart on the sheet has a beginning, an end and cells of its own.
  for (let depth = 1; depth > 0; ) {
    const type = records.next();
    if (type === RECORD.begin) depth++;
    else if (type === RECORD.end) depth--;
    else if (depth > 1) continue;
    else if (CELLS.has(type)) cells.read(type);
    else if (type === RECORD.formulaText) cells.readFormulaText();
    else if (type === RECORD.merges) readMerges(records, merges);
  }
  if (formulas.reconsider()) {
    records.stream.seek(start);
    return readSheet(records, book, grid, formulas);
  }
  cells.rows.forEach((row, at) => {
    grid.add({ line: at + 1, cells: row });
  });
  return grid.finish(merges);
}
