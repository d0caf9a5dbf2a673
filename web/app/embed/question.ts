// An analysis's attributes, which are written as the command's flags are.
import { BnnwError, type EstimateOptions, type ReadOptions } from "bnnw";
import type { Notation } from "../../lib/description/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS } from "../../lib/description/options.js";
import { readerFor } from "../../lib/description/reader.js";
import { READ_OPTIONS } from "../../lib/description/reading.js";
import { checkRules } from "../../lib/table/rules.js";
import { show, suggest } from "../../lib/table/wording.js";
import { chosenColumns, type Form, formOf, SINGLE_ROLES } from "../analyse/question/form.js";
import { type Attributes, nameFor } from "./attributes.js";

type Described = Record<string, { kind: Notation }>;

const ASKED: Described = Object.fromEntries(
  OPTION_NAMES.filter((name) => OPTIONS[name].field).map((name) => [name, OPTIONS[name]]),
);
const KNOWN = ["src", ...Object.keys({ ...ASKED, ...READ_OPTIONS })];

function valuesOf(attributes: Attributes, described: Described, columns: string[]): object {
  const entries = attributes.flatMap(([attribute, text]) => {
    const name = nameFor(attribute, Object.keys(described));
    if (name === undefined) return [];
    const { kind } = described[name];
    return [[name, kind.read(text, readerFor(`The attribute "${attribute}"`, kind, columns))]];
  });
  return Object.fromEntries(entries);
}

export function readOptionsOf(attributes: Attributes): ReadOptions {
  const [unknown] = attributes.find(([attribute]) => !nameFor(attribute, KNOWN)) ?? [];
  if (unknown === undefined) return valuesOf(attributes, READ_OPTIONS, []);
  const hint = suggest(
    unknown,
    KNOWN.map((name) => flagOf(name).slice(2)),
    "attributes",
  );
  throw new BnnwError("unknown-option", `There is no attribute ${show(unknown)}. ${hint}`);
}

/** The form would pass over a column that the table lacks, so that is refused here. */
export function formFrom(attributes: Attributes, columns: string[]): Form {
  const options: Partial<EstimateOptions> = valuesOf(attributes, ASKED, columns);
  checkRules(
    options,
    Object.fromEntries(OPTION_NAMES.map((name) => [name, OPTIONS[name].kind.rule])),
  );
  const { covariates = [], categorical = [] } = options;
  const roles = SINGLE_ROLES.flatMap((role) => options[role] ?? []);
  const rest = columns.filter((name) => !roles.includes(name));
  const form = formOf({ ...options, covariates: covariates === "rest" ? rest : [...covariates] });
  const absent = [...chosenColumns(form), ...categorical].find((name) => !columns.includes(name));
  if (absent === undefined) return form;
  const hint = suggest(absent, columns, "columns");
  throw new BnnwError("unknown-column", `The table has no column ${show(absent)}. ${hint}`);
}
