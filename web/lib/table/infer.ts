import { isOutline, isZeroPadded, keepsApart } from "./codes.js";
import { type DateOrder, detectDateOrder, parseDate } from "./dates.js";
import type { NumberStyle } from "./decimal.js";
import { type DecimalMark, numberValue, parseNumber, splitNumber } from "./numbers.js";
import { BLANK, COMMA, DATE, NUMBER, POINT, type RawColumn, WORD } from "./raw-column.js";
import { textColumn } from "./text-column.js";
import type {
  BooleanColumn,
  Column,
  ColumnType,
  NumericColumn,
  ReadOptions,
  TextColumn,
} from "./types.js";
import { sharedMaximum, sharedUnit } from "./units.js";
import { count, show, showAll } from "./wording.js";
import {
  isLetteredMissing,
  isMissing,
  isMissingAmongValues,
  levelKey,
  parseBoolean,
} from "./words.js";

export interface Inference
  extends NumberStyle,
    Pick<ReadOptions, "missing" | "dateOrder" | "caseSensitive"> {
  name: string;
  type: ColumnType | undefined;
  /** Names a row, counted from 0, as the user would find it. */
  locate: (row: number) => string;
  note: (kind: "missing" | "symbol" | "merged" | "date" | "code" | "list", detail: string) => void;
}

/** Up to this many different numbers, mixed with frequent words, are category codes. */
const MOST_CODES = 20;

/** Decides a column's type and converts it. `raw` is used up. */
export function inferColumn(raw: RawColumn, inference: Inference): Column {
  const keys = raw.words.map((word) => levelKey(word));
  const extra = new Set(inference.missing?.map((spelling) => levelKey(String(spelling))));
  blankWords(raw, keys, (key) => isMissing(key) || extra.has(key), inference);
  blankNumbers(raw, inference);

  const { type, name } = inference;
  const listed = inference.listed && !type;
  const allows = (wanted: ColumnType): boolean => !listed && (type ?? wanted) === wanted;
  const column =
    (allows("boolean") && booleanColumn(raw, keys, inference)) ||
    (allows("number") && numberColumn(raw, keys, inference)) ||
    (allows("date") && dateColumn(raw, keys, inference));
  if (!column) {
    if (listed) inference.note("list", name);
    // Among file endings such as ".py", ".c" is a level like the others.
    const endings = keys.some((key) => /^\.[a-z]{2}/.test(key));
    if (!endings) blankWords(raw, keys, isLetteredMissing, inference);
    return asText(raw, inference);
  }
  blankWords(raw, keys, isMissingAmongValues, inference);
  if (column.type !== "number") return column;
  if (inference.doubt) column.problem ??= inference.doubt;
  if (type || !keepsSpelling(raw, column, inference.decimal)) return column;
  const text = asText(raw, inference);
  if (!column.problem && keepsApart(text.values, column.values)) text.decimal = inference.decimal;
  inference.note("code", name);
  return text;
}

function keepsSpelling(raw: RawColumn, column: NumericColumn, decimal: DecimalMark): boolean {
  if (!raw.declaredText) return isZeroPadded(raw) || isOutline(raw);
  if (column.problem) return true;
  // A string with a unit, as in "71 kg", is no code.
  return column.values.some((value, row) => value === parseNumber(raw.textAt(row), decimal));
}

function asText(raw: RawColumn, inference: Inference): TextColumn {
  const { column, merged } = textColumn(inference.name, raw, inference.caseSensitive ?? false);
  if (merged) inference.note("merged", merged);
  return column;
}

function blankWords(
  raw: RawColumn,
  keys: string[],
  matches: (key: string) => boolean,
  { note }: Inference,
): void {
  const blank = keys.map(matches);
  if (!blank.includes(true)) return;
  for (let row = 0; row < raw.marks.length; row++) {
    if (raw.marks[row] !== WORD || !blank[raw.values[row]]) continue;
    note("missing", raw.textAt(row));
    raw.marks[row] = BLANK;
  }
}

