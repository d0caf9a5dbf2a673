import type { TextColumn } from "../table/types.js";
import { compareCodePoints, levelKey, parseBoolean } from "../table/words.js";
import type { Categories, InputColumn } from "./columns.js";

export type Category = string | boolean;

/** A column's levels in order of appearance, and each chosen row's level; -1 where missing. */
export interface Factor {
  levels: Category[];
  codes: Int32Array;
}

export function factorOf({ values }: Categories, rows: Int32Array): Factor {
  const numbers = new Map<Category, number>();
  const codes = rows.map((row) => {
    const value = values[row] ?? null;
    if (value === null) return -1;
    const code = numbers.get(value);
    return code ?? numbers.set(value, numbers.size).size - 1;
  });
  return { levels: [...numbers.keys()], codes };
}

/** Takes a column's numbers as codes, and its booleans as words. */
export function asCategories(column: InputColumn): TextColumn {
  if (column.type === "text") return column;
  const values = Array.from<unknown, string | null>(column.values, (code) =>
    code === null || Number.isNaN(code) ? null : String(code),
  );
  const missing = values.filter((code) => code === null).length;
  return { name: column.name, type: "text", values, missing };
}

const SCALE = (
  "none|very low|lowest|low|light|mild|small|short|medium|mid|middle|moderate|" +
  "high|heavy|severe|large|long|very high|highest"
).split("|");

/** Puts "5 mg" before "10 mg". Odd parts of the split are numbers. */
function compareParts(left: string[], right: string[]): number {
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    const [a, b] = [left[at], right[at]];
    const order = at % 2 ? Number(a) - Number(b) : compareCodePoints(a, b);
    if (order) return order;
  }
  return left.length - right.length;
}

/** In the file's order, or from low to high, or else alphabetically with numbers by size. */
export function sortLevels(levels: Category[], column: Categories): Category[] {
  const declared = new Map(
    column.type === "text" ? column.levels?.map((level, at) => [level, at]) : [],
  );
  const entries = levels.map((level) => {
    const key = levelKey(String(level));
    const rank = declared.get(String(level)) ?? declared.size;
    return { level, rank, step: SCALE.indexOf(key), parts: key.split(/(\d+(?:\.\d+)?)/) };
  });
  const onScale = entries.every(({ step }) => step >= 0);
  entries.sort(
    (a, b) =>
      a.rank - b.rank ||
      (onScale ? a.step - b.step : compareParts(a.parts, b.parts)) ||
      compareCodePoints(String(a.level), String(b.level)),
  );
  return entries.map(({ level }) => level);
}

/** Unless the file orders them, the control leads: renaming 0 to "placebo" then changes nothing. */
export function controlFirst(levels: Category[], column: Categories): Category[] {
  const sorted = sortLevels(levels, column);
  const control = evidentControl(sorted);
  if (control < 0 || (column.type === "text" && column.levels)) return sorted;
  return [...sorted.splice(control, 1), ...sortLevels(sorted, column)];
}

/** From the most evident to the least. */
const CONTROL_PATTERNS = [
  /^(?:control|ctrl|ctl|controls|control group|comparison|reference)$/,
  /^(?:0|false|no|none|placebo|sham|untreated|unexposed|never|absent|negative|off|baseline)$/,
  /^(?:usual care|standard care|standard of care|(?:no|not|non|never|without|control|placebo)[ _-].*|0 ?[a-z]+)$/,
];

/** The level that plainly means "nothing was done" or "it did not happen", or -1. */
export function evidentControl(levels: Category[]): number {
  const keys = levels.map((level) => levelKey(String(level)));
  for (const pattern of CONTROL_PATTERNS) {
    const found = keys.findIndex((key) => pattern.test(key));
    if (found >= 0) return found;
  }
  const known = new Set(keys);
  const negated = keys.findIndex((key) =>
    known.has(/^(?:non|not|un|in)(.+)/.exec(key)?.[1] ?? "\n"),
  );
  if (negated >= 0 || keys.length !== 2) return negated;
  const affirmed = keys.findIndex(
    (key) => parseBoolean(key) || /^(?:treated|treatment|exposed|success|positive)$/.test(key),
  );
  return affirmed < 0 ? -1 : 1 - affirmed;
}
