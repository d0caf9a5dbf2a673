// What a result amounts to, in words: whether it shows an effect, and whether to trust it.
import type { EffectRow, Result, Warning } from "../result/types.js";
import { isThin } from "./curve.js";
import { isFurther } from "./estimands.js";

/** What each warning that can make the estimate or its interval wrong has found. */
const SERIOUS = new Map([
  ["censored-outcome", "the outcome looks like half of a time to an event"],
  ["panel-data", "the table looks like a panel"],
  ["repeated-rows", "the rows are not independent"],
  ["share-outcome", "a group's outcome was taken as each person's"],
  ["outcome-leak", "a covariate gives the outcome away"],
  ["outcome-as-covariate", "a covariate gives the outcome away"],
  ["post-treatment", "a covariate may follow from the treatment"],
  ["covariate-determines-treatment", "a covariate all but decides the treatment"],
  ["id-treatment", "the treatment looks like an id"],
  ["id-outcome", "the outcome looks like an id"],
  ["codes-as-amounts", "codes were taken as amounts"],
  ["outlier", "some values look like errors"],
  ["poor-overlap", "some rows have no counterpart to compare with"],
  ["imbalance", "weighting left the groups unlike"],
  ["calibration-relaxed", "weighting left the groups unlike"],
  ["model-dependence", "it depends on how the adjustment is made"],
  ["randomization-check", "the arms do not look randomised"],
  ["weak-instrument", "the instrument is weak"],
  ["pre-trends", "trends already differed before treatment"],
  ["curve-misfit", "the curve does not fit"],
  ["separation", "there are too few events"],
  ["degenerate-interval", "an interval is unsound"],
  ["chance-out-of-range", "a fitted chance is impossible"],
]);

/** Warnings that only tell how the input was taken. Any other calls for care. */
const NOTES = [
  "constant-covariate",
  "duplicate-covariate",
  "id-covariate",
  "merged-levels",
  "outcome-event",
  "weights-like-counts",
  "calibration-pooled",
];

/** These are about single groups, and say nothing against the effect on the whole population. */
export const isAboutSubgroups = ({ code }: Warning): boolean =>
  code === "subgroup-skipped" || code === "subgroup-shaky";

export interface Verdict {
  level: "sound" | "care" | "doubt";
  text: string;
  /** Those that bear on the mean, the gravest first. */
  warnings: Warning[];
}

const gravity = ({ code }: Warning): number =>
  SERIOUS.has(code) ? 2 : NOTES.includes(code) ? 0 : 1;

/** One judgement of the diagnostics of the effects on the mean, or of the one `effect`. */
export function verdictOf(result: Result, effect?: EffectRow): Verdict {
  const { settings } = result;
  const warnings = result.warnings
    .filter((one) => !isFurther(one.estimand ?? "mean") && !isAboutSubgroups(one))
    .sort((a, b) => gravity(b) - gravity(a));
  const found = [...new Set(warnings.flatMap(({ code }) => SERIOUS.get(code) ?? []))];
  const verdict = (level: Verdict["level"], text: string): Verdict => ({ level, text, warnings });
  if (found.length > 0) {
    return verdict(
      "doubt",
      `Do not rely on this estimate yet: ${found.slice(0, 2).join(", and ")}.`,
    );
  }
  const isPlain = settings.method === "unadjusted" || settings.covariates.length === 0;
  // A panel compares each unit with its own past, and often needs no covariates.
  if (isPlain && !settings.randomized && !result.panel) {
    return verdict("care", "Use this estimate with care: nothing was adjusted for.");
  }
  if (result.preTrends?.pValue === null) {
    return verdict("care", "Use this estimate with care: earlier trends could not be tested.");
  }
  const compared = effect ? [effect.treatment, effect.reference] : [settings.reference];
  if (compared.some((dose) => isThin(result, dose))) {
    const which = isThin(result, settings.reference) ? "the reference dose" : "this dose";
    return verdict("care", `Use this estimate with care: few comparable rows have ${which}.`);
  }
  // Thin doses elsewhere on the curve do not bear on this effect.
  const cautions = warnings.filter(
    (one) => gravity(one) && !(effect && one.code === "thin-support"),
  ).length;
  if (cautions > 0) {
    const which = cautions === 1 ? "a warning bears" : `${cautions} warnings bear`;
    return verdict("care", `Use this estimate with care: ${which} on it.`);
  }
  const overall = result.warnings.some(isAboutSubgroups) ? "overall " : "";
  const scope = warnings.length < result.warnings.length ? ` of the ${overall}mean` : "";
  const hasThin = result.diagnostics.support?.some(({ thin }) => thin);
  const aside = hasThin ? " at the doses that are not marked as thin" : "";
  return verdict(
    "sound",
    `The checks${scope} passed${aside}, but the estimate may still be wrong.`,
  );
}

/** Another seed moves an interval's limit by up to about this many standard errors. */
const EDGE = 0.5;

/**
 * Whether an effect's interval leaves out zero. A limit that another seed could move across zero
 * is at the `"edge"`, so that no seed says `"clear"` where another says `"unclear"`.
 */
export function clarityOf(result: Result, effect: EffectRow): "clear" | "edge" | "unclear" | null {
  const { lower, upper, stdError, estimand, at, treatment } = effect;
  if (lower === null || upper === null || !stdError) return null;
  const splits = result.diagnostics.repeats.find(
    (row) => row.estimand === estimand && row.at === at && row.treatment === treatment,
  );
  const seedError = splits ? splits.spread / Math.sqrt(splits.estimates.length) : 0;
  const distance = Math.max(lower, -upper);
  if (Math.abs(distance) <= Math.max(EDGE * stdError, 3 * seedError)) return "edge";
  return distance > 0 ? "clear" : "unclear";
}
