import { cellKind, isFilled } from "./header.js";
import type { GridRow } from "./layout.js";
import { NUMBER, POINT, RawColumn } from "./raw-column.js";

type Statistic = (values: Float64Array) => number;

const sum: Statistic = (values) => values.reduce((total, value) => total + value, 0);
const mean: Statistic = (values) => sum(values) / values.length;
const deviation: Statistic = (values) => {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
};

/** Words that name nothing but a summary, with whatever follows in brackets. */
const SUMMARY = new RegExp(
  "^(?:(?:grand|sub|overall|column|sample)[ -]?)?(?:totals?|sums?|means?|averages?|avg|medians?|" +
    "st(?:andar)?d?\\.? ?(?:dev(?:iation)?|err(?:or)?)|variance|minimum|maximum|" +
    "summe|gesamt|insgesamt|mittelwert|durchschnitt|moyenne|somme|promedio|suma|totale|totaal|" +
    "gemiddelde|合计|合計|总计|平均|итого)\\.?(?: ?\\(.*\\))?:?$",
  "i",
);

/** These also name people, states and countries, so the numbers beside them must bear them out. */
const ABBREVIATIONS: [RegExp, Statistic][] = [
  [/^(?:s\.?d|std)\.?:?$/i, deviation],
  [/^s\.?e\.?m?\.?:?$/i, (values) => deviation(values) / Math.sqrt(values.length)],
  [/^var\.?:?$/i, (values) => deviation(values) ** 2],
  [/^min\.?:?$/i, (values) => values.reduce((least, value) => Math.min(least, value))],
  [/^max\.?:?$/i, (values) => values.reduce((most, value) => Math.max(most, value))],
  [/^(?:n|count|obs)\.?:?$/i, (values) => values.length],
  [/^(?:m|media|média|all|overall):?$/i, mean],
  [/^(?:all|overall):?$/i, sum],
];

/** These count only below another summary. */
const FOLLOWER =
  /^(?:range|iqr|mode|cv|q[1-3]|skew\w*|kurtosis|missing|\d\d?(?:\.5)?%(?: ci)?):?$/i;

/** A sum or mean with no word beside it needs this many rows above it to be no accident. */
const FEWEST_SUMMED = 10;
/** How far a statistic may be off, since it was rounded. */
const ROUNDING = 0.02;
const MOST_COMPARED = 50;
/** So many rows with captions of their own may follow the means, whatever those say. */
const MOST_BELOW_MEANS = 6;

function numbersIn(...columns: RawColumn[]): Float64Array {
  const numbers = new Float64Array(sum(Float64Array.from(columns, ({ marks }) => marks.length)));
  let found = 0;
  for (const { marks, values } of columns) {
    for (let row = 0; row < marks.length; row++) {
      if (marks[row] === NUMBER || marks[row] >= POINT) numbers[found++] = values[row];
    }
  }
  return numbers.subarray(0, found);
}

/** Whether a number in a closing row could be no ordinary value among those above it. */
type Witness = (value: number, above: Float64Array) => boolean;

const towers: Witness = (value, above) =>
  above.length >= FEWEST_SUMMED && above.every((other) => Math.abs(other) < Math.abs(value));
const breaksWholes: Witness = (value, above) =>
  above.length >= FEWEST_SUMMED && !Number.isInteger(value) && above.every(Number.isInteger);

/** The last rows of a table, and the columns that hold the rows before them. */
export class Ending {
  private readonly rows: GridRow[];
  private readonly stored: RawColumn[];
  private readonly width: number;

  constructor(rows: GridRow[], stored: RawColumn[], width: number) {
    this.rows = rows;
    this.stored = stored;
    this.width = width;
  }

  /** How many of the rows are data. The others are summaries and footnotes. */
  dataRows(): number {
    const { rows } = this;
    let start = rows.length;
    while (start > 1 && this.mayClose(start - 1)) start--;
    for (let at = start - 1; at > 0 && at >= start - 1 - MOST_BELOW_MEANS; at--) {
      const caption = this.caption(at) ?? "";
      if (cellKind(caption) !== "word" || /\d$/.test(caption)) break;
      if (SUMMARY.test(caption) && this.agreeing(at, mean, ROUNDING) > 1) start = at;
    }
    // Whatever stands below a summary is not data. A footnote says nothing of the rows below it.
    let end = start;
    while (end < rows.length && !this.isSummary(end)) end++;
    while (end > start && this.isFootnote(end - 1)) end--;
    return end;
  }

  /** The row's first cell, unless its column holds that elsewhere too, which makes it a level. */
  private caption(at: number): string | undefined {
    const { cells } = this.rows[at];
    const column = cells.findIndex(isFilled);
    const first = cells[column];
    if (typeof first !== "string" || this.stored[column]?.words.includes(first.trim())) return;
    const again = this.rows.some((row, other) => other !== at && row.cells[column] === first);
    return again ? undefined : first.trim();
  }

  private isFootnote(at: number): boolean {
    const alone = this.width > 2 && this.rows[at].cells.filter(isFilled).length === 1;
    return alone && cellKind(this.caption(at)) === "word";
  }

  private mayClose(at: number): boolean {
    const caption = this.caption(at) ?? "";
    const patterns = [SUMMARY, FOLLOWER, ...ABBREVIATIONS.map(([pattern]) => pattern)];
    return (
      patterns.some((pattern) => pattern.test(caption)) ||
      this.isFootnote(at) ||
      this.isBareSummary(at)
    );
  }

  private isSummary(at: number): boolean {
    const caption = this.caption(at) ?? "";
    if (SUMMARY.test(caption) || this.isBareSummary(at)) return true;
    return ABBREVIATIONS.some(
      ([pattern, statistic]) => pattern.test(caption) && this.agreeing(at, statistic, ROUNDING) > 1,
    );
  }

  /** Sums or means under the columns, with nothing to say so. */
  private isBareSummary(at: number): boolean {
    const filled = this.rows[at].cells.filter(isFilled);
    if (filled.slice(0, MOST_COMPARED).some((cell) => cellKind(cell) === "word")) return false;
    return (
      this.agreeing(at, sum, 1e-6, towers) > 0 ||
      this.agreeing(at, mean, ROUNDING, breaksWholes) > 1
    );
  }

  /** How many numbers the row has, if each is this statistic of its column and one is a witness. Else 0. */
  private agreeing(at: number, statistic: Statistic, share: number, witness?: Witness): number {
    let agreeing = 0;
    let witnessed = witness === undefined;
    for (const [column, cell] of this.rows[at].cells.slice(0, MOST_COMPARED).entries()) {
      const [own, recent] = [new RawColumn(), new RawColumn()];
      own.set(0, cell ?? null);
      const [value] = numbersIn(own);
      if (value === undefined) continue;
      for (let row = 0; row < at; row++) recent.set(row, this.rows[row].cells[column] ?? null);
      const above = numbersIn(this.stored[column] ?? new RawColumn(), recent);
      if (above.length < 3) continue;
      if (!(Math.abs(statistic(above) - value) <= share * Math.abs(value))) return 0;
      witnessed ||= witness?.(value, above) === true;
      agreeing++;
    }
    return witnessed ? agreeing : 0;
  }
}
