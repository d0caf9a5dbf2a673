import * as v from "valibot";
import {
  CURVES,
  DUPLICATES,
  LINKS,
  METHODS,
  MISSING_OUTCOMES,
  PANEL_COMPARISONS,
  POPULATIONS,
  TREATMENT_TYPES,
} from "../../description/choices.js";
import type { EstimateOptions, Subgrouping, Tuning } from "../../options.js";
import { Estimand, OutcomeKey } from "./estimates.js";
import {
  about,
  type Infer,
  keysOf,
  level,
  maybeLevel,
  maybeNumber,
  number,
  numbers,
  ofOptions,
  optional,
  text,
  texts,
} from "./fields.js";

const anyObject = v.record(text, v.unknown());
const end = v.optional(v.union([number, text]));
const condition = v.union([level, v.array(maybeLevel), v.strictObject({ min: end, max: end })]);
const subgrouping = v.object({ column: text, cuts: v.optional(numbers) });

const asGiven = <Name extends keyof EstimateOptions>(name: Name, schema: v.GenericSchema) =>
  v.optional(ofOptions<EstimateOptions[Name]>(`EstimateOptions["${name}"]`, schema));

export type Settings = Infer<typeof Settings>;
export const Settings = about(
  "Every option as it was used. Those with no default are present if they were given.",
  v.object({
    version: text,
    treatment: text,
    outcome: about("The first, of several.", text),
    outcomes: optional("All of them, where there are several.", texts),
    covariates: about("Without those that were set aside, sorted by name.", texts),
    labels: optional("The file's variable labels for the columns used.", v.record(text, text)),
    words: optional(
      "By column, what a table writes for false and for true, if not those words.",
      v.record(text, texts),
    ),
    categorical: optional("Only those that were used.", texts),
    missingCodes: asGiven("missingCodes", v.record(text, v.array(level))),
    treatmentType: keysOf(TREATMENT_TYPES),
    reference: level,
    ...v.entriesFromList(["quantiles", "expectiles", "thresholds"], numbers),
    degree: about("Null for a discrete treatment, as the next two are.", maybeNumber),
    doses: v.nullable(numbers),
    curve: optional("A result that lacks it has a polynomial.", v.nullable(keysOf(CURVES))),
    link: keysOf(LINKS),
    event: about(
      "The value that counts as 1, if it was given or is no number. With `status`, the event.",
      maybeLevel,
    ),
    status: v.optional(text),
    censored: v.optional(v.union([level, v.array(level)])),
    competing: optional("The values of `status` that are neither.", v.array(level)),
    horizons: optional("Ascending.", numbers),
    events: optional("All such values, where there are several.", v.array(level)),
    method: keysOf(METHODS),
    population: keysOf(POPULATIONS),
    treated: maybeLevel,
    weights: v.nullable(text),
    cluster: v.nullable(text),
    missingOutcomes: optional("A result that lacks it dropped them.", keysOf(MISSING_OUTCOMES)),
    where: asGiven("where", v.record(text, condition)),
    duplicates: v.optional(keysOf(DUPLICATES)),
    frequency: v.optional(text),
    strata: v.optional(text),
    randomized: asGiven("randomized", v.union([v.boolean(), v.record(text, text)])),
    instrument: v.optional(text),
    unit: v.optional(text),
    time: v.optional(text),
    comparison: v.optional(keysOf(PANEL_COMPARISONS)),
    subgroups: v.optional(v.array(ofOptions<Subgrouping>("Subgrouping", subgrouping))),
    targeting: asGiven("targeting", v.union([v.boolean(), anyObject])),
    benchmarks: v.optional(v.array(texts)),
    oddsBounds: v.optional(numbers),
    ...v.entriesFromList(["folds", "repeats", "bootstrap", "confidence", "seed"], number),
    tuning: ofOptions<Tuning>("Tuning", v.record(text, anyObject)),
  }),
);

type Changes = Partial<Omit<EstimateOptions, "signal" | "onProgress">>;

export type Remedy = Infer<typeof Remedy>;
export const Remedy = about(
  "A change to the options of `estimate` that answers a warning. The data stay as they are.",
  v.object({
    label: about("Short enough for a button. It may hold a column's name.", text),
    set: optional(
      "Options to give these values, each replacing the whole of its earlier one.",
      ofOptions<Changes>('Partial<Omit<EstimateOptions, "signal" | "onProgress">>', anyObject),
    ),
    unset: optional(
      "Options to leave out, so that they take their defaults.",
      ofOptions<(keyof EstimateOptions)[]>("(keyof EstimateOptions)[]", texts),
    ),
    leaveOut: optional('Covariates. In place of "rest", start from `settings.covariates`.', texts),
  }),
);

export type Warning = Infer<typeof Warning>;
export const Warning = v.object({
  code: text,
  message: text,
  ...OutcomeKey.entries,
  estimand: optional("Present when the warning is about one estimand alone.", Estimand),
  at: v.optional(maybeNumber),
  columns: optional("The columns that it is about, if it is about some in particular.", texts),
  remedies: optional("Alternatives, the likeliest first, if any option helps.", v.array(Remedy)),
});
