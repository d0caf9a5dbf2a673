// The values of the options that take one of a few words.
import type {
  Curve,
  Link,
  Method,
  MissingOutcomes,
  PanelComparison,
  Population,
  TreatmentType,
} from "../options.js";

export interface Choice {
  name: string;
  description?: string;
}

export const TREATMENT_TYPES: Record<TreatmentType, Choice> = {
  discrete: { name: "Discrete: levels" },
  continuous: { name: "Continuous: a dose" },
  mixed: { name: "Mixed: none, or a dose" },
};

export const CURVES: Record<Curve, Choice> = {
  spline: { name: "Spline: follows the data" },
  polynomial: { name: "Polynomial" },
};

export const LINKS: Record<Link, Choice> = {
  identity: { name: "Identity" },
  logit: { name: "Logit" },
  probit: { name: "Probit" },
};

export const MISSING_OUTCOMES: Record<MissingOutcomes, Choice> = {
  adjust: { name: "Keep in the population" },
  drop: { name: "Leave out" },
};

export const DUPLICATES: Record<"keep" | "drop", Choice> = {
  keep: { name: "Keep all" },
  drop: { name: "Count once" },
};

export const PANEL_COMPARISONS: Record<PanelComparison, Choice> = {
  never: { name: "Units that are never treated" },
  "not-yet": { name: "Units that are not yet treated" },
};

/** In the order in which the page compares them. */
export const METHODS: Record<Method, Required<Choice> & { usesFolds: boolean }> = {
  bnnw: { name: "BNNW", description: "network weights, calibrated to balance", usesFolds: true },
  unadjusted: { name: "Unadjusted", description: "ignores the covariates", usesFolds: false },
  dnnw: { name: "DNNW", description: "network weights alone", usesFolds: true },
  ipw: { name: "IPW", description: "inverse propensity weights", usesFolds: true },
  aipw: { name: "AIPW", description: "doubly robust", usesFolds: true },
  "p-bnnw": { name: "p-BNNW", description: "propensity weights, calibrated", usesFolds: true },
  ldml: { name: "LDML", description: "localized debiased machine learning", usesFolds: true },
  goe: { name: "GOE", description: "entropy balancing", usesFolds: false },
};

export const METHOD_NAMES = Object.keys(METHODS) as Method[];

interface PopulationChoice extends Required<Choice> {
  /** Its name within a sentence. */
  noun: string;
  /** Whether it is defined only for a discrete treatment. */
  needsLevels: boolean;
  /** Whether the option `treated` applies to it. */
  takesTreated: boolean;
  /** What follows "among". In pieces, so that the page can set the user's text apart. */
  among?<Text>(treatment: Text, treated: Text, reference: Text): (string | Text)[];
}

export const POPULATIONS: Record<Population, PopulationChoice> = {
  all: {
    name: "Everyone",
    noun: "the whole population",
    description: "The effect for the whole population",
    needsLevels: false,
    takesTreated: false,
  },
  treated: {
    name: "The treated",
    noun: "the treated",
    description: "The effect for the rows that got the treatment",
    needsLevels: true,
    takesTreated: true,
    among: (treatment, treated) => ["rows with ", treatment, " = ", treated],
  },
  untreated: {
    name: "The untreated",
    noun: "the untreated",
    description: "The effect for the rows at the reference",
    needsLevels: true,
    takesTreated: false,
    among: (treatment, _, reference) => ["rows with ", treatment, " = ", reference],
  },
  overlap: {
    name: "The overlap",
    noun: "the overlap population",
    description: "The effect for the rows that could have had any level",
    needsLevels: true,
    takesTreated: false,
    among: (treatment) => ["rows that could have had any level of ", treatment],
  },
};
