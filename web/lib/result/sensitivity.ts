import { boundsOn, learnsOutcome, whyUnbounded } from "../description/bounds.js";
import { BnnwError } from "../error.js";
import { show, showAll } from "../table/wording.js";
import { checkResult } from "./check.js";
import type { BiasScaleRow, Confounding, EffectBounds, Result } from "./types.js";

const KEYS = ["outcomeShare", "treatmentShare", "correlation", "column", "group"];

const invalid = (message: string): BnnwError => new BnnwError("invalid-option", message);

export function checkConfounding(confounding: Confounding): void {
  if (typeof confounding !== "object" || confounding === null) {
    throw invalid(
      "Say how strong the confounder is, as in { outcomeShare: 0.05, treatmentShare: 0.05 }.",
    );
  }
  const unknown = Object.keys(confounding).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new BnnwError(
      "unknown-option",
      `The confounder has the unknown key "${unknown}". The keys are ${KEYS.join(", ")}.`,
    );
  }
  for (const name of ["outcomeShare", "treatmentShare"] as const) {
    const share = confounding[name];
    if (typeof share === "number" && share >= 0 && share < 1) continue;
    throw invalid(
      `The ${name} is ${show(share)}, and must be a number from 0 to below 1. Write 5% as 0.05.`,
    );
  }
  const { correlation = 1 } = confounding;
  if (typeof correlation !== "number" || !(Math.abs(correlation) <= 1)) {
    throw invalid(`The correlation is ${show(correlation)}, and must be a number from -1 to 1.`);
  }
}

/** What bounds need, for each effect on the mean in the whole population or in one subgroup. */
export function scalesOf(
  result: Result,
  { column, group }: Pick<Confounding, "column" | "group">,
): BiasScaleRow[] {
  checkResult(result);
  if (!result.sensitivity) throw new BnnwError("invalid-data", whyUnbounded(result));
  const { scales, subgroupScales } = result.sensitivity;
  if (scales.length === 0) {
    const code = learnsOutcome(result) ? "invalid-data" : "unsupported-method";
    throw new BnnwError(code, whyUnbounded(result));
  }
  if (column === undefined && group === undefined) return scales;
  if (subgroupScales.length === 0) {
    throw invalid('The result has no subgroups. Estimate with "subgroups" first.');
  }
  const ofColumn = subgroupScales.filter((row) => row.column === column);
  const ofGroup = ofColumn.filter((row) => row.group === group);
  if (ofGroup.length > 0) return ofGroup;
  const [key, value, known] =
    ofColumn.length === 0
      ? ["column", column, subgroupScales.map((row) => row.column)]
      : ["group", group, ofColumn.map((row) => row.group)];
  throw invalid(
    `The subgroup's ${key} is ${show(value)}. Choose from ${showAll([...new Set(known)], Infinity)}.`,
  );
}

/**
 * For each effect on the mean, the values that a hidden confounder of this strength allows, and
 * confidence limits around them. It fits nothing, and works as well on a result saved as JSON.
 */
export function sensitivity(result: Result, confounding: Confounding): EffectBounds[] {
  checkConfounding(confounding);
  return scalesOf(result, confounding).map((scale) => ({
    ...(result.outcomes && { outcome: scale.outcome }),
    ...(scale.category !== undefined && { category: scale.category }),
    ...boundsOn(scale, confounding, result.settings.confidence),
  }));
}
