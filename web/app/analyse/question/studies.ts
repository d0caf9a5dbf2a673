// The kinds of study that the page asks about. Each shows only the fields that apply to it.

import type { OptionName } from "../../../lib/description/options.js";
import {
  HIDDEN_CONFOUNDING,
  NOT_IN_PANEL,
  NOT_WITH_STATUS,
} from "../../../lib/description/study-options.js";

export interface StudyKind {
  /** An answer to "What kind of study is this?". */
  name: string;
  description: string;
  /** Options that make a study of this kind, and must be given. */
  needs: OptionName[];
  /** Options of other kinds that it may have too. */
  takes?: OptionName[];
  /** Common options that do not apply. */
  lacks?: readonly OptionName[];
  hasOneOutcome?: true;
  /** Other words for the fields of roles. */
  fields?: Partial<Record<OptionName, { label?: string; hint: string }>>;
  /** What to tick as covariates. With this, there may be none. */
  covariates?: string;
}

/** Given options are of the last kind whose needs they meet. */
const kinds = {
  observational: {
    name: "Observational: people or events decided the treatment",
    description:
      "Like rows are compared. The covariates must hold all that drives both treatment and outcome.",
    needs: [],
  },
  survey: {
    name: "A survey with strata",
    description:
      "An observational study whose rows were sampled within strata. Load the whole survey, and choose rows below.",
    needs: ["strata"],
    lacks: ["frequency"],
    fields: { cluster: { hint: "The primary sampling units, if any" } },
  },
  trial: {
    name: "A trial or A/B test: treatment was dealt by lot",
    description: "Nothing can confound it, so covariates only sharpen the answer.",
    needs: ["randomized"],
    lacks: HIDDEN_CONFOUNDING,
    covariates: "Tick what predicts the outcome, or nothing.",
  },
  instrument: {
    name: "With an instrument: an offer or a lottery moved the treatment",
    description:
      "Gives the effect on those whom it moved. It must reach the outcome through the treatment alone.",
    needs: ["instrument"],
    takes: ["randomized"],
    lacks: [
      ...HIDDEN_CONFOUNDING,
      "targeting",
      "population",
      "treated",
      "expectiles",
      "curve",
      "degree",
      "doses",
      "link",
    ],
    fields: { treatment: { hint: "What was really taken: yes or no, or a dose" } },
    covariates: "Tick what could influence both the instrument and the outcome.",
  },
  survival: {
    name: "Time to an event, which not all were followed to",
    description: "The outcome is a length of follow-up, and a status says how that ended.",
    needs: ["status"],
    takes: ["censored", "horizons", "randomized"],
    lacks: NOT_WITH_STATUS,
    hasOneOutcome: true,
    fields: {
      outcome: { hint: "The length of follow-up" },
      status: { hint: "How follow-up ended" },
    },
  },
  panel: {
    name: "A panel: units seen before and after they start",
    description:
      "A row for each unit and period. Without the treatment, treated and untreated units must have moved in parallel.",
    needs: ["unit", "time"],
    takes: ["comparison"],
    lacks: NOT_IN_PANEL,
    hasOneOutcome: true,
    fields: {
      treatment: { hint: "Yes or no in each period, or the first treated period" },
      cluster: { hint: "If units start in groups, such as counties in states" },
    },
    covariates: "Tick what could set units on different trends, or nothing.",
  },
} satisfies Record<string, StudyKind>;

export type StudyName = keyof typeof kinds;
export const STUDIES: Readonly<Record<StudyName, StudyKind>> = kinds;
export const STUDY_NAMES = Object.keys(STUDIES) as StudyName[];

const ownOptions = ({ needs, takes = [] }: StudyKind): OptionName[] => [...needs, ...takes];
const OWNED = new Set(Object.values(STUDIES).flatMap(ownOptions));

export const studyOf = (options: Partial<Record<OptionName, unknown>>): StudyName =>
  STUDY_NAMES.findLast((name) => STUDIES[name].needs.every((option) => options[option])) ??
  "observational";

/** Whether a field is in view. One that is not asks for nothing, and keeps what was typed. */
export function shows(
  form: { study: StudyName; weights: unknown; cluster: unknown },
  option: OptionName,
): boolean {
  const kind = STUDIES[form.study];
  // Any kind of study may come from a survey.
  if (option === "strata" && (form.weights || form.cluster)) return !kind.lacks?.includes(option);
  return OWNED.has(option) ? ownOptions(kind).includes(option) : !kind.lacks?.includes(option);
}
