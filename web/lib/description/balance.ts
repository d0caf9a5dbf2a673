// Balance as a person reads it: what the balance step did, and a table that stays short.

import type { BalancedFeatures, BalanceRow, Result } from "../result/types.js";
import { listed } from "./effects.js";
import { termColumn } from "./labels.js";
import { formatCount } from "./numbers.js";

/** A category with more terms than this is shown by one row. */
const MOST_TERMS = 30;
const MOST_NAMED = 4;

export interface ShownBalanceRow extends BalanceRow {
  /** The covariate's name, or a note of how many levels the row stands for. */
  name: string;
}

/** The balance table, with each large category's levels merged into their largest gaps. */
export function shownBalance({ settings, diagnostics }: Result): ShownBalanceRow[] {
  const groups = new Map<string, BalanceRow[]>();
  const keyed = diagnostics.balance.map((row) => {
    const column = termColumn(settings, row.covariate) ?? row.covariate;
    const key = JSON.stringify([column, row.measure, row.treatment]);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(row);
    return { row, column, group };
  });
  return keyed.flatMap(({ row, column, group }) => {
    if (group.length <= MOST_TERMS) return { ...row, name: row.covariate };
    if (row !== group[0]) return [];
    const [before, after] = (["before", "after"] as const).map((when) =>
      group.reduce((most, term) => Math.max(most, Math.abs(term[when])), 0),
    );
    const name = `${column} (worst of ${formatCount(group.length)} levels)`;
    return { ...row, covariate: column, name, before, after };
  });
}

const FEATURE_KINDS: Record<BalancedFeatures["kind"], string> = {
  covariate: "the covariates",
  levels: "the levels of",
  curve: "curves in",
  threshold: "thresholds in",
  product: "products of",
  corner: "corners in",
  score: "curves in a score of the covariates",
  slopes: "slopes by level of",
  kernel: "a network's units in",
  trees: "trees in",
};

function featuresText(features: readonly BalancedFeatures[]): string {
  const phrases = Object.entries(FEATURE_KINDS).flatMap(([kind, words]) => {
    const ofKind = features.filter((feature) => feature.kind === kind);
    if (ofKind.length === 0) return [];
    const isLearner = kind === "kernel" || kind === "trees";
    const each = ofKind.flatMap(({ covariates }) =>
      isLearner ? covariates : covariates.join(" × "),
    );
    const names = isLearner && each.length === 0 ? ["many covariates"] : [...new Set(each)];
    const others = names.length - MOST_NAMED;
    const named =
      others > 1 ? [...names.slice(0, MOST_NAMED), `${formatCount(others)} more`] : names;
    return `${words} ${listed(named)}`.trimEnd();
  });
  return listed(phrases, phrases.length > 2 ? ", and " : " and ");
}

/** What the step balanced and what that cost. Null if it was not taken. */
export function balanceStepText({ diagnostics: { balanceStep: step } }: Result): string | null {
  if (!step || step.features.length === 0) return null;
  const [before, after] = (["effectiveRowsBefore", "effectiveRowsAfter"] as const).map((when) =>
    Math.round(step.groups.reduce((sum, group) => sum + group[when], 0)),
  );
  const cost =
    after < before
      ? `The step cost ${formatCount(before - after)} of ${formatCount(before)} effective rows.`
      : "The step cost no effective rows.";
  const [from, to] = [step.imbalanceBefore, step.imbalanceAfter].map((gap) => gap.toFixed(3));
  const gap =
    step.imbalanceBefore > 0
      ? ` The largest gap in these went from ${from} to ${to}, before calibration.`
      : "";
  return `The balance step balanced ${featuresText(step.features)}.${gap} ${cost}`;
}
