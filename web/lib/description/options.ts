// Each option of `estimate`, once. The checks, the command's flags and help, the page's fields, its
// list of settings and the code that it exports all follow from these entries, in this order.
import type { EstimateOptions } from "../options.js";
import { finite, rule, whole } from "../table/rules.js";
import {
  CURVES,
  DUPLICATES,
  LINKS,
  METHODS,
  MISSING_OUTCOMES,
  PANEL_COMPARISONS,
  POPULATIONS,
  TREATMENT_TYPES,
} from "./choices.js";
import { capitalise, ESTIMANDS, type EstimandOption } from "./estimands.js";
import * as kinds from "./kinds.js";
import * as lists from "./question-kinds.js";
import { targeting } from "./targeting-kind.js";
import { TUNING_EXAMPLE, tuning } from "./tuning.js";

export interface Field {
  /**
   * A `"role"` is a menu of columns, and an `"expert"` setting is a menu or a box for text. The
   * page lays out the fields of its `"question"` by hand.
   */
  place: "role" | "question" | "expert";
  label: string;
  hint?: string;
  /** What the field shows while it is empty, if not the default. */
  empty?: string;
  /** The field is cleared when another column takes this role. */
  about?: "treatment" | "outcome" | "status";
}

export interface OptionDescription {
  kind: kinds.Kind;
  required?: true;
  /** Used by the package, and not passed on to the core. */
  beforeCore?: true;
  /** Only to be shown: the core and the package fill in what is left out. */
  default?: string | number;
  /** Its line in the command's help, which adds the choices and the default. None: no flag. */
  help?: string;
  /** None: the page does not offer it. */
  field?: Field;
}

const treatmentLevel = kinds.levelOf("treatment", "a level or dose of the treatment");

const estimandOptions = Object.fromEntries(
  Object.values(ESTIMANDS).map(({ option, at, help, hint, question }) => {
    const field: Field = {
      place: question ? "question" : "expert",
      label: capitalise(option),
      hint,
      empty: "None",
      ...(at === "outcome" && { about: "outcome" }),
    };
    return [option, { kind: kinds.numbers(at === "level" ? "0.25,0.5" : "Y1,Y2"), help, field }];
  }),
) as Record<EstimandOption, OptionDescription & { field: Field }>;

