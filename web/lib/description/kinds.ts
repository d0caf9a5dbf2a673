// The kinds of value that options hold: what each accepts, and how it is written as text.
import type { Level } from "../options.js";
import {
  either,
  finite,
  flag,
  isRecord,
  listOf,
  oneOf,
  type Rule,
  rule,
  text,
  whole,
} from "../table/rules.js";
import type { Choice } from "./choices.js";

/** The command and the page each read numbers in their own way, and name the flag or the field. */
export interface Reader {
  columns: readonly string[];
  number(text: string): number;
  numbers(text: string): number[];
  json(text: string, example: string): unknown;
  /** A value of the column that has this role. */
  level(text: string, role: "treatment" | "outcome"): Level | undefined;
  /** `problem` continues a sentence that starts with the option's name. */
  refuse(problem: string): never;
}

/** How a value stands after a flag or in a field. Reading only converts: rules do the checking. */
export interface Notation {
  /** Stands for the value in the command's help. Empty for a switch, which takes no value. */
  placeholder: string;
  read(text: string, reader: Reader): unknown;
  /** Only for values that `writeValue` would otherwise get wrong. */
  write?(value: never, comma: string): string;
  /** Whether a flag may be given several times, as parts of one list. */
  isList?: boolean;
  /** For a flag that may also stand alone, as "true": what its value looks like. */
  optionalValue?: RegExp;
}

export interface Kind extends Notation {
  rule: Rule;
  choices?: Readonly<Record<string, Choice>>;
}

export function writeValue(notation: Notation, value: unknown, comma: "," | ", "): string {
  if (notation.write) return notation.write(value as never, comma);
  if (Array.isArray(value)) return value.join(comma);
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export const asWritten = (placeholder: string): Notation => ({ placeholder, read: (text) => text });

export function itemsOf(list: string): string[] {
  return list
    .split(",")
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** Splits at commas, except those within the name of a column. */
export function columnsIn(list: string, { columns }: Reader): string[] {
  const withCommas = columns.filter((name) => name.includes(","));
  withCommas.sort((a, b) => b.length - a.length);
  const found: string[] = [];
  for (let rest = `${list},`; rest !== ""; ) {
    rest = rest.trimStart();
    const name = withCommas.find((full) => rest.startsWith(`${full},`)) ?? rest.split(",", 1)[0];
    if (name !== "") found.push(name.trim());
    rest = rest.slice(name.length + 1);
  }
  return found;
}

export const number = (accepted: Rule, placeholder = "N"): Kind => ({
  rule: accepted,
  placeholder,
  read: (text, reader) => reader.number(text),
});

/** The core holds counts in 32 bits, and checks their ranges itself. */
export const integer = number(
  rule(
    "a whole number of at most nine digits",
    (value) => whole.accepts(value) && Math.abs(value as number) < 1e9,
  ),
);

export const numbers = (placeholder: string): Kind => ({
  rule: listOf(finite, "finite numbers"),
  placeholder,
  read: (text, reader) => reader.numbers(text),
  isList: true,
});

export const column: Kind = { ...asWritten("COLUMN"), rule: rule("a column's name", text.accepts) };

export const columns: Kind = {
  rule: listOf(column.rule, "column names"),
  placeholder: "A,B,...",
  read: columnsIn,
  isList: true,
};

/** An empty list is written "none", and a column of that name "none,". */
export const columnsOrNone: Kind = {
  ...columns,
  read: (text, reader) => (text === "none" ? [] : columnsIn(text, reader)),
  write(names: string[], comma) {
    const text = names.join(comma);
    return text === "none" ? "none," : text || "none";
  },
};

export const levelOf = (role: "treatment" | "outcome", expects: string): Kind => ({
  rule: rule(expects, either(text, finite, flag).accepts),
  placeholder: "LEVEL",
  read: (text, reader) => reader.level(text, role),
});

export const choice = (choices: Record<string, Choice>, placeholder: string): Kind => ({
  ...asWritten(placeholder),
  rule: oneOf(...Object.keys(choices)),
  choices,
});

/** An object or a nested list, which is written as JSON. */
export const structured = (accepted: Rule, example: string): Kind => ({
  rule: accepted,
  placeholder: "JSON",
  read: (text, reader) => reader.json(text, example),
  write: (value) => (typeof value === "string" ? value : JSON.stringify(value)),
});

export const VALUES_EXAMPLE = '{"income":[-99]}';
const values = listOf(either(text, finite, flag), "values");

export const valuesByColumn = structured(
  rule(
    `an object with a list of values for each column, such as ${VALUES_EXAMPLE}`,
    (given) => isRecord(given) && Object.values(given).every(values.accepts),
  ),
  VALUES_EXAMPLE,
);

export const statusValues: Kind = {
  rule: rule(
    "a value of the status, or a list of them",
    either(text, finite, flag, values).accepts,
  ),
  placeholder: "LEVEL",
  read(given, reader) {
    const levels = given.split("|").map((one) => reader.level(one, "outcome"));
    return levels.length > 1 ? levels : levels[0];
  },
  write: (value: Level | Level[]) => [value].flat().join("|"),
};

/** A kind, or one word in its place. */
export const orWord = (kind: Kind, word: string, placeholder = kind.placeholder): Kind => ({
  ...kind,
  rule: { ...either(kind.rule, oneOf(word)), fields: kind.rule.fields },
  placeholder,
  read: (text, reader) => (text === word ? word : kind.read(text, reader)),
});

/** A value that only a program can give. */
export const unwritable = (accepted: Rule): Kind => ({ ...asWritten(""), rule: accepted });
