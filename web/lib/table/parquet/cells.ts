import type { SchemaElement } from "hyparquet";
import { checkCellLength } from "../limits.js";
import { type RawCell, toRawCell, typedDecimal } from "../raw-column.js";
import type { Declared } from "./declared.js";

export const NOT_A_VALUE: RawCell = { flaw: "a list or binary data. Give each cell one value" };
const IN_MONTHS: RawCell = { flaw: "a duration in months, whose days vary. Write it as a number" };
const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const SECONDS_PER_DAY = 86_400;

export interface CellReader {
  /** The column as hyparquet is to see it. */
  element: SchemaElement;
  cellOf: (value: unknown) => RawCell;
  /** Where the cells are not plain values. A duration is in days. */
  holds?: "strings" | "categories" | "durations";
}

function holdsStrings({ type, converted_type, logical_type }: SchemaElement): boolean {
  return type === "BYTE_ARRAY" && converted_type !== "DECIMAL" && logical_type?.type !== "DECIMAL";
}

function ticksPerSecond({ converted_type, logical_type }: SchemaElement): number | undefined {
  if (logical_type?.type === "TIME") return PER_SECOND[logical_type.unit];
  return { TIME_MILLIS: 1e3, TIME_MICROS: 1e6 }[converted_type as string];
}

/** An interval is three counts: of months, days and milliseconds. */
function intervalDays(value: unknown): RawCell {
  const [months, days, milliseconds] = new Int32Array((value as Uint8Array).slice().buffer);
  return months === 0 ? days + milliseconds / (1e3 * SECONDS_PER_DAY) : IN_MONTHS;
}

/** A time of day becomes seconds, as in SPSS and SAS. */
export function cellReader(element: SchemaElement, declared: Declared = {}): CellReader {
  if (element.converted_type === "INTERVAL") {
    const { name, type, type_length } = element;
    return { element: { name, type, type_length }, cellOf: intervalDays, holds: "durations" };
  }
  const ticks = ticksPerSecond(element);
  if (declared.ticksPerSecond && element.type === "INT64") {
    const perDay = (ticks ?? declared.ticksPerSecond) * SECONDS_PER_DAY;
    return { element, cellOf: (value) => Number(value) / perDay, holds: "durations" };
  }
  const cellOf = (value: unknown): RawCell => {
    if (value === null || value === undefined) return null;
    if (ticks) return Number(value) / ticks;
    if (typeof value === "number") return element.type === "FLOAT" ? typedDecimal(value) : value;
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
    if (typeof value === "string") checkCellLength(value.length, () => "of the file");
    return toRawCell(value) ?? NOT_A_VALUE;
  };
  if (!declared.categories) {
    return { element, cellOf, holds: holdsStrings(element) ? "strings" : undefined };
  }
  const spell = (cell: RawCell): RawCell => (typeof cell === "number" ? String(cell) : cell);
  return { element, cellOf: (value) => spell(cellOf(value)), holds: "categories" };
}
