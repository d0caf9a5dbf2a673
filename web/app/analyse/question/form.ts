import type { Population } from "bnnw";
import { POPULATIONS } from "../../../lib/description/choices.js";
import { ESTIMANDS, type EstimandOption } from "../../../lib/description/estimands.js";
import { type Reader, writeValue } from "../../../lib/description/kinds.js";
import {
  type Field,
  OPTION_NAMES,
  OPTIONS,
  type OptionWith,
} from "../../../lib/description/options.js";
import type { AnalysisOptions, ColumnNaming } from "../model.js";
import type { ColumnSummary } from "../worker/protocol.js";
import {
  type ConditionDraft,
  conditionDrafts,
  type GroupingDraft,
  groupingDrafts,
  subgroupsOf,
  whereOf,
} from "./drafts.js";
import { FormProblem, levelOf, parseNumber, parseNumbers } from "./numbers.js";
import { STUDIES, type StudyName, shows, studyOf } from "./studies.js";

type FieldName = OptionWith<{ field: Field }>;
export type SingleRole = OptionWith<{ field: { place: "role" } }>;
const LISTS = ["covariates", "subgroups", "where"] as const;
export type TextName = Exclude<FieldName, SingleRole | (typeof LISTS)[number]>;
type Tick = `ask ${EstimandOption}`;

/** The user's choices as typed. Empty text and null leave an option to the package. */
export interface Form
  extends Record<SingleRole, string | null>,
    Record<TextName, string>,
    Partial<Record<Tick, boolean>> {
  study: StudyName;
  /** After `outcome`. */
  furtherOutcomes: string[];
  covariates: string[];
  subgroups: GroupingDraft[];
  where: ConditionDraft[];
  /** Stands in for `tuning` while that is `"custom"`. */
  customTuning: string;
  naming: ColumnNaming[];
}

const FIELD_NAMES = OPTION_NAMES.filter((name): name is FieldName => "field" in OPTIONS[name]);
export const FIELDS = Object.fromEntries(
  FIELD_NAMES.map((name) => [name, OPTIONS[name].field]),
) as Record<FieldName, Field>;

const isRole = (name: FieldName): name is SingleRole => FIELDS[name].place === "role";
export const SINGLE_ROLES = FIELD_NAMES.filter(isRole);
export const TEXT_NAMES = FIELD_NAMES.filter(
  (name): name is TextName => !isRole(name) && !LISTS.some((list) => list === name),
);

/** The estimands that are asked for with a tick. Unticking one keeps its text. */
export const QUESTIONS = Object.values(ESTIMANDS).flatMap(({ option, at, question }) =>
  question ? [{ option, at, question, tick: `ask ${option}` as const }] : [],
);

export const populationOf = (form: Form): Population => (form.population || "all") as Population;

function textOf(name: TextName, value: unknown): string {
  const { kind, default: usual } = OPTIONS[name];
  const isUsualWord = typeof value === "string" && value === usual;
  return value === undefined || isUsualWord ? "" : writeValue(kind, value, ", ");
}

export function formOf(options: Partial<AnalysisOptions> = {}, naming: ColumnNaming[] = []): Form {
  const [outcome = null, ...furtherOutcomes] = [options.outcome ?? []].flat();
  const form: Form = Object.fromEntries([
    ...SINGLE_ROLES.map((role) => [role, options[role] ?? null]),
    ...Object.entries({ study: studyOf(options), outcome, furtherOutcomes }),
    ...TEXT_NAMES.map((name) => [name, textOf(name, options[name])]),
    ...QUESTIONS.map(({ option, tick }) => [tick, Boolean(options[option]?.length)]),
    ["covariates", options.covariates ?? []],
    ["subgroups", groupingDrafts(options.subgroups)],
    ["where", conditionDrafts(options.where)],
    ["customTuning", ""],
    ["naming", naming],
  ]);
  if (typeof options.tuning !== "object") return form;
  return { ...form, tuning: "custom", customTuning: form.tuning };
}

export const shownRoles = (form: Form): SingleRole[] =>
  SINGLE_ROLES.filter((role) => shows(form, role));

export function chosenColumns(form: Form): string[] {
  const listed = [...form.subgroups, ...form.where].map(({ column }) => column);
  const chosen = [
    ...shownRoles(form).map((role) => form[role]),
    ...form.furtherOutcomes,
    ...form.covariates,
    ...listed,
  ];
  return [...new Set(chosen)].filter((name) => name !== null);
}

/** The columns that are adjusted for: one that divides the rows into subgroups is too. */
export const adjustedColumns = (form: Form): string[] => [
  ...new Set([...form.covariates, ...form.subgroups.map(({ column }) => column)]),
];

/** The columns that cannot be covariates. A site may be one, and the cluster or stratum too. */
export const takenColumns = (form: Form): (string | null)[] => [
  ...shownRoles(form).flatMap((role) =>
    role === "cluster" || role === "strata" ? [] : form[role],
  ),
  ...(STUDIES[form.study].hasOneOutcome ? [] : form.furtherOutcomes),
];

/**
 * A taken column is no covariate. Its tick stays in the form until the next estimate,
 * because the arrow keys give a role to each column that they pass in a menu.
 */
export function freeCovariates(form: Form): string[] {
  const taken = takenColumns(form);
  return form.covariates.filter((name) => !taken.includes(name));
}

/**
 * The form as it applies to this table. The form itself keeps columns that the table lacks, so that
 * reading a file with the wrong header and then the right one loses nothing.
 */