/** A missing code such as -99 also matches -99.0. */
function blankNumbers(raw: RawColumn, { missing = [], decimal, note }: Inference): void {
  const codes = missing.map((code) =>
    typeof code === "number" ? code : parseNumber(code, decimal),
  );
  if (codes.every(Number.isNaN)) return;
  const wordValues = raw.words.map((word) => parseNumber(word, decimal));
  numbersOf(raw, wordValues, decimal).forEach((value, row) => {
    if (Number.isNaN(value) || !codes.includes(value)) return;
    note("missing", String(value));
    raw.marks[row] = BLANK;
  });
}

function numbersOf(raw: RawColumn, wordValues: number[], decimal: DecimalMark): Float64Array {
  const values = new Float64Array(raw.marks.length);
  for (let row = 0; row < values.length; row++) {
    const mark = raw.marks[row];
    const value = raw.values[row];
    if (mark === NUMBER) values[row] = value;
    else if (mark === WORD) values[row] = wordValues[value];
    else if (mark < POINT) values[row] = Number.NaN;
    else if (mark >= COMMA === (decimal === ",")) values[row] = value;
    else values[row] = parseNumber(raw.textAt(row), decimal);
  }
  return values;
}

/** The rows that hold something which is neither a value nor missing. */
function strayRows(raw: RawColumn, keys: string[], lacksValue: (row: number) => boolean): number[] {
  const excused = keys.map(isMissingAmongValues);
  const rows: number[] = [];
  for (let row = 0; row < raw.marks.length; row++) {
    const mark = raw.marks[row];
    if (mark === BLANK || !lacksValue(row)) continue;
    if (mark !== WORD || !excused[raw.values[row]]) rows.push(row);
  }
  return rows;
}

function reportStrays(
  column: Column,
  raw: RawColumn,
  strays: number[],
  inference: Inference,
): void {
  const [first] = strays;
  if (first === undefined) return;
  const holds = column.type === "boolean" ? "yes or no" : `${column.type}s`;
  const others = strays.length > 1 ? `, and ${count(strays.length - 1, "more such cell")}` : "";
  column.problem = {
    code: "invalid-value",
    message:
      `Column ${show(column.name)} holds ${holds}, but ${inference.locate(first)} has ` +
      `${show(raw.textAt(first))}${others}. Correct it, list it in the reading option "missing", ` +
      'or make the column text with the reading option "types".',
  };
}

function booleanColumn(raw: RawColumn, keys: string[], inference: Inference): Column | undefined {
  const { name, type } = inference;
  const truths = keys.map(parseBoolean);
  if (!type) {
    const spelt = keys.filter((_, index) => truths[index] !== undefined);
    // A lone "F" or "N" is more likely a category than a truth value.
    const paired = ["tf", "yn"].some((pair) => [...pair].every((key) => spelt.includes(key)));
    if (!paired && !spelt.some((key) => key.length > 1)) return undefined;
  }
  const values = Array.from(raw.marks, (mark, row) => {
    const value = raw.values[row];
    if (mark === WORD) return truths[value] ?? null;
    return mark !== BLANK && mark !== DATE && (value === 0 || value === 1) ? value === 1 : null;
  });
  const strays = strayRows(raw, keys, (row) => values[row] === null);
  if (!type && strays.length > 0) return undefined;
  const missing = values.reduce((sum, value) => sum + Number(value === null), 0);
  const column: BooleanColumn = { name, type: "boolean", values, missing };
  const [no, yes] = [false, true].map((truth) => raw.words[truths.indexOf(truth)]);
  if (no && yes && !/^true$/i.test(yes)) column.words = [no, yes];
  reportStrays(column, raw, strays, inference);
  return column;
}