const entries = {
  treatment: {
    kind: kinds.column,
    required: true,
    beforeCore: true,
    help: "The treatment: levels or doses.",
    field: { place: "role", label: "Treatment", hint: "Yes or no, a level or a dose" },
  },
  outcome: {
    kind: lists.outcomes,
    required: true,
    beforeCore: true,
    help: "The outcome, or several: numbers or categories.",
    field: { place: "role", label: "Outcome", hint: "A number, yes or no, or a category" },
  },
  instrument: {
    kind: kinds.column,
    beforeCore: true,
    help: "Two levels that move the treatment. Effects are then those on compliers.",
    field: {
      place: "role",
      label: "Instrument",
      hint: "Two levels, such as an offer or a lottery",
    },
  },
  randomized: {
    kind: lists.randomized,
    beforeCore: true,
    help: "For a trial. Alone, or with blocks=COLUMN or probability=COLUMN.",
    field: { place: "question", label: "Randomised" },
  },
  covariates: {
    kind: kinds.orWord(kinds.columns, "rest"),
    required: true,
    beforeCore: true,
    help: 'Columns that precede the treatment, or "rest".',
    field: { place: "question", label: "Covariates" },
  },
  categorical: {
    kind: kinds.columnsOrNone,
    help: 'Covariates or outcomes whose numbers are codes, or "none".',
    field: { place: "question", label: "Categorical" },
  },
  missingCodes: {
    kind: kinds.valuesByColumn,
    beforeCore: true,
    help: `Values to take as missing, as ${kinds.VALUES_EXAMPLE}.`,
    field: {
      place: "expert",
      label: "Missing codes",
      hint: `By column, as ${kinds.VALUES_EXAMPLE}`,
      empty: "None",
    },
  },
  where: {
    kind: lists.where,
    beforeCore: true,
    help: "Rows to keep, in quotes: 'age>=25,age<=60,region=north|east'.",
    field: { place: "question", label: "Rows kept" },
  },
  status: {
    kind: kinds.column,
    beforeCore: true,
    help: "How follow-up ended. The outcome is then its length.",
    field: {
      place: "role",
      label: "Status",
      hint: "How follow-up ended, if the outcome is a time",
    },
  },
  event: {
    kind: lists.events,
    beforeCore: true,
    help: "The value or values of the outcome that count as 1, or the status that is the event.",
    field: { place: "question", label: "Event", about: "outcome" },
  },
  censored: {
    kind: kinds.statusValues,
    beforeCore: true,
    help: "The status that means no event, or several as 'alive|lost'. Any other competes.",
    field: { place: "question", label: "Censored", about: "status" },
  },
  horizons: {
    kind: kinds.numbers("T1,T2"),
    help: "With --status, the times at which to compare. Default: a round one.",
    field: {
      place: "question",
      label: "Horizons",
      hint: "The times at which to compare, in the outcome's units",
      empty: "A round time that every arm supports",
      about: "outcome",
    },
  },
  missingOutcomes: {
    kind: kinds.choice(MISSING_OUTCOMES, "WHAT"),
    default: "adjust",
    help: "",
    field: { place: "question", label: "Missing outcomes" },
  },
  duplicates: {
    kind: kinds.choice(DUPLICATES, "WHAT"),
    beforeCore: true,
    help: "For rows that are equal in every column used.",
    field: { place: "expert", label: "Equal rows", empty: "Keep, and warn of copies" },
  },
  treatmentType: {
    kind: kinds.choice(TREATMENT_TYPES, "TYPE"),
    help: "Default: inferred.",
    field: { place: "expert", label: "Treatment type", empty: "Detect", about: "treatment" },
  },
  reference: {
    kind: treatmentLevel,
    help: "The level or dose that effects are measured against.",
    field: { place: "question", label: "Reference", about: "treatment" },
  },
  ...estimandOptions,
  curve: {
    kind: kinds.choice(CURVES, "CURVE"),
    help: "Along a dose. Default: spline, or polynomial if a degree is given.",
    field: {
      place: "expert",
      label: "Curve",
      hint: "Along a dose",
      empty: "Spline, unless a degree is given",
    },
  },
  degree: {
    kind: kinds.orWord(kinds.integer, "bic", "N|bic"),
    help: "Degree of a polynomial curve, or bic to choose it.",
    field: {
      place: "expert",
      label: "Degree",
      hint: "Of a polynomial curve",
      empty: "Chosen by BIC",
    },
  },
  link: {
    kind: kinds.choice(LINKS, "LINK"),
    help: "Default: logit if the outcome is binary.",
    field: {
      place: "expert",
      label: "Link",
      hint: "Logit is the default for a yes-or-no outcome",
      empty: "Detect",
      about: "outcome",
    },
  },
  doses: {
    kind: kinds.numbers("T1,T2"),
    help: "Where to report the curve. Default: a grid.",
    field: {
      place: "expert",
      label: "Doses",
      hint: "Where the curve is reported",
      empty: "A grid over the data",
      about: "treatment",
    },
  },
  method: {
    kind: kinds.choice(METHODS, "METHOD"),
    default: "bnnw",
    help: "",
    field: { place: "expert", label: "Method" },
  },
  population: {
    kind: kinds.choice(POPULATIONS, "WHO"),
    default: "all",
    help: "",
    field: { place: "question", label: "Population" },
  },
  treated: {
    kind: treatmentLevel,
    help: "The level that --population treated means.",
    field: { place: "question", label: "Treated level", about: "treatment" },
  },
  subgroups: {
    kind: lists.subgroups,
    help: "Columns to give effects by, with any cuts after colons: sex,age:40:60.",
    field: { place: "question", label: "Subgroups" },
  },
  targeting: {
    kind: targeting,
    beforeCore: true,
    help: "Who gains most, and whom to treat. Alone, or with any of cost=2,budget=0.3,depth=1,prefer=lower,covariates=A,B.",
    field: { place: "question", label: "Targeting" },
  },
  benchmarks: {
    kind: lists.benchmarks,
    help: `Covariates to measure as confounders, or ${lists.BENCHMARKS_EXAMPLE}.`,
    field: {
      place: "expert",
      label: "Benchmarks",
      hint: "Covariates to compare a hidden confounder with",
      empty: "None",
    },
  },
  oddsBounds: {
    kind: kinds.numbers("1.5,2"),
    help: "How many times a hidden confounder may change the odds of treatment.",
    field: {
      place: "expert",
      label: "Odds bounds",
      hint: "How many times a hidden confounder may change the odds of treatment",
      empty: "None",
    },
  },
  weights: {
    kind: kinds.column,
    beforeCore: true,
    help: "Sampling weights.",
    field: { place: "role", label: "Sampling weights", hint: "If the rows come from a survey" },
  },
  frequency: {
    kind: kinds.column,
    beforeCore: true,
    help: "Counts: a row stands for that many people.",
    field: { place: "role", label: "Counts", hint: "If a row stands for several people" },
  },
  cluster: {
    kind: kinds.column,
    beforeCore: true,
    help: "Cluster ids.",
    field: { place: "role", label: "Cluster", hint: "If rows come in groups, such as schools" },
  },
  strata: {
    kind: kinds.column,
    beforeCore: true,
    help: "A survey's strata. Clusters are read within them.",
    field: { place: "role", label: "Strata", hint: "If the survey sampled within strata" },
  },
  unit: {
    kind: kinds.column,
    beforeCore: true,
    help: "A panel's units, which are seen in several periods.",
    field: { place: "role", label: "Unit", hint: "Who is followed, such as a county" },
  },
  time: {
    kind: kinds.column,
    beforeCore: true,
    help: "A panel's periods.",
    field: { place: "role", label: "Period", hint: "A year, a date or a wave" },
  },
  comparison: {
    kind: kinds.choice(PANEL_COMPARISONS, "UNITS"),
    help: "In a panel. Default: never, if there are enough such units.",
    field: { place: "expert", label: "Comparison units", empty: "Never treated, if enough" },
  },
  folds: {
    kind: kinds.integer,
    default: 5,
    help: "Cross-fitting folds.",
    field: { place: "expert", label: "Folds", hint: "For cross-fitting" },
  },
  repeats: {
    kind: kinds.integer,
    default: 1,
    help: "Fold splits to average.",
    field: {
      place: "expert",
      label: "Repeats",
      hint: "Fold splits to average, so that less hangs on the seed",
    },
  },
  bootstrap: {
    kind: kinds.integer,
    default: 599,
    help: "Bootstrap draws; 0 gives no intervals.",
    field: { place: "expert", label: "Bootstrap draws", hint: "0 gives no intervals" },
  },
  confidence: {
    kind: kinds.number(finite, "LEVEL"),
    default: 0.95,
    help: "",
    field: { place: "expert", label: "Confidence", hint: "Between 0 and 1" },
  },
  seed: {
    kind: kinds.number(whole),
    default: 1,
    help: "",
    field: { place: "expert", label: "Seed", hint: "The same seed gives the same result" },
  },
  tuning: {
    kind: tuning,
    help: `Such as ${TUNING_EXAMPLE}.`,
    field: {
      place: "expert",
      label: "Tuning",
      hint: "Of the network, the trees and the calibration",
    },
  },
  workers: {
    kind: kinds.number(
      rule("a whole number from 0 up", (value) => whole.accepts(value) && Number(value) >= 0),
    ),
    beforeCore: true,
    help: "Default: one for each core. 0 uses the main thread.",
  },
  signal: {
    kind: kinds.unwritable(rule("an AbortSignal", (value) => value instanceof AbortSignal)),
    beforeCore: true,
  },
  onProgress: {
    kind: kinds.unwritable(rule("a function", (value) => typeof value === "function")),
    beforeCore: true,
  },
} satisfies Record<OptionName, OptionDescription>;

export type OptionName = keyof EstimateOptions;

/** The options whose entries have these properties. */
export type OptionWith<Properties> = {
  [Name in OptionName]: (typeof entries)[Name] extends Properties ? Name : never;
}[OptionName];

export const OPTIONS: Readonly<Record<OptionName, OptionDescription>> = entries;
export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];
export const REQUIRED_OPTIONS = OPTION_NAMES.filter((name) => OPTIONS[name].required);

/** Where a design stands in for adjustment, there may be no covariates. */
export const needsCovariates = (given: Partial<Record<OptionName, unknown>>): boolean =>
  !given.randomized && given.instrument === undefined && given.unit === undefined;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
