import type { Level, Link, Method, Population, TreatmentType } from "bnnw";
import type { AnalysisOptions } from "../model.js";
import type { ColumnSummary } from "../worker/protocol.js";
import { FormProblem, listText, parseNumber, parseNumbers } from "./numbers.js";

/** The user's choices as typed. Empty text and null leave an option to the package. */
export interface Form {
  treatment: string | null;
  outcome: string | null;
  covariates: string[];
  weights: string | null;
  cluster: string | null;
  treatmentType: TreatmentType | null;
  reference: string;
  population: Population;
  treated: string;
  askQuantiles: boolean;
  quantiles: string;
  askThresholds: boolean;
  thresholds: string;
  expectiles: string;
  doses: string;
  degree: string;
  link: Link | null;
  method: Method;
  folds: string;
  repeats: string;
  bootstrap: string;
  confidence: string;
  seed: string;
  tuning: "default" | "paper" | "custom";
  customTuning: string;
}

export const SINGLE_ROLES = ["treatment", "outcome", "weights", "cluster"] as const;
export type SingleRole = (typeof SINGLE_ROLES)[number];

export const NUMBER_FIELDS = {
  degree: "Degree",
  folds: "Folds",
  repeats: "Repeats",
  bootstrap: "Bootstrap draws",
  confidence: "Confidence",
  seed: "Seed",
} as const;

export function formOf(options: Partial<AnalysisOptions> = {}): Form {
  const { tuning, quantiles = [], thresholds = [] } = options;
  const text = (value: Level | undefined): string => String(value ?? "");
  return {
    treatment: options.treatment ?? null,
    outcome: options.outcome ?? null,
    covariates: options.covariates ?? [],
    weights: options.weights ?? null,
    cluster: options.cluster ?? null,
    treatmentType: options.treatmentType ?? null,
    reference: text(options.reference),
    population: options.population ?? "all",
    treated: text(options.treated),
    askQuantiles: quantiles.length > 0,
    quantiles: listText(quantiles.length > 0 ? quantiles : [0.1, 0.25, 0.5, 0.75, 0.9]),
    askThresholds: thresholds.length > 0,
    thresholds: listText(thresholds),
    expectiles: listText(options.expectiles),
    doses: listText(options.doses),
    degree: options.degree === "bic" ? "" : text(options.degree),
    link: options.link ?? null,
    method: options.method ?? "bnnw",
    folds: text(options.folds),
    repeats: text(options.repeats),
    bootstrap: text(options.bootstrap),
    confidence: text(options.confidence),
    seed: text(options.seed),
    tuning: typeof tuning === "object" ? "custom" : (tuning ?? "default"),
    customTuning: typeof tuning === "object" ? JSON.stringify(tuning) : "",
  };
}

export const chosenColumns = (form: Form): string[] =>
  [...SINGLE_ROLES.map((role) => form[role]), ...form.covariates].filter((name) => name !== null);

/**
 * A column with another role is no covariate. Its tick stays in the form until the next estimate,
 * because the arrow keys give a role to each column that they pass in a menu.
 */
export function freeCovariates(form: Form): string[] {
  return form.covariates.filter((name) => SINGLE_ROLES.every((role) => form[role] !== name));
}

/**
 * The form as it applies to this table. The form itself keeps columns that the table lacks, so that
 * reading a file with the wrong header and then the right one loses nothing.
 */
export function restrict(form: Form, columns: readonly ColumnSummary[]): Form {
  const names = new Set<string | null>(columns.map(({ name }) => name));
  const roles = SINGLE_ROLES.map((role) => [role, names.has(form[role]) ? form[role] : null]);
  const covariates = freeCovariates(form).filter((name) => names.has(name));
  return { ...form, ...Object.fromEntries(roles), covariates };
}

/** What only made sense for the column that held a role before. */
const FORGOTTEN: Partial<Record<SingleRole, Partial<Form>>> = {
  treatment: { treatmentType: null, reference: "", treated: "", doses: "" },
  outcome: { askThresholds: false, thresholds: "", link: null },
};

export function assign(role: SingleRole, name: string | null): Partial<Form> {
  return { [role]: name, ...FORGOTTEN[role] };
}

function levelOf(text: string, field: string, column?: ColumnSummary): Level | undefined {
  if (text === "") return undefined;
  if (column?.type === "number") return text.trim() ? parseNumber(text, field) : undefined;
  return column?.type === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

function listOf(text: string, field: string, required = false): number[] | undefined {
  const values = parseNumbers(text, field);
  if (values.length > 0) return values;
  if (required) throw new FormProblem(`${field} is empty. Give a number, or untick that question.`);
  return undefined;
}

function tuningOf({ tuning, customTuning }: Form): AnalysisOptions["tuning"] {
  if (tuning !== "custom") return tuning === "paper" ? tuning : undefined;
  try {
    return JSON.parse(customTuning);
  } catch {
    throw new FormProblem(
      'The custom tuning is not valid JSON. Write it like {"boosting": {"trees": 500}}.',
    );
  }
}

/** The options that the form asks for. Throws a `FormProblem`; ranges are the package's to check. */
export function optionsOf(whole: Form, columns: readonly ColumnSummary[]): AnalysisOptions {
  const form = restrict(whole, columns);
  const { treatment, outcome, covariates } = form;
  if (treatment === null) throw new FormProblem("Choose the column that holds the treatment.");
  if (outcome === null) throw new FormProblem("Choose the column that holds the outcome.");
  if (covariates.length === 0 && form.method !== "unadjusted") {
    throw new FormProblem(
      "Tick at least one covariate. For a plain comparison, choose the method Unadjusted in the expert settings.",
    );
  }
  const column = columns.find(({ name }) => name === treatment);
  const onTreated = form.population === "treated";
  const numbers = Object.entries(NUMBER_FIELDS).map(([name, label]) => {
    const text = form[name as keyof typeof NUMBER_FIELDS].trim();
    return [name, text ? parseNumber(text, label) : undefined];
  });
  const options: AnalysisOptions = {
    treatment,
    outcome,
    covariates,
    treatmentType: form.treatmentType ?? undefined,
    reference: levelOf(form.reference, "The reference", column),
    quantiles: form.askQuantiles ? listOf(form.quantiles, "Quantiles", true) : undefined,
    expectiles: listOf(form.expectiles, "Expectiles"),
    thresholds: form.askThresholds ? listOf(form.thresholds, "Thresholds", true) : undefined,
    doses: listOf(form.doses, "Doses"),
    link: form.link ?? undefined,
    method: form.method === "bnnw" ? undefined : form.method,
    population: onTreated ? "treated" : undefined,
    treated: onTreated ? levelOf(form.treated, "The treated level", column) : undefined,
    weights: form.weights ?? undefined,
    cluster: form.cluster ?? undefined,
    ...Object.fromEntries(numbers),
    tuning: tuningOf(form),
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given) as AnalysisOptions;
}
