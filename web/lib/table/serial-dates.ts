// Workbooks hold a date as a number of days, and mark it only by its format.
import { MS_PER_DAY } from "../description/days.js";
import type { RawCell } from "./raw-column.js";

/** A time alone stays a number of days. "either" is a date in some languages and a time in others. */
export type Shown = "number" | "date" | "either";

export interface Calendar {
  /** What each cell style shows. */
  styles: Shown[];
  /** Days count from 1904 rather than 1900. */
  from1904: boolean;
}

const BUILT_IN_DATES = /^(?:1[4-7]|22|2[7-9]|3[016]|5[01478]|7[1-47]|81)$/;
const BUILT_IN_EITHER = /^(?:3[45]|5[2356])$/;

/** `format` is the workbook's own for this id, if it has one. */
export function shownBy(id: string | number, format: string | undefined): Shown {
  if (format === undefined) {
    if (BUILT_IN_EITHER.test(String(id))) return "either";
    return BUILT_IN_DATES.test(String(id)) ? "date" : "number";
  }
  const codes = format
    .slice(0, 300)
    .replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|standard|general/gi, "");
  // Among them Thai letters, Buddhist years, and Japanese eras and weekdays.
  if (/[dyวดป]|mmm|bb|ge|aaa/i.test(codes)) return "date";
  // With no hours or seconds beside it, "m" is the month.
  return /m/i.test(codes) && !/[hs0#[]/i.test(codes) ? "date" : "number";
}

export function styledNumber(serial: number, style: number, book: Calendar): RawCell {
  const shown = book.styles[style];
  if (shown !== "date" && !(shown === "either" && serial >= 1)) return serial;
  // Excel counts a 29 February 1900 that never was.
  const days = serial - (book.from1904 ? 24_107 : serial < 61 ? 25_568 : 25_569);
  // It also keeps no more than milliseconds.
  return { days: Math.round(days * MS_PER_DAY) / MS_PER_DAY };
}
