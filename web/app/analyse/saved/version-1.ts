// What a file of version 1 holds. Such files exist, so nothing here may become stricter, nor follow
// today's options: later names are only ever added. Any other change is a new version with an upgrade.
import type { ColumnType, PartialTuning } from "bnnw";
import type { DesignName } from "bnnw/simulate";
import * as v from "valibot";
import { flag, level, number, numbers, text } from "../../../lib/result/schema/fields.js";
import { Result } from "../../../lib/result/schema/index.js";

/** Names that a file may hold beside those that version 1 began with. */
export interface Additions {
  methods: string[];
  populations: string[];
  options: v.ObjectEntries;
}

function namesWith({ methods, populations }: Additions) {
  const oneOf = (...names: string[]) => v.picklist([...new Set(names)]);
  return {
    method: oneOf("bnnw", "dnnw", "p-bnnw", "ipw", "aipw", "ldml", "goe", "unadjusted", ...methods),
    population: oneOf("all", "treated", ...populations),
  };
}

type Names = ReturnType<typeof namesWith>;

/** Checks that a value is an object, and passes it on whole: the package checks what is in it. */
const record = <Type>() =>
  v.custom<Type>(
    (value) => typeof value === "object" && value !== null && !Array.isArray(value),
    "an object",
  );

const result = v.pipe(
  Result,
  v.check(
    ({ draws, responses }) => draws.length === 0 || draws.length === responses.length,
    "a list of draws for each response",
  ),
  v.check(({ effects }) => effects.length > 0, "an effect"),
);

// Strict, because repeating the run without an option that this page lacks would change it.
const options = ({ method, population }: Names, later: v.ObjectEntries) =>
  v.strictObject({
    ...later,
    treatment: text,
    outcome: v.union([text, v.pipe(v.array(text), v.minLength(1))]),
    covariates: v.array(text),
    ...v.partial(
      v.object({
        treatmentType: v.picklist(["discrete", "continuous", "mixed"]),
        reference: level,
        ...v.entriesFromList(["quantiles", "expectiles", "thresholds", "doses"], numbers),
        degree: v.union([number, v.literal("bic")]),
        link: v.picklist(["identity", "logit", "probit"]),
        method,
        population,
        treated: level,
        weights: text,
        cluster: text,
        ...v.entriesFromList(["folds", "repeats", "bootstrap", "confidence", "seed"], number),
        tuning: v.union([v.literal("paper"), record<PartialTuning>()]),
      }),
    ).entries,
  });

const readOptions = v.partial(
  v.strictObject({
    format: v.picklist(["delimited", "xlsx", "xls", "stata", "spss", "sas", "parquet", "json"]),
    sheet: v.union([text, number]),
    header: v.union([number, numbers, v.literal(false)]),
    delimiter: text,
    decimal: v.picklist([".", ","]),
    encoding: text,
    missing: v.array(v.union([text, number])),
    types: record<Record<string, ColumnType>>(),
    dateOrder: v.picklist(["dmy", "mdy"]),
    caseSensitive: flag,
  }),
);

const source = v.variant("kind", [
  v.object({
    kind: v.literal("example"),
    design: v.custom<DesignName>(
      (name) => typeof name === "string" && /^[a-z0-9-]+$/.test(name),
      "a design's name",
    ),
    rows: number,
    seed: number,
  }),
  v.object({
    kind: v.literal("file"),
    name: text,
    bytes: number,
    sha256: v.nullable(text),
    readOptions,
  }),
]);

export function version1(additions: Additions) {
  const names = namesWith(additions);
  const { method } = names;
  return v.object({
    source,
    options: options(names, additions.options),
    result,
    comparisons: v.array(
      v.union([v.object({ method, result }), v.object({ method, refusal: text })]),
    ),
    truths: v.array(v.object({ treatment: level, effect: number })),
    naming: v.optional(v.array(v.object({ column: text, name: text, unit: text }))),
  });
}
