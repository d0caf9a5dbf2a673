// Who is in an analysis: the conditions on rows, the people behind counts, and lost outcomes.

import type { Condition } from "../options.js";
import type { Result } from "../result/types.js";
import { formatCount } from "./numbers.js";

/** How a date is written in a condition. */
export const DATE = /^\d{4}-\d\d-\d\d$/;

export const isRange = (condition: Condition): condition is Extract<Condition, { min?: unknown }> =>
  typeof condition === "object" && !Array.isArray(condition);

/** Such as "age is 25 to 60" or "region is north or east". */
export function conditionText(column: string, condition: Condition): string {
  if (!isRange(condition)) {
    const values = [condition].flat().map((value) => value ?? "missing");
    const last = values.pop();
    return `${column} is ${values.length > 0 ? `${values.join(", ")} or ` : ""}${last}`;
  }
  const { min, max } = condition;
  if (min !== undefined && max !== undefined) return `${column} is ${min} to ${max}`;
  if (min !== undefined) return `${column} is at least ${min}`;
  return max === undefined ? `${column} has a value` : `${column} is at most ${max}`;
}

/** Each condition in words, with the rows that it removed of those that the earlier ones left. */
export function conditionsOf({ rows, settings }: Result): { text: string; count: number }[] {
  const where = new Map(Object.entries(settings.where ?? {}));
  return (rows.conditions ?? []).map(({ column, count }) => {
    const condition = where.get(column);
    return { text: condition === undefined ? column : conditionText(column, condition), count };
  });
}

/** The conditions as they follow "where". Empty without any. */
export const keptText = (result: Result): string =>
  conditionsOf(result)
    .map(({ text }) => text)
    .join(" and ");

export function whereText(result: Result): string | null {
  const parts = conditionsOf(result).map(
    (one, at) => `${one.text} (which removed ${formatCount(one.count)}${at > 0 ? " more" : ""})`,
  );
  return parts.length > 0 ? `Only rows where ${parts.join(" and ")}.` : null;
}

export function peopleText({ rows, settings }: Result): string | null {
  if (rows.people === undefined) return null;
  return `By the counts in ${settings.frequency}, the ${formatCount(rows.used)} rows stand for ${formatCount(rows.people)} people. Sizes of arms and groups are of people.`;
}

const LOSS_ASSUMPTION =
  "They stay in the population, and like rows stand for them. This assumes that the loss depends " +
  "on the treatment and the covariates alone, and not on the outcome itself.";

/** How many outcomes are missing and what was assumed about them. Null if none is. */
export function lossText({ rows, diagnostics }: Result): string | null {
  const { outcomeLoss = [] } = diagnostics;
  const [missing, all] = (["missing", "rows"] as const).map((key) =>
    outcomeLoss.reduce((sum, arm) => sum + arm[key], 0),
  );
  const unit = rows.people === undefined ? "rows" : "people";
  if (missing > 0) {
    return `The outcome is missing for ${formatCount(missing)} of ${formatCount(all)} ${unit}. ${LOSS_ASSUMPTION}`;
  }
  if (!rows.reasons.some(({ reason }) => reason === "missing-outcome")) return null;
  return "Rows without an outcome were left out, so the result describes only those that have one.";
}
