import type { Result } from "../result/types.js";
import { isChance } from "./scales.js";

const AMOUNTS = ["estimate", "stdError", "lower", "upper", "bandLower", "bandUpper", "observed"];

/** A panel's tables, with a chance in percent if that is wanted. */
export function panelTables(result: Result, percent = false) {
  const factor = percent && isChance(result) ? 100 : 1;
  const scaled = <Row extends object>(rows: Row[] = []): Row[] =>
    rows.map((row) => {
      const entries = Object.entries(row).map(([key, value]) =>
        AMOUNTS.includes(key) && value !== null ? [key, factor * value] : [key, value],
      );
      return Object.fromEntries(entries);
    });
  const { eventStudy, cohorts, cells } = result;
  return { eventStudy: scaled(eventStudy), cohorts: scaled(cohorts), cells: scaled(cells) };
}
