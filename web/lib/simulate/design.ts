import type { EventLaw, Law } from "./law.js";
import type { Random } from "./random.js";
import type { DesignInfo, SimulateOptions, SimulationOptions } from "./types.js";

/** One row of a sample. */
export interface Unit {
  covariates: number[];
  treatment: number;
  outcome: number;
  status?: number;
  weight?: number;
  cluster?: number;
  /** In a panel. */
  unit?: number;
  time?: number;
  /** A text covariate. */
  site?: string;
}

/** A population: how to draw from it, and what would happen to it under each treatment. */
export interface Model {
  /** Draws `rows` rows or more. */
  units(random: Random, rows: number): Iterator<Unit>;
  /** The law of Y(treatment), among the rows at level `among` or, with null, among all. */
  law(treatment: number, among: number | null): Law | EventLaw;
  /** The levels of a discrete treatment, or the degree of a dose's mean curve, if a polynomial. */
  shape: { levels: readonly number[] } | { degree: number | null };
  options?: Omit<SimulationOptions, "treatment" | "outcome" | "covariates">;
  /** The default sample size, where the design has one of its own. */
  rows?: number;
}

export interface Design extends Omit<DesignInfo, "needsCovariates" | "parameters"> {
  needsCovariates?: true;
  parameters?: DesignInfo["parameters"];
  /** A function where the population depends on parameters or on the caller's covariates. */
  model:
    | Model
    | ((parameters: Record<string, number>, covariates: SimulateOptions["covariates"]) => Model);
}

export const twoLevels = { levels: [0, 1] };

/** Rows that are drawn independently of each other. */
export function independent(draw: (random: Random) => Unit): Model["units"] {
  return function* (random) {
    for (;;) yield draw(random);
  };
}

/** The chance of being in the population `among`, given the chance of level 1 of two. */
export function membership(among: number | null, chanceOfOne: number): number {
  if (among === null) return 1;
  return among === 1 ? chanceOfOne : 1 - chanceOfOne;
}
