// The bounds that a hidden confounder allows, for the package, the plots and the page's sliders.
import type { BiasScaleRow, Confounding, EffectBounds, Result } from "../result/types.js";
import { findRoot, normalCdf } from "../simulate/math.js";
import { showAll } from "../table/wording.js";

const OUTCOME_METHODS = ["bnnw", "p-bnnw", "aipw", "ldml"];

export const learnsOutcome = ({ settings }: Result): boolean =>
  OUTCOME_METHODS.includes(settings.method);

/** For a result without scales: the cause, and the remedy. */
export function whyUnbounded(result: Result): string {
  const { randomized, instrument } = result.settings;
  if (instrument !== undefined)
    return "Bounds on hidden confounding are not defined with an instrument. Check instead that it can reach the outcome through the treatment alone.";
  if (randomized)
    return 'A randomised treatment has no hidden confounder. For bounds, estimate without the option "randomized".';
  if (!learnsOutcome(result)) {
    return `Bounds need a method that learns the outcome, and "${result.settings.method}" does not. Use one of ${showAll(OUTCOME_METHODS)}.`;
  }
  return result.sensitivity
    ? "These data leave the bounds undetermined, as when a few rows hold all the weight. See the result's warnings."
    : "This result was saved by a release that did not measure sensitivity. Estimate it again.";
}

/** The largest bias that a confounder can cause, in units of the two spreads' product. */
export const strengthOf = ({
  outcomeShare,
  treatmentShare,
  correlation = 1,
}: Confounding): number =>
  Math.abs(correlation) * Math.sqrt((outcomeShare * treatmentShare) / (1 - treatmentShare));

/** The twin of `sensitivity` in core/src/checks/sensitivity/omitted.cpp. */
export function boundsOn(
  scale: BiasScaleRow,
  confounding: Confounding,
  confidence: number,
): EffectBounds {
  const { treatment, reference, estimate, stdError } = scale;
  const bias = scale.residualSpread * scale.rieszSpread * strengthOf(confounding);
  const bounds = { treatment, reference, lowerBound: estimate - bias, upperBound: estimate + bias };
  if (stdError === null) return { ...bounds, lower: null, upper: null };
  const error = Math.hypot(stdError, bias * scale.residualError);
  // Imbens and Manski's limits: two-sided around a point, and one-sided around bounds far apart.
  const excess = (multiple: number): number =>
    normalCdf(multiple + (2 * bias) / error) - normalCdf(-multiple) - confidence;
  const reach = error > 0 ? error * findRoot(excess, 1) : 0;
  return { ...bounds, lower: bounds.lowerBound - reach, upper: bounds.upperBound + reach };
}
