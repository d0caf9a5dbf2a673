import type { EstimandOptions } from "./description/estimands.js";

/** A treatment value as the user wrote it: a level or a dose. */
export type Level = number | string | boolean;
export type TreatmentType = "discrete" | "continuous" | "mixed";
export type Curve = "spline" | "polynomial";
export type Link = "identity" | "logit" | "probit";
/** `"untreated"` are the rows at the reference. `"overlap"` favours rows that could have had any level. */
export type Population = "all" | "treated" | "untreated" | "overlap";
export type MissingOutcomes = "adjust" | "drop";
/** Whom a panel's cohorts are compared with: units that are never treated, or not yet. */
export type PanelComparison = "never" | "not-yet";
export type Method = "bnnw" | "dnnw" | "p-bnnw" | "ipw" | "aipw" | "ldml" | "goe" | "unadjusted";

export interface NetworkTuning {
  /** Units in each hidden layer. */
  hidden: number[];
  loss: "logistic" | "squared";
  /** The network's log weights stay within plus and minus this. */
  bound: number;
  /** Adds treatment-by-covariate products straight to the output. */
  skip: boolean;
  learningRate: number;
  /** At 1,000 training rows. Like a prior, it weighs less as the rows grow. */
  weightDecay: number;
  /** The most rows in a step. Small samples use fewer. */
  batchSize: number;
  maxSteps: number;
  /** Held-out checks without improvement before training stops. */
  patience: number;
}

export interface BoostingTuning {
  /** The most trees in one model. */
  trees: number;
  leaves: number;
  learningRate: number;
  minLeafRows: number;
  /** Trees without held-out improvement before training stops; 0 grows them all. */
  patience: number;
  /** What the trees start from: a smooth regression, or the mean. */
  start: "smooth" | "constant";
}

export interface CalibrationTuning {
  /** One calibration over all out-of-fold rows, or one in each fold. */
  scope: "pooled" | "fold";
  /** `"basic"` balances only the paper's instruments. */
  instruments: "rich" | "basic";
  /** Whether a row's treatment is also paired with its own covariates in the target. */
  selfPairs: boolean;
  /** Gives half of the training rows to the initial fit and half to the learner. */
  splitTraining: boolean;
  /** `"scaled"` multiplies each row's tilt by its weight, so that the heaviest rows move most. */
  tilt: "plain" | "scaled";
}

/** The step between the network and the calibration, which balances what the learners may miss. */
export interface BalanceTuning {
  enabled: boolean;
  /** A covariate keeps about 1 / (1 + strength) of its imbalance. */
  strength: number;
  /** Also balances the curves, thresholds and products that predict the treatment. */
  search: boolean;
}

export interface BootstrapTuning {
  /** Spreads the draws where a few rows hold much of the variance, or bias may remain. */
  widen: boolean;
}

export interface CurveTuning {
  /** Off, the default curve is the polynomial, and heaps of rows stay on it. */
  flexible: boolean;
  /** The spline's knots; 0 lets the rows and the data decide. */
  knots: number;
}

/** Older saved results lack `balance`, `bootstrap` and `curve`, and had them off. */
export interface Tuning {
  network: NetworkTuning;
  boosting: BoostingTuning;
  calibration: CalibrationTuning;
  balance?: BalanceTuning;
  bootstrap?: BootstrapTuning;
  curve?: CurveTuning;
}

export type PartialTuning = { [Part in keyof Tuning]?: Partial<Tuning[Part]> };

export interface Progress {
  stage: "preparing" | "learning" | "bootstrap" | "summary";
  /** The share of all the work that is done, from 0 to 1. It never falls. */
  fraction: number;
}

/** A column whose values divide the rows into groups. A group starts at each of the `cuts`. */
export interface Subgrouping {
  column: string;
  cuts?: readonly number[];
}

/**
 * The values to keep: one, a list (where null is a missing value), or a range with its ends. A date
 * is written `"2024-01-31"`.
 */
export type Condition =
  Level | readonly (Level | null)[] | { min?: number | string; max?: number | string };

/**
 * How a treatment was dealt by lot: with the same chances for all, within the blocks that a column
 * names, or with the chances that a column holds. Those are of being treated, or with over two
 * levels, of the level that the row got.
 */
export type Randomized = boolean | { blocks: string } | { probability: string };