/** Whether a mix of values and words is values with some strays, rather than categories. */
function isMostlyValues(
  raw: RawColumn,
  values: Float64Array,
  strays: number[],
  found: number,
): boolean {
  if (strays.length === 0) return true;
  if (found === 0) return false;
  const distinct = new Set<number>();
  for (let row = 0; row < values.length && distinct.size <= MOST_CODES; row++) {
    if (!Number.isNaN(values[row])) distinct.add(values[row]);
  }
  if (distinct.size <= MOST_CODES) {
    return strays.length < found && strays.length < Math.max(5, 0.05 * found);
  }
  return strays.length <= found || new Set(strays.map((row) => raw.textAt(row))).size <= 5;
}

function valueColumn(
  type: NumericColumn["type"],
  values: Float64Array,
  raw: RawColumn,
  keys: string[],
  inference: Inference,
): NumericColumn | undefined {
  let missing = 0;
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) missing++;
  const strays = missing ? strayRows(raw, keys, (row) => Number.isNaN(values[row])) : [];
  if (!inference.type && !isMostlyValues(raw, values, strays, values.length - missing)) {
    return undefined;
  }
  const column: NumericColumn = { name: inference.name, type, values, missing };
  reportStrays(column, raw, strays, inference);
  return column;
}

/** Whole numbers too long for a double are ids if nothing else is there, or two would run together. */
function holdsLongIds({ words, marks }: RawColumn): boolean {
  const long = words.filter((word) => /^\d{16,}$/.test(word));
  if (long.every((word) => Number.isSafeInteger(Number(word)))) return false;
  if (marks.every((mark) => mark === WORD || mark === BLANK)) return true;
  return new Set(long.map(Number)).size < new Set(long).size;
}

function numberColumn(raw: RawColumn, keys: string[], inference: Inference): Column | undefined {
  const { name, type, decimal } = inference;
  if (!type && holdsLongIds(raw)) return undefined;
  // A few words such as "5 mg" are just levels.
  const measured = type === "number" || raw.words.length > MOST_CODES;
  const unit = sharedMaximum(raw) ?? (measured ? sharedUnit(raw.words) : undefined);
  const written = raw.words.map((word) => splitNumber(unit?.strip(word) ?? word));
  const wordValues = written.map((number) => numberValue(number, decimal));
  const column = valueColumn("number", numbersOf(raw, wordValues, decimal), raw, keys, inference);
  if (!column) return undefined;
  const symbols = [...new Set(written.map((number) => number?.symbol || unit?.name))].filter(
    Boolean,
  );
  for (const symbol of symbols) inference.note("symbol", symbol as string);
  // Beside 50%, a bare 0.4 could mean 40% or 0.4%.
  const isBare = (mark: number, row: number): boolean =>
    (mark === NUMBER || mark >= POINT) && raw.values[row] !== 0;
  if (symbols.includes("%") && raw.marks.some(isBare)) symbols.push("no sign");
  if (symbols.length > 1) {
    column.problem ??= {
      code: "invalid-value",
      message: `Column ${show(name)} mixes the units ${showAll(symbols)}. Convert it to one unit.`,
    };
  }
  return column;
}

function dateColumn(raw: RawColumn, keys: string[], inference: Inference): Column | undefined {
  const { order, doubtful }: { order: DateOrder; doubtful?: string } = inference.dateOrder
    ? { order: inference.dateOrder }
    : detectDateOrder(raw.words);
  const wordDays = raw.words.map((word) => parseDate(word, order));
  const days = raw.values.map((value, row) => {
    const mark = raw.marks[row];
    if (mark === NUMBER && inference.type) {
      return parseDate(String(value).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"), order);
    }
    return mark === DATE ? value : mark === WORD ? wordDays[value] : Number.NaN;
  });
  const column = valueColumn("date", days, raw, keys, inference);
  if (column) inference.note("date", inference.name);
  if (column && doubtful !== undefined) {
    column.problem ??= {
      code: "ambiguous-file",
      message:
        `Column ${show(column.name)} has dates such as ${show(doubtful)}, where the day or the ` +
        'month could come first. Set the reading option "dateOrder" to "dmy" or "mdy".',
    };
  }
  return column;
}
