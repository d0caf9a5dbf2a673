import type { EstimateOptions, ReadOptions } from "bnnw";

/** How the words after a flag become its option. */
export type Kind =
  | "switch"
  | "text"
  | "number"
  | "numbers"
  | "words"
  | "columns"
  | "degree"
  | "tuning"
  | "header"
  | "delimiter"
  | "types";

export type Flag = readonly [kind: Kind, placeholder: string, meaning: string];

type EstimateName = Exclude<keyof EstimateOptions, "signal" | "onProgress">;

export const ESTIMATE_FLAGS: Record<EstimateName, Flag> = {
  treatment: ["text", "COLUMN", "The treatment: levels or doses. Required."],
  outcome: ["text", "COLUMN", "The outcome: numbers, or two levels. Required."],
  covariates: ["columns", "A,B,...", 'Columns that precede the treatment, or "rest". Required.'],
  treatmentType: ["text", "TYPE", "discrete, continuous or mixed. Default: inferred."],
  reference: ["text", "LEVEL", "The level or dose that effects are measured against."],
  quantiles: ["numbers", "0.25,0.5", "Quantiles to estimate beside the mean."],
  expectiles: ["numbers", "0.25,0.5", "Expectiles to estimate beside the mean."],
  thresholds: ["numbers", "Y1,Y2", "Outcome values at which to estimate the distribution."],
  degree: ["degree", "N|bic", "Degree of the dose-response curve. Default: bic."],
  link: ["text", "LINK", "identity, logit or probit. Default: logit if the outcome is binary."],
  doses: ["numbers", "T1,T2", "Where to report the curve. Default: a grid."],
  method: ["text", "METHOD", "bnnw (default), dnnw, p-bnnw, ipw, aipw, ldml, goe or unadjusted."],
  population: ["text", "WHO", "all (default) or treated."],
  treated: ["text", "LEVEL", "The level that --population treated means."],
  weights: ["text", "COLUMN", "Sampling weights."],
  cluster: ["text", "COLUMN", "Cluster ids."],
  folds: ["number", "N", "Cross-fitting folds. Default: 5."],
  repeats: ["number", "N", "Fold splits to average. Default: 1."],
  bootstrap: ["number", "N", "Bootstrap draws; 0 gives no intervals. Default: 599."],
  confidence: ["number", "LEVEL", "Default: 0.95."],
  seed: ["number", "N", "Default: 1."],
  tuning: ["tuning", "paper|JSON", 'Such as {"boosting":{"trees":100}}.'],
  workers: ["number", "N", "Default: one for each core. 0 uses the main thread."],
};

export const READ_FLAGS: Record<keyof ReadOptions, Flag> = {
  format: ["text", "FORMAT", "delimited, xlsx, stata or json."],
  sheet: ["text", "NAME|N", "The worksheet."],
  header: ["header", "ROWS|false", "The row or rows with the column names, counted from 1."],
  delimiter: ["delimiter", "CHAR|tab", "What separates cells."],
  decimal: ["text", ".|,", "The decimal mark."],
  encoding: ["text", "NAME", "Such as windows-1250."],
  missing: ["words", "A,B,...", "Further spellings of a missing value, such as -99."],
  types: ["types", "COLUMN=TYPE,...", "Types are number, text, boolean and date."],
  dateOrder: ["text", "dmy|mdy", "How to read 01/02/2024."],
  caseSensitive: ["switch", "", "Keep levels apart that differ only in case."],
};

export const OUTPUT_FLAGS: Record<string, Flag> = {
  json: ["switch", "", "Print the whole result as JSON."],
  quiet: ["switch", "", "Print no progress or reading notes. Warnings still appear."],
  help: ["switch", "", "Print this text."],
  version: ["switch", "", "Print the version."],
};

export const FLAGS = new Map<string, Flag>(
  Object.entries({ ...ESTIMATE_FLAGS, ...READ_FLAGS, ...OUTPUT_FLAGS }),
);

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The package's messages name options, which here are flags. */
export function inFlagTerms(message: string): string {
  return message
    .replace(/(?:reading )?([Oo]ption) "(\w+)"/g, (all, word: string, name: string) =>
      FLAGS.has(name) ? `${word} ${flagOf(name)}` : all,
    )
    .replace(
      /\b(treatmentType|population):? "(discrete|continuous|mixed|treated|all)"/g,
      (_, name: string, value: string) => `${flagOf(name)} ${value}`,
    )
    .replace(/(--population treated and) treated /g, "$1 --treated ");
}