export function restrict(form: Form, columns: readonly ColumnSummary[]): Form {
  const names = new Set<string | null>(columns.map(({ name }) => name));
  const roles = SINGLE_ROLES.map((role) => [
    role,
    names.has(form[role]) && shows(form, role) ? form[role] : null,
  ]);
  const covariates = freeCovariates(form).filter((name) => names.has(name));
  const subgroups = form.subgroups.filter(({ column }) => names.has(column));
  const where = form.where.filter(({ column }) => names.has(column));
  const held = shownRoles(form).map((role) => form[role]);
  const furtherOutcomes = form.furtherOutcomes.filter(
    (name) => names.has(name) && !held.includes(name),
  );
  return { ...form, ...Object.fromEntries(roles), furtherOutcomes, covariates, subgroups, where };
}

/** Gives a column a role, and forgets what only made sense for the column that held it before. */
export function assign(role: SingleRole, name: string | null): Partial<Form> {
  const isAbout = (option: TextName): boolean =>
    FIELDS[option].about === role || (role === "status" && option === "event");
  return Object.fromEntries([
    [role, name],
    ...TEXT_NAMES.filter(isAbout).map((option) => [option, ""]),
    ...QUESTIONS.filter(({ option }) => isAbout(option)).map(({ tick }) => [tick, false]),
  ]);
}

function readerFor(label: string, form: Form, columns: readonly ColumnSummary[]): Reader {
  const columnOf = (role: SingleRole) => columns.find(({ name }) => name === form[role]);
  const refuse = (problem: string): never => {
    throw new FormProblem(`${label} ${problem}`);
  };
  return {
    columns: columns.map(({ name }) => name),
    number: (text) => parseNumber(text, label),
    numbers: (text) => parseNumbers(text, label),
    json(text, example) {
      try {
        return JSON.parse(text);
      } catch {
        return refuse(`is not valid JSON. Write it like ${example}.`);
      }
    },
    level: (text, role) =>
      levelOf(text, label, columnOf(role === "outcome" && form.status !== null ? "status" : role)),
    refuse,
  };
}

/** The covariates that are marked as categories. A mark outlasts its covariate's tick. */
export function markedCategories(form: Form, columns: readonly ColumnSummary[]): string[] {
  const reader = readerFor(FIELDS.categorical.label, form, columns);
  return OPTIONS.categorical.kind.read(form.categorical, reader) as string[];
}

export function markCategories(names: string[]): Partial<Form> {
  return { categorical: names.length > 0 ? textOf("categorical", names) : "" };
}

/** What a field asks for. Undefined if it is empty, or out of view. */
function valueIn(name: TextName, form: Form, columns: readonly ColumnSummary[]): unknown {
  const { kind } = OPTIONS[name];
  const reader = readerFor(FIELDS[name].label, form, columns);
  const tick = QUESTIONS.find(({ option }) => option === name)?.tick;
  if (tick && !form[tick]) return undefined;
  if (name === "treated" && !POPULATIONS[populationOf(form)].takesTreated) return undefined;
  if (name === "categorical") {
    // An empty list says that no numbers are codes, which is not the same as saying nothing.
    if (form.categorical === textOf(name, [])) return [];
    const adjusted = [...adjustedColumns(form), form.outcome, ...form.furtherOutcomes];
    const marked = markedCategories(form, columns).filter((one) => adjusted.includes(one));
    return marked.length > 0 ? marked : undefined;
  }
  if (name === "tuning" && form.tuning === "custom") return kind.read(form.customTuning, reader);

  // A level comes from a menu, and its spaces are part of it.
  const text = FIELDS[name].place === "expert" ? form[name].trim() : form[name];
  const value = text === "" ? [] : kind.read(text, reader);
  if (!Array.isArray(value) || value.length > 0) return value;
  return tick && reader.refuse("is empty. Give a number, or untick that question.");
}

export const isNeeded = (form: Form, name: FieldName): boolean =>
  OPTIONS[name].required ?? STUDIES[form.study].needs.includes(name);

/** The options that the form asks for. Throws a `FormProblem`; ranges are the package's to check. */
export function optionsOf(whole: Form, columns: readonly ColumnSummary[]): AnalysisOptions {
  const form = restrict(whole, columns);
  const study = STUDIES[form.study];
  const absent = SINGLE_ROLES.find((role) => isNeeded(form, role) && form[role] === null);
  if (absent) throw new FormProblem(`Choose the column that holds the ${absent}.`);
  const isTrial = form.randomized !== "" && shows(form, "randomized");
  if (
    adjustedColumns(form).length === 0 &&
    !study.covariates &&
    !isTrial &&
    form.method !== "unadjusted"
  ) {
    throw new FormProblem(
      "Tick at least one covariate. For a plain comparison, choose the method Unadjusted in the expert settings.",
    );
  }
  const asked = (name: FieldName): unknown => {
    if (!shows(form, name)) return undefined;
    if (name === "outcome" && form.furtherOutcomes.length > 0 && !study.hasOneOutcome)
      return [form.outcome, ...form.furtherOutcomes];
    if (name === "randomized" && form.randomized === "") return isNeeded(form, name) || undefined;
    if (name === "subgroups") return subgroupsOf(form.subgroups, columns);
    if (name === "where") return whereOf(form.where, columns);
    return isRole(name) || name === "covariates" ? form[name] : valueIn(name, form, columns);
  };
  const given = FIELD_NAMES.flatMap((name) => {
    const value = asked(name);
    return value === null || value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(given);
}
