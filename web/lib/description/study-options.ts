// The common options that a kind of study has no use for. The page hides them, and a remedy drops them.
import { ESTIMAND_OPTIONS } from "./estimands.js";

export const HIDDEN_CONFOUNDING = ["benchmarks", "oddsBounds"] as const;

export const NOT_WITH_STATUS = [
  "expectiles",
  "thresholds",
  "link",
  "oddsBounds",
  "targeting",
] as const;

export const NOT_IN_PANEL = [
  ...HIDDEN_CONFOUNDING,
  ...ESTIMAND_OPTIONS,
  ...(["population", "treated", "treatmentType", "curve", "degree", "doses", "link"] as const),
  ...(["frequency", "missingOutcomes", "strata", "targeting"] as const),
];
