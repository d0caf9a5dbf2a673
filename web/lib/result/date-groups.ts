// The core knows a date as a number of days, and labels the groups of a date's column so.
import { dateText } from "../description/days.js";
import type { SubgroupKey } from "./types.js";

export function withDates<Row extends object>(row: Row, dateColumns: ReadonlySet<string>): Row {
  const { column = "", group } = row as Partial<SubgroupKey>;
  if (group === undefined || !dateColumns.has(column)) return row;
  const words = group.replace(/^under/, "before").replace("or more", "or later");
  return {
    ...row,
    group: words.replace("to under", "to before").replace(/-?\d[\d.e+]*/g, dateText),
  };
}