export interface TargetingOptions {
  /** Of treating one row, on the outcome's scale. Or one for each level but the reference. Default 0. */
  cost?: number | Readonly<Record<string, number>>;
  /** The largest share of the population that the rule may treat. Default 1. */
  budget?: number;
  /** Of the rule: 1 or 2. Default 2. */
  depth?: number;
  /** Those that predictions and the rule may use. Default: all. */
  covariates?: readonly string[];
  /** Which outcomes are better. Default `"higher"`. */
  prefer?: "higher" | "lower";
}

export interface EstimateOptions extends EstimandOptions {
  treatment: string;
  /** One column or several. For one of over two categories, each category's share is estimated. */
  outcome: string | readonly string[];
  /** Columns measured before the treatment. `"rest"` takes every column without another role. */
  covariates: readonly string[] | "rest";
  /**
   * Covariates, or outcomes, whose numbers are codes. Without a list, numbers are amounts, and a warning names
   * those that behave like codes. An empty list says that none is.
   */
  categorical?: readonly string[];
  /** By column, values to take as missing, such as `{ income: [-99, 99999] }`. */
  missingCodes?: Readonly<Record<string, readonly Level[]>>;
  /** Rows to keep, such as `{ age: { min: 25, max: 60 }, region: ["north", "east"] }`. */
  where?: Readonly<Record<string, Condition>>;
  /** The column that says how follow-up ended. The outcome is then its length. */
  status?: string;
  /** The value or values of the outcome that count as 1, or the value of `status` that is the event. Inferred unless given. */
  event?: Level | readonly Level[];
  /** The value, or values, of `status` that mean no event. Any others compete with the event. Inferred unless given. */
  censored?: Level | readonly Level[];
  /** With `status`: the times at which arms are compared. Default: a round one that every arm's follow-up supports. */
  horizons?: readonly number[];
  /** That the treatment, or the instrument if there is one, was dealt by lot. Default false. */
  randomized?: Randomized;
  /** A column of two levels that moves the treatment. Effects are then those on compliers. */
  instrument?: string;
  /** Default `"adjust"`: rows without an outcome stay in the population. */
  missingOutcomes?: MissingOutcomes;
  /** `"drop"` counts rows that are equal in every column used once. Without it they are kept, and a warning names evident copies. */
  duplicates?: "keep" | "drop";
  /** Inferred from the treatment's values unless given. */
  treatmentType?: TreatmentType;
  /** The level or dose that effects are measured against. */
  reference?: Level;
  /** What responses follow along a dose. Default `"spline"`, or the polynomial if `degree` is given. */
  curve?: Curve;
  /** Of the polynomial that `coefficients` describe. `"bic"`, or none, chooses from 1 to 3. */
  degree?: number | "bic";
  /** Default `"logit"` for a binary outcome, otherwise `"identity"`. */
  link?: Link;
  /** Where the curve is reported. Default: a grid over the bulk of observed doses. */
  doses?: readonly number[];
  method?: Method;
  /** Whose outcomes to average over. Default `"all"`. */
  population?: Population;
  /** The level that `population: "treated"` means. Needed with more than two levels. */
  treated?: Level;
  /** Each is also a covariate. Without `cuts`, over 10 different numbers are cut at the quartiles. */
  subgroups?: readonly (string | Subgrouping)[];
  /** Predicts each row's effect, tests that ranking, and finds a rule for whom to treat. Default false. */
  targeting?: boolean | TargetingOptions;
  /** Covariates, or lists of them, whose strength as confounders is measured. */
  benchmarks?: readonly (string | readonly string[])[];
  /** How many times a hidden confounder may change the odds of treatment. Each is 1 or more. */
  oddsBounds?: readonly number[];
  /** A column of sampling weights. */
  weights?: string;
  /** A column of counts: a row stands for that many independent people. */
  frequency?: string;
  /** A column of cluster ids. */
  cluster?: string;
  /** A column of a survey's strata. `cluster` is then read within them. */
  strata?: string;
  /**
   * With `time`, makes the table a panel. `treatment` then says whether the unit is treated in that
   * period, or holds its first such period.
   */
  unit?: string;
  /** A panel's column of periods: numbers, dates, or text such as `"2020Q1"`. */
  time?: string;
  /** For a panel. Default `"never"` where there are enough such units. */
  comparison?: PanelComparison;
  /** Default 5. */
  folds?: number;
  /** Fold splits to average. Default 1. */
  repeats?: number;
  /** Bootstrap draws. Default 599; 0 gives point estimates only. */
  bootstrap?: number;
  /** Default 0.95. */
  confidence?: number;
  /** Default 1. */
  seed?: number;
  tuning?: PartialTuning | "paper";
  /** Default: one for each core. 0 runs in the calling thread. */
  workers?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
