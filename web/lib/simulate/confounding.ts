import { type Law, normalMixture } from "./law.js";
import { dot } from "./math.js";
import { normalNodes } from "./quadrature.js";
import type { Random } from "./random.js";

const indexCoefficients = [0.5, 0.4, 0.3, 0.2, 0.1];

/** The index s, which drives both the treatment and the outcome in most designs. */
export function confoundingIndex(normals: readonly number[]): number {
  return dot(indexCoefficients, normals);
}

export interface Background {
  covariates: number[];
  index: number;
  /** The outcome without the treatment's part: 1.5s + N(0, 1.25). */
  baseline: number;
}

/**
 * Ten covariates and an outcome that is not linear in them, yet is exactly normal: so a shift by a
 * polynomial in the dose moves every quantile, expectile and probit by that same polynomial.
 * x8 to x10 play no part, and a design may give them one.
 */
export function drawBackground(random: Random): Background {
  const covariates = random.normals(10);
  const index = confoundingIndex(covariates);
  const [, z2 = 0, , , , z6 = 0, z7 = 0] = covariates;
  // In polar coordinates this is r·sin 2θ, which is standard normal as r·sin θ is.
  const interaction = (2 * z6 * z7) / Math.hypot(z6, z7);
  covariates[1] = Math.exp(z2 / 2);
  return { covariates, index, baseline: 1.5 * index + 0.5 * interaction + random.normal() };
}

interface Addition {
  shift: (index: number) => number;
  /** The variance of further normal terms that are independent of the treatment. */
  variance?: number;
  /** The chance of being in the population. */
  chance?: (index: number) => number;
}

/** The law of the baseline plus what a design adds to it. */
export function backgroundLaw({ shift, variance = 0, chance = () => 1 }: Addition): Law {
  const indexSd = Math.hypot(...indexCoefficients);
  return normalMixture(
    normalNodes().map(({ z, weight }) => ({
      weight: weight * chance(indexSd * z),
      mean: 1.5 * indexSd * z + shift(indexSd * z),
      sd: Math.sqrt(1.25 + variance),
    })),
  );
}
