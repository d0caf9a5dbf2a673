import type { EstimateOptions, Level, Population, TreatmentType } from "../options.js";
import type { Estimand } from "../result/types.js";
import type { Table } from "../table/types.js";

export type DesignName =
  | "confounded-binary"
  | "confounded-levels"
  | "confounded-dose"
  | "curved-dose"
  | "confounded-mixed"
  | "binary-outcome"
  | "binary-outcome-dose"
  | "selected-treated"
  | "clustered"
  | "survey"
  | "staggered"
  | "adjustable"
  | "paper-binary"
  | "kang-schafer"
  | "ihdp-dose"
  | "many-weak"
  | "many-weak-dose"
  | "many-sites"
  | "weak-outcome"
  | "u-shapes"
  | "saturating-products"
  | "jumps"
  | "jumps-dose"
  | "treatment-only"
  | "small-sample"
  | "trial"
  | "log-dose"
  | "plateau"
  | "hinge"
  | "faint-wave"
  | "straight"
  | "flat"
  | "capped"
  | "censored"
  | "crossing-hazards"
  | "competing-risks"
  | "short-follow-up";

/** A number that tunes a design. */
export interface DesignParameter {
  description: string;
  min: number;
  max: number;
  default: number;
  /** True for a count. */
  whole?: boolean;
}

export interface DesignInfo {
  name: DesignName;
  title: string;
  description: string;
  treatmentType: TreatmentType;
  /** True when the caller has to pass `covariates`. */
  needsCovariates: boolean;
  parameters: Readonly<Record<string, DesignParameter>>;
}

export interface SimulateOptions {
  /** Default 1,000, the design's own size, or as many as `covariates` has. */
  rows?: number;
  /** Default 1. */
  seed?: number;
  /** Values for the design's `parameters`. */
  parameters?: Readonly<Record<string, number>>;
  /** For `ihdp-dose`: the 25 covariates, as a table or an object of columns. */
  covariates?: Table | Readonly<Record<string, ArrayLike<number>>>;
}

/** A row of a result's `responses` or `effects` fits. */
export interface TruthQuery {
  /** Default `"mean"`. */
  estimand?: Estimand;
  at?: number | null;
  treatment: Level;
  /** For an effect. Default 0. */
  reference?: Level;
}

/** A result's `settings` fit. Left out, the population is the one in the design's `options`. */
export interface TruthPopulation {
  population?: Population;
  /** Default 1, with two levels. */
  treated?: Level | null;
}

/** Values in the population that the sample was drawn from. */
export interface Truth {
  response(query: TruthQuery, among?: TruthPopulation): number;
  effect(query: TruthQuery, among?: TruthPopulation): number;
  /** The degree of the mean curve on the link's scale. Null where there is no polynomial. */
  degree: number | null;
}

export type SimulationOptions = Pick<
  EstimateOptions,
  | "treatment"
  | "weights"
  | "cluster"
  | "population"
  | "link"
  | "status"
  | "event"
  | "horizons"
  | "unit"
  | "time"
> & { outcome: string; covariates: string[] };

export interface Simulation {
  data: Record<string, Float64Array>;
  /** The roles of the columns, ready to spread into `estimate`'s options. */
  options: SimulationOptions;
  truth: Truth;
}
