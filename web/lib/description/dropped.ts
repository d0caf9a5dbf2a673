import type { DropReason, RowCounts } from "../result/types.js";
import { formatCount } from "./numbers.js";

export const DROP_REASONS: Record<DropReason, string> = {
  filtered: "outside the conditions",
  duplicate: "equal to an earlier row",
  "missing-treatment": "without a treatment",
  "missing-instrument": "without an instrument",
  "missing-outcome": "without an outcome",
  "zero-weight": "with a weight of zero",
  "zero-frequency": "with a count of zero",
  "missing-cluster": "without a cluster id",
  "missing-unit-or-time": "without a unit or a time",
  "not-compared": "in no comparison",
};

/** The dropped rows and why, or null if there are none. A row counts under its first reason. */
export function droppedText({ used, dropped, reasons }: RowCounts): string | null {
  if (dropped === 0) return null;
  const parts = reasons.map(
    (entry, at) =>
      `${formatCount(entry.count)} ${at > 0 ? "more " : ""}${DROP_REASONS[entry.reason]}`,
  );
  return `${formatCount(dropped)} of ${formatCount(used + dropped)} dropped: ${parts.join(", ")}`;
}
