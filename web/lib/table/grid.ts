import { BnnwError } from "../error.js";
import type { NamedCells, RawTable } from "./assemble.js";
import { Ending } from "./footer.js";
import { cellKind, cellText, findLayout, isFilled } from "./header.js";
import type { GridRow, Layout } from "./layout.js";
import { checkShape } from "./limits.js";
import { type Merge, spreadAcross, spreadDown } from "./merges.js";
import { headerName, labelFor, makeNamesUnique } from "./names.js";
import { BLANK, RawColumn } from "./raw-column.js";
import { labelsRows, UNNAMED } from "./row-labels.js";
import type { ReadOptions, TableSource } from "./types.js";
import { count, list, show } from "./wording.js";

const SAMPLE_ROWS = 120;
const SAMPLE_CELLS = 2_000_000;
const FOOTER_ROWS = 20;
const RULE = /^[-=_*+:| ]*$/;

function isRuled(cells: GridRow["cells"]): boolean {
  return cells.every((cell) => typeof cell === "string" && RULE.test(cell));
}

/** Turns the rows of a text file or sheet into named columns, leaving out what is not data. */
export class Grid {
  layout: Layout | undefined;
  private readonly columns: RawColumn[] = [];
  private readonly lines: number[] = [];
  private readonly skipped: number[] = [];
  private readonly short: number[] = [];
  /** The first rows until the header is known; then the last rows, which may be a footer. */
  private waiting: GridRow[] = [];
  private width = 0;
  private readonly options: ReadOptions;
  private readonly source: TableSource;
  private readonly unit: "line" | "row";

  constructor(options: ReadOptions, source: TableSource) {
    this.options = options;
    this.source = source;
    this.unit = source.format === "delimited" ? "line" : "row";
  }

  /** Data rows so far, and the columns that the header names. */
  get shape(): { rows: number; columns: number } {
    return { rows: this.lines.length + this.waiting.length, columns: this.width };
  }

  /** Records that the file itself marks cells of this line as no data. */
  skip(line: number): void {
    this.skipped.push(line);
  }

  add(row: GridRow): void {
    if (!row.cells.some(isFilled)) return;
    if (this.layout) {
      this.accept(row);
      return;
    }
    checkShape(1, row.cells.length);
    const held = this.waiting.push(row);
    const enough = held >= SAMPLE_ROWS || (held > 10 && held * row.cells.length > SAMPLE_CELLS);
    if (enough && row.line >= Math.max(...[this.options.header || 0].flat())) this.settle();
    else if (held > SAMPLE_ROWS * 10)
      this.waiting = this.waiting.filter((_, at) => at !== SAMPLE_ROWS * 5);
  }

  finish(merges: Merge[] = []): RawTable {
    const layout = this.layout ?? this.settle();
    const { header, labels } = layout;
    const dataRows = new Ending(this.waiting, this.columns, this.width).dataRows();
    for (const { line } of this.waiting.splice(dataRows)) this.skipped.push(line);
    for (const row of this.waiting) this.store(row);
    const { lines, source, unit } = this;
    const place = source.sheet !== undefined ? "sheet" : "file";
    spreadAcross(header, merges);
    if (spreadDown(this.columns, lines, merges)) {
      source.notes.push("A cell merged over several rows gave its value to each of them.");
    }
    source.header = header.map(({ line }) => line);
    this.report(source.header, "Column names come from");
    this.report(labels ? [labels.line] : [], "Column labels come from");
    this.report(this.skipped, "Skipped as titles, units, comments or totals:");
    this.report(this.short, "Cells were lacking at the end, and count as missing, in");
    return {
      rowCount: lines.length,
      columns: this.namedColumns(layout),
      source,
      locate: (row) => `row ${row + 1} (${unit} ${lines[row]} of the ${place})`,
    };
  }

  private report(lines: number[], opening: string): void {
    if (lines.length === 0) return;
    const sorted = lines.sort((a, b) => a - b).slice(0, 9);
    const total = lines.length > 8 ? ` (${count(lines.length, this.unit)})` : "";
    const unit = lines.length > 1 ? `${this.unit}s` : this.unit;
    this.source.notes.push(`${opening} ${unit} ${list(sorted.map(String))}${total}.`);
  }

