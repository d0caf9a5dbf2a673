import type { Column } from "bnnw";
import { mostLevels } from "../../../../core/rules.json";
import { MS_PER_DAY } from "../../../lib/description/days.js";
import type { ColumnSummary } from "./protocol.js";

const HEAD_ROWS = 5;
const LANDMARK_SAMPLE = 2000;
const SHAPE_BARS = 14;

type Value = number | string | boolean | null;

const isPresent = (value: Value): value is NonNullable<Value> =>
  value !== null && !Number.isNaN(value);

function cellText(column: Column, value: Value): string | null {
  if (!isPresent(value)) return null;
  if (typeof value !== "number") return String(value).slice(0, 200);
  if (column.type === "date") {
    return new Date(value * MS_PER_DAY).toJSON()?.slice(0, 10) ?? String(value);
  }
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

function levelsOf(column: Column): string[] | null {
  const seen = new Set<NonNullable<Value>>();
  for (const value of column.values) {
    if (isPresent(value) && seen.add(value).size > mostLevels) return null;
  }
  if (column.type === "text" && column.levels) {
    return column.levels.filter((level) => seen.has(level));
  }
  const collator = new Intl.Collator("en", { numeric: true });
  return [...seen]
    .sort((a, b) => (typeof a === "string" ? collator.compare(a, `${b}`) : Number(a) - Number(b)))
    .map(String);
}

function landmarksOf(column: Column): number[] {
  if (column.type !== "number") return [];
  const stride = Math.ceil(column.values.length / LANDMARK_SAMPLE);
  const sorted = column.values
    .filter((value, row) => row % stride === 0 && Number.isFinite(value))
    .sort();
  const at = (share: number): number => sorted[Math.floor(share * sorted.length)];
  const range = at(0.9) - at(0.1);
  if (!(range > 0)) return [];
  const unit = 10 ** Math.floor(Math.log10(range / 10));
  const rounded = [0.1, 0.25, 0.5, 0.75, 0.9].map((share) =>
    Number((Math.round(at(share) / unit) * unit).toPrecision(12)),
  );
  return [...new Set(rounded)].filter((value) => value >= sorted[0] && value < at(0.99));
}

function levelShape(values: Iterable<Value>): ColumnSummary["shape"] {
  const counts = new Map<Value, number>();
  for (const value of values) if (isPresent(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return {
    counts: [...counts.values()].sort((a, b) => b - a).slice(0, SHAPE_BARS),
    text: `${counts.size.toLocaleString("en-US")} ${counts.size === 1 ? "level" : "levels"}`,
  };
}

function shapeOf(column: Column): ColumnSummary["shape"] {
  if (column.type !== "number" && column.type !== "date") return levelShape(column.values);
  let [low, high, whole] = [Infinity, -Infinity, true];
  for (const value of column.values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    whole &&= Number.isInteger(value);
  }
  if (low > high) return { counts: [], text: "no values" };
  // Whole numbers get bars of a whole width, or some bars would hold more values than others.
  const span = high - low + (whole ? 1 : 0);
  const width = (whole ? Math.ceil(span / SHAPE_BARS) : span / SHAPE_BARS) || 1;
  const counts = new Array<number>(Math.min(SHAPE_BARS, Math.ceil(span / width)) || 1).fill(0);
  for (const value of column.values) {
    if (!Number.isFinite(value)) continue;
    counts[Math.min(counts.length - 1, Math.floor((value - low) / width) || 0)]++;
  }
  return { counts, text: `${cellText(column, low)} to ${cellText(column, high)}` };
}

function isNumeric(column: Column): boolean {
  if (column.type !== "text") return column.type === "number";
  // Zero-padded codes stay levels.
  return column.decimal !== undefined && !column.values.some((text) => /^0\d/.test(text ?? ""));
}

export function summariseColumn(column: Column): ColumnSummary {
  return {
    name: column.name,
    label: column.label?.slice(0, 300) ?? null,
    type: column.type,
    numeric: isNumeric(column),
    missing: column.missing,
    problem: column.problem?.message ?? null,
    head: Array.from<Value, string | null>(column.values.slice(0, HEAD_ROWS), (value) =>
      cellText(column, value),
    ),
    levels: levelsOf(column),
    words: column.type === "boolean" ? column.words : undefined,
    landmarks: landmarksOf(column),
    shape: shapeOf(column),
  };
}
