// A program that writes a workbook cannot calculate it, and stores 0 or nothing for each formula.
import type { RawCell } from "./raw-column.js";

export const UNCALCULATED: RawCell = {
  flaw: "a formula that was never calculated. Open the workbook in a spreadsheet and save it",
};

/** Tells placeholders from true zeros, by whether any formula of their column has another result. */
export class FormulaResults {
  private readonly calculated = new Set<number>();
  private readonly doubted = new Set<number>();

  /** The cell of a formula in a workbook that no spreadsheet has saved. */
  cell(column: number, stored: RawCell, isPlaceholder: boolean): RawCell {
    if (!isPlaceholder) this.calculated.add(column);
    if (this.calculated.has(column)) return stored;
    this.doubted.add(column);
    return UNCALCULATED;
  }

  /** True, and only once, if a later row bore out a zero, so that the sheet must be read again. */
  reconsider(): boolean {
    const misjudged = [...this.doubted].some((column) => this.calculated.has(column));
    this.doubted.clear();
    return misjudged;
  }
}
