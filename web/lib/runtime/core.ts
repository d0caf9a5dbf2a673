import type { OptionWith } from "../description/options.js";
import type { ErrorCode } from "../error.js";
import type { EstimateOptions, Progress, Subgrouping, TargetingOptions } from "../options.js";

/** As `bnnw::Column`. */
export interface CoreColumn {
  name: string;
  values: Float64Array;
  /** What its values index. Empty for numbers. */
  levels: string[];
}

/** The numeric sample, as `bnnw::Sample` in the core. Covariates and outcomes may be NaN. */
export interface CoreSample {
  /** Numbers as they are; for text or booleans, indices into `levelNames`. */
  treatment: Float64Array;
  outcome: Float64Array;
  /** Column after column. */
  covariates: Float64Array;
  /** Positive, or empty. */
  weights: Float64Array;
  /** Whole and positive, or empty. */
  frequency: Float64Array;
  /** Cluster numbers, or empty. */
  clusters: Int32Array;
  /** As `bnnw::Sample::status`, or empty. */
  status: Int32Array;
  treatmentName: string;
  outcomeName: string;
  covariateNames: string[];
  /** For each covariate, what its values index; empty for numbers. */
  covariateLevels: string[][];
  /** The covariates that hold days since 1970. */
  dates?: string[];
  /** Empty for a numeric treatment. */
  levelNames: string[];
  controlLevel?: number;
  outcomeLevels?: string[];
  furtherOutcomes?: CoreColumn[];
  strata?: Int32Array;
  stratumSizes?: Int32Array;
  blocks?: CoreColumn;
  probability?: CoreColumn;
  instrument?: CoreColumn;
  panel?: CorePanel;
}

/** As `bnnw::PanelColumns`. */
export interface CorePanel {
  units: Int32Array;
  times: Float64Array;
  unitName: string;
  timeName: string;
  unitLabels: string[];
  timeLabels: string[];
}

/** As `bnnw::Options`. The core fills in what is left out, and checks every range. */
export interface CoreOptions extends Omit<EstimateOptions, OptionWith<{ beforeCore: true }>> {
  randomized?: boolean;
  reference?: number;
  treated?: number;
  /** Left out, BIC chooses. */
  degree?: number;
  subgroups?: Subgrouping[];
  benchmarks?: string[][];
  targeting?: TargetingOptions & { costs?: { level: string; cost: number }[] };
}

/** Tasks come in an order that is good to start them in; `needs` are earlier tasks. */
export interface CoreTask {
  stage: Progress["stage"];
  needs: number[];
  /** Rough relative cost, for progress. */
  cost: number;
  /** Gives a `CorePreview`, which no task needs. */
  isPreview: boolean;
  /** Only where it was asked for. On one sample, tasks with equal keys have equal outputs. */
  key?: string;
}

export interface CorePreview {
  reference: number;
  treatments: Float64Array;
  effects: Float64Array;
  isChance: boolean;
}

export type Outcome<Value> = { value: Value } | { error: { code: ErrorCode; message: string } };

/**
 * One worker's copy of an analysis. Any copy can run any task once it holds the outputs of the
 * tasks that it needs; a copy keeps the outputs of tasks it ran. The last task is the summary.
 */
export interface CoreAnalysis {
  /** Takes the next of `total` covariate values, ahead of a `load` whose sample has none. */
  fill(values: Float64Array, total: number): Outcome<null>;
  /** Checks the input and plans the work. */
  load(sample: CoreSample, options: CoreOptions): Outcome<CoreTask[]>;
  keys(): Outcome<string[]>;
  provide(task: number, output: Uint8Array): Outcome<null>;
  /** Runs any task but the last. The bytes are a copy that may be transferred. */
  run(task: number): Outcome<Uint8Array>;
  preview(task: number): Outcome<CorePreview>;
  /** Runs the last task, and gives `bnnw::Result` as plain data that can be posted. */
  summarise(): Outcome<unknown>;
  delete(): void;
}

export interface CoreModule {
  Analysis: new () => CoreAnalysis;
}