  private settle(): Layout {
    const rows = this.waiting;
    const layout = findLayout(rows, this.options.header);
    const body = rows.filter(({ line }) => line > layout.end);
    for (const row of rows) {
      const used = layout.header.includes(row) || row === layout.labels;
      if (row.line <= layout.end && !used) this.skipped.push(row.line);
    }
    const named = layout.header.length > 0 ? layout.header : body;
    this.width = Math.max(0, ...named.map(({ cells }) => cells.length));
    const [names] = layout.header;
    const longer = body.every(({ cells }) => cells.length === this.width + 1);
    const lastFilled = body.some(({ cells }) => isFilled(cells[this.width]));
    const firsts = new Set(body.map(({ cells }) => cells[0]));
    // R writes no name at all above its row names.
    if (names && this.unit === "line" && longer && lastFilled && firsts.size === body.length) {
      names.cells = ["", ...names.cells];
      this.width++;
    }
    this.layout = layout;
    this.waiting = [];
    for (const row of body) this.accept(row);
    return layout;
  }

  private accept(row: GridRow): void {
    if (this.isDecoration(row)) this.skipped.push(row.line);
    else if (this.waiting.push(row) > FOOTER_ROWS) this.store(this.waiting.shift() as GridRow);
  }

  /** A comment, a ruled line, or the header again where files were joined. */
  private isDecoration({ cells }: GridRow): boolean {
    const first = cells[0];
    if (typeof first !== "string") return false;
    if (first[0] === "#" && cellKind(first) === "word") {
      const alone = this.width > 1 && !cells.slice(1).some(isFilled);
      if (alone || (this.unit === "line" && cells.length !== this.width)) return true;
    }
    if (first.length > 2 && RULE.test(first)) return isRuled(cells);
    const names = this.layout?.header[0]?.cells;
    if (!names || this.width < 2 || names[1] !== cells[1]) return false;
    return (
      names.every((name, at) => cellText(name) === cellText(cells[at])) &&
      names.some((name) => cellKind(name) === "word")
    );
  }

  private store({ line, cells }: GridRow): void {
    let length = cells.length;
    if (this.unit === "line" && length < this.width) {
      if (this.source.delimiter === " " && this.options.delimiter === undefined) {
        throw new BnnwError(
          "ambiguous-file",
          `Line ${line} has ${count(length, "cell")} for ${count(this.width, "column")}, and spaces ` +
            "do not show which are empty. Write NA in those, or save the table as CSV.",
        );
      }
      this.short.push(line);
    }
    while (length > 0 && !isFilled(cells[length - 1])) length--;
    if (this.unit === "line" && length > this.width) {
      throw new BnnwError(
        "unreadable-file",
        `Line ${line} has ${count(length, "cell")}, but the table has ${count(this.width, "column")}. ` +
          `Put quotes around any cell that holds ${show(this.source.delimiter)}, or set the ` +
          'option "delimiter" or the option "header".',
      );
    }
    const row = this.lines.push(line) - 1;
    checkShape(row + 1, Math.max(length, this.columns.length));
    while (this.columns.length < length) this.columns.push(new RawColumn());
    for (let at = 0; at < length; at++) this.columns[at].set(row, cells[at] ?? null);
  }

  private namedColumns({ header, labels }: Layout): RawTable["columns"] {
    const rows = this.lines.length;
    const columns: NamedCells[] = [];
    for (let at = 0; at < Math.max(this.width, this.columns.length); at++) {
      const raw = this.columns[at] ?? new RawColumn();
      const name = headerName(header, at);
      if (name === "" && raw.marks.every((mark) => mark === BLANK)) continue;
      checkShape(rows, columns.length + 1);
      raw.resize(rows);
      const unnamed = header.length > 0 && UNNAMED.test(name);
      if (unnamed && columns.length === 0 && labelsRows(raw)) {
        this.source.notes.push("The unnamed first column only labels the rows, and was left out.");
        continue;
      }
      const label = labelFor(name, cellText(labels?.cells[at]));
      columns.push({ name: name || `column ${at + 1}`, label, raw });
    }
    makeNamesUnique(columns, this.source.notes);
    return columns;
  }
}
