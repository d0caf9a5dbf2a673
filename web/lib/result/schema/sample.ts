import * as v from "valibot";
import {
  about,
  type Infer,
  maybeLevel,
  maybeNumber,
  number,
  numbers,
  optional,
  text,
} from "./fields.js";

export type DropReason = Infer<typeof DropReason>;
export const DropReason = v.picklist([
  "filtered",
  "missing-treatment",
  "missing-instrument",
  "missing-outcome",
  "missing-cluster",
  "zero-weight",
  "zero-frequency",
  "missing-unit-or-time",
  "not-compared",
  "duplicate",
]);

const reasons = v.array(v.object({ reason: DropReason, count: number }));

export type RowCounts = Infer<typeof RowCounts>;
export const RowCounts = v.object({
  used: number,
  dropped: number,
  reasons: about("A row counts under its first reason.", reasons),
  conditions: optional(
    "With `where`: the rows that each condition removed, of those that the earlier ones left.",
    v.array(v.object({ column: text, count: number })),
  ),
  people: optional("With `frequency`: whom the rows stand for. Other counts are then so.", number),
});

export type SampleArm = Infer<typeof SampleArm>;
export const SampleArm = v.object({
  treatment: about("A level, a heap at the lowest dose, or null for a range of doses.", maybeLevel),
  above: about("The ends of that range. Null where it is open.", maybeNumber),
  upTo: maybeNumber,
  rows: number,
  people: about("The same as `rows`, without `frequency`.", number),
  dropped: about("Rows of the input with this treatment that were not used.", reasons),
});

export type ColumnSummary = Infer<typeof ColumnSummary>;
export const ColumnSummary = about(
  "A column over the people used, without sampling weights. Each list has an entry for each arm.",
  v.object({
    column: text,
    kind: about(
      'A date is in days since 1970. A "binary" column holds only 0 and 1.',
      v.picklist(["number", "binary", "date", "category"]),
    ),
    missing: numbers,
    means: about("Empty for a category. Null where an arm has too few.", v.array(maybeNumber)),
    standardDeviations: v.array(maybeNumber),
    levels: about(
      "A category's levels in their order: of over 12, the 10 most common.",
      v.array(v.object({ level: text, counts: numbers })),
    ),
    otherLevels: about("How many more it has.", number),
  }),
);

export type SampleSummary = Infer<typeof SampleSummary>;
export const SampleSummary = v.object({
  arms: about("With an instrument, its levels.", v.array(SampleArm)),
  outcome: ColumnSummary,
  outcomes: optional("All of them, where there are several.", v.array(ColumnSummary)),
  covariates: v.array(ColumnSummary),
});
