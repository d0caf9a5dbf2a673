// The kinds of the options that hold more than a value or a flat list.
import type { Level, Randomized } from "../options.js";
import { either, finite, flag, isRecord, listOf, type Rule, rule, text } from "../table/rules.js";
import { column, columns, type Kind } from "./kinds.js";
import { SUBGROUPS_EXAMPLE, subgroupNotation, WHERE_EXAMPLE, whereNotation } from "./notations.js";

const level = either(text, finite, flag);
const numbers = listOf(finite, "numbers");

function hasOnly(value: unknown, fields: Record<string, Rule>): value is Record<string, unknown> {
  return (
    isRecord(value) &&
    Object.entries(value).every(
      ([key, item]) =>
        Object.hasOwn(fields, key) && (item === undefined || fields[key].accepts(item)),
    )
  );
}

const grouping = rule(
  "",
  (item) => hasOnly(item, { column: text, cuts: numbers }) && item.column !== undefined,
);

export const subgroups: Kind = {
  ...subgroupNotation,
  rule: listOf(
    either(text, grouping),
    `columns, each with cuts or without, such as ${SUBGROUPS_EXAMPLE}`,
  ),
};

export const BENCHMARKS_EXAMPLE = '["income",["age","sex"]]';

/** A list of names is written as one, and any other list as JSON. */
export const benchmarks: Kind = {
  rule: listOf(
    either(text, columns.rule),
    `covariates or lists of them, such as ${BENCHMARKS_EXAMPLE}`,
  ),
  placeholder: "A,B|JSON",
  read: (given, reader) =>
    /^\s*\[\s*["[\]{]/.test(given)
      ? reader.json(given, BENCHMARKS_EXAMPLE)
      : columns.read(given, reader),
  write: (items: unknown[], comma) =>
    items.every(text.accepts) ? items.join(comma) : JSON.stringify(items),
  isList: true,
};

const values = listOf(
  rule("", (item) => item === null || level.accepts(item)),
  "values",
);
const end = either(finite, text);
const isCondition = (given: unknown): boolean =>
  given === undefined ||
  level.accepts(given) ||
  values.accepts(given) ||
  (hasOnly(given, { min: end, max: end }) && (given.min ?? given.max) !== undefined);

export const where: Kind = {
  ...whereNotation,
  rule: rule(
    `an object with a range or values for each column, such as ${WHERE_EXAMPLE}`,
    (given) => isRecord(given) && Object.values(given).every(isCondition),
  ),
};

const oneOrMore = (item: Rule, expects: string): Rule =>
  rule(expects, (given) =>
    Array.isArray(given) ? given.length > 0 && given.every(item.accepts) : item.accepts(given),
  );

export const outcomes: Kind = {
  rule: oneOrMore(column.rule, "a column's name, or a list of them"),
  placeholder: "COLUMN",
  read(given, reader) {
    const names = reader.columns.includes(given) ? [] : (columns.read(given, reader) as string[]);
    return names.length > 1 ? names : given;
  },
  isList: true,
};

/** A list is written as JSON. The package also finds several values in "agree,strongly agree". */
export const events: Kind = {
  rule: oneOrMore(level, "a value of the outcome, or a list of them"),
  placeholder: "LEVEL",
  read: (given, reader) =>
    /^\[".*\]$|^\[[-\d.,]+\]$/s.test(given)
      ? reader.json(given, '["agree","strongly agree"]')
      : reader.level(given, "outcome"),
  write: (given: Level | Level[]) => (Array.isArray(given) ? JSON.stringify(given) : String(given)),
  isList: true,
};

const DEALT = /^(blocks|probability)[=:](.*)$/s;

export const randomized: Kind = {
  rule: rule(
    'true, false, { blocks: "column" } or { probability: "column" }',
    (given) =>
      flag.accepts(given) ||
      (hasOnly(given, { blocks: text, probability: text }) &&
        Object.values(given).filter(text.accepts).length === 1),
  ),
  placeholder: "[HOW]",
  read(given, reader) {
    const [, how, name] = DEALT.exec(given) ?? [];
    if (name) return { [how]: name };
    if (how)
      return reader.refuse(
        `needs the column that holds the ${how === "blocks" ? how : "chances"}.`,
      );
    if (/^(true|false|\{.*)$/s.test(given)) return reader.json(given, '{"blocks":"site"}');
    return reader.refuse("stands alone, or with blocks=COLUMN or probability=COLUMN.");
  },
  write: (given: Randomized) =>
    typeof given === "boolean"
      ? String(given)
      : "blocks" in given
        ? `blocks=${given.blocks}`
        : `probability=${given.probability}`,
  optionalValue: /^(true$|false$|\{|\w+[=:](?!\\))/,
};
