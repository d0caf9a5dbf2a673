// An analysis's attributes, which are written as the command's flags are.
import { BnnwError, type EstimateOptions, type ReadOptions } from "bnnw";
import type { Notation } from "../../lib/description/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS, type OptionName } from "../../lib/description/options.js";
import { readerFor } from "../../lib/description/reader.js";
import { READ_OPTIONS } from "../../lib/description/reading.js";
import { checkRoles, checkRules, show, suggest } from "../../lib/extras.js";
import { chosenColumns, type Form, formOf, optionsOf } from "../analyse/question/form.js";
import { FormProblem } from "../analyse/question/numbers.js";
import type { ColumnSummary } from "../analyse/worker/protocol.js";
import { type Attributes, nameFor } from "./attributes.js";

type Described = Record<string, { kind: Notation }>;

const ASKED: Described = Object.fromEntries(
  OPTION_NAMES.filter((name) => OPTIONS[name].field).map((name) => [name, OPTIONS[name]]),
);
const KNOWN = ["src", ...Object.keys({ ...ASKED, ...READ_OPTIONS })];

const attributeOf = (option: string): string => flagOf(option).slice(2);

function valuesOf(attributes: Attributes, described: Described, columns: string[]): object {
  const entries = attributes.flatMap(([attribute, text]) => {
    const name = nameFor(attribute, Object.keys(described));
    if (name === undefined) return [];
    const { kind } = described[name];
    const written = text === "" && kind.optionalValue ? "true" : text;
    return [[name, kind.read(written, readerFor(`The attribute "${attribute}"`, kind, columns))]];
  });
  return Object.fromEntries(entries);
}

export function readOptionsOf(attributes: Attributes): ReadOptions {
  const [unknown] = attributes.find(([attribute]) => !nameFor(attribute, KNOWN)) ?? [];
  if (unknown === undefined) return valuesOf(attributes, READ_OPTIONS, []);
  const hint = suggest(unknown, KNOWN.map(attributeOf), "attributes");
  throw new BnnwError("unknown-option", `There is no attribute ${show(unknown)}. ${hint}`);
}

const RULES = Object.fromEntries(OPTION_NAMES.map((name) => [name, OPTIONS[name].kind.rule]));

/** Undefined while the form lacks something that the reader has yet to choose. */
function askedBy(form: Form, columns: readonly ColumnSummary[]): object | undefined {
  try {
    return optionsOf(form, columns);
  } catch (error) {
    if (error instanceof FormProblem) return undefined;
    throw error;
  }
}

/** The form passes over columns and options that it has no use for, so those are refused here. */
export function formFrom(
  attributes: Attributes,
  columns: readonly ColumnSummary[],
): { form: Form; isAsked: boolean } {
  const names = columns.map(({ name }) => name);
  const options = {
    covariates: [],
    ...valuesOf(attributes, ASKED, names),
  } as never as EstimateOptions;
  checkRules(options, RULES);
  const covariates = checkRoles(names, options);
  const form = formOf({ ...options, covariates });
  const named = [...chosenColumns(form), ...(options.categorical ?? [])];
  const absent = named.find((name) => !names.includes(name));
  if (absent !== undefined) {
    const hint = suggest(absent, names, "columns");
    throw new BnnwError("unknown-column", `The table has no column ${show(absent)}. ${hint}`);
  }
  const asked = askedBy(form, columns);
  const isLost = (name: OptionName): boolean =>
    ![undefined, false, OPTIONS[name].default].includes(options[name] as never) &&
    !(asked && name in asked);
  const lost = asked && OPTION_NAMES.find(isLost);
  if (!lost) return { form, isAsked: asked !== undefined };
  const message = `The attribute "${attributeOf(lost)}" does not go with the others. Leave it out.`;
  throw new BnnwError("invalid-option", message);
}
