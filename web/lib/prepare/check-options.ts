import { BnnwError } from "../error.js";
import type { EstimateOptions, Tuning } from "../options.js";
import {
  checkRules,
  either,
  finite,
  flag,
  group,
  listOf,
  oneOf,
  type Rule,
  rule,
  text,
  whole,
} from "../table/rules.js";

/** The core holds counts in 32 bits, and checks their ranges itself. */
const integer = rule(
  "a whole number of at most nine digits",
  (value) => whole.accepts(value) && Math.abs(value as number) < 1e9,
);
const numbers = listOf(finite, "finite numbers");
const column = rule("a column's name", text.accepts);
const level = rule("a level or dose of the treatment", either(text, finite, flag).accepts);

const TUNING: { [Part in keyof Tuning]: Record<keyof Tuning[Part], Rule> } = {
  network: {
    hidden: listOf(integer, "whole numbers"),
    loss: oneOf("logistic", "squared"),
    bound: finite,
    skip: flag,
    learningRate: finite,
    weightDecay: finite,
    batchSize: integer,
    maxSteps: integer,
    patience: integer,
  },
  boosting: {
    trees: integer,
    leaves: integer,
    learningRate: finite,
    minLeafRows: integer,
    patience: integer,
    start: oneOf("smooth", "constant"),
  },
  calibration: {
    scope: oneOf("pooled", "fold"),
    instruments: oneOf("rich", "basic"),
    selfPairs: flag,
    splitTraining: flag,
    tilt: oneOf("plain", "scaled"),
  },
};

const tuningParts = Object.fromEntries(
  Object.entries(TUNING).map(([part, rules]) => [part, group(rules)]),
);

const OPTIONS: Record<keyof EstimateOptions, Rule> = {
  treatment: column,
  outcome: column,
  covariates: either(listOf(column, "column names"), oneOf("rest")),
  treatmentType: oneOf("discrete", "continuous", "mixed"),
  reference: level,
  quantiles: numbers,
  expectiles: numbers,
  thresholds: numbers,
  degree: either(integer, oneOf("bic")),
  link: oneOf("identity", "logit", "probit"),
  doses: numbers,
  method: oneOf("bnnw", "dnnw", "p-bnnw", "ipw", "aipw", "ldml", "goe", "unadjusted"),
  population: oneOf("all", "treated"),
  treated: level,
  weights: column,
  cluster: column,
  folds: integer,
  repeats: integer,
  bootstrap: integer,
  confidence: finite,
  seed: whole,
  tuning: { ...either(group(tuningParts), oneOf("paper")), fields: tuningParts },
  workers: rule("a whole number from 0 up", (value) => whole.accepts(value) && Number(value) >= 0),
  signal: rule("an AbortSignal", (value) => value instanceof AbortSignal),
  onProgress: rule("a function", (value) => typeof value === "function"),
};

const REQUIRED = ["treatment", "outcome", "covariates"] as const;

/** Checks names and kinds of values. Their ranges are the core's to check. */
export function checkOptions(options: EstimateOptions): void {
  checkRules(options, OPTIONS);
  // Not a for-of loop: webpack 5.114's minifier gives its variable the name of `options`.
  const missing = REQUIRED.find((name) => options[name] === undefined);
  if (!missing) return;
  throw new BnnwError(
    "invalid-option",
    `The option "${missing}" is required. Give ${OPTIONS[missing].expects}.`,
  );
}
