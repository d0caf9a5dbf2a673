// What a result says about its subgroups. Older results have none.
import type { Level } from "../options.js";
import type { EstimandKey, Result, SubgroupReport, SubgroupRow } from "../result/types.js";
import { pText } from "./curve.js";

const MEAN: EstimandKey = { estimand: "mean", at: null };

export const SKIPPED: Record<SubgroupReport["status"], string> = {
  estimated: "",
  "too-small": "too few rows",
  "lacks-arm": "lacks an arm",
};

export const subgroupColumns = ({ diagnostics }: Result): string[] => [
  ...new Set(diagnostics.subgroups?.map(({ column }) => column)),
];

/** The groups of a column in their order, estimated or not. */
export const groupsOf = ({ diagnostics }: Result, column: string): SubgroupReport[] =>
  diagnostics.subgroups?.filter((group) => group.column === column) ?? [];

export const sameEstimand = (a: EstimandKey, b: EstimandKey): boolean =>
  a.estimand === b.estimand && a.at === b.at;

/** Each group of a column with one of its effects, or why it has none. */
export function groupEffects(
  result: Result,
  column: string,
  effect: EstimandKey & { treatment: Level },
): (SubgroupReport & { effect?: SubgroupRow | undefined; note: string })[] {
  const rows = result.subgroups?.filter(
    (row) =>
      row.column === column && row.treatment === effect.treatment && sameEstimand(row, effect),
  );
  return groupsOf(result, column).map((report) => {
    const own = rows?.find(({ group }) => group === report.group);
    return { ...report, effect: own, note: own ? "" : SKIPPED[report.status] || "no such dose" };
  });
}

/** The p-value of the test that all groups of a column have the same effects, if it was made. */
export const equalityOf = (result: Result, column: string, key = MEAN): number | undefined =>
  result.heterogeneity?.find((row) => row.column === column && sameEstimand(row, key))?.pValue;

/** Another seed can move a p-value by about this factor. */
const EDGE = 2;

/** What the test makes of a column's effects, at the result's confidence. */
export function heterogeneityText(result: Result, column: string, key = MEAN): string {
  const pValue = equalityOf(result, column, key);
  if (pValue === undefined) {
    const estimated = groupsOf(result, column).filter(({ status }) => status === "estimated");
    const why = estimated.length < 2 ? ", as fewer than two could be estimated" : "";
    return `The groups of ${column} were not tested for a difference${why}.`;
  }
  const level = 1 - result.settings.confidence;
  const p = `(${pText(pValue)})`;
  if (pValue < level / EDGE) return `The effect differs between the groups of ${column} ${p}.`;
  if (pValue < level * EDGE) {
    return `There is weak evidence that the effect differs between the groups of ${column} ${p}.`;
  }
  return `These data do not show that the effect differs between the groups of ${column} ${p}.`;
}
