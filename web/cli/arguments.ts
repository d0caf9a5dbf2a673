import { parseArgs } from "node:util";
import { BnnwError, type EstimateOptions, type ReadOptions } from "bnnw";
import { ESTIMATE_FLAGS, FLAGS, type Flag, flagOf, type Kind, READ_FLAGS } from "./flags.js";

/** The text given for each option. A list may be given in parts, which are joined by commas. */
export type Given = Map<string, string>;

const LISTS: Kind[] = ["numbers", "words", "columns", "types"];
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const OPTION_OF = new Map([...FLAGS.keys()].map((name) => [flagOf(name), name]));
const SHORT = new Map([
  ["-h", "help"],
  ["-q", "quiet"],
  ["-v", "version"],
]);

function refuse(message: string): never {
  throw new BnnwError("invalid-option", message);
}

/** The flag with the most pairs of letters in common, if that is over half of them. */
function nearestFlag(typed: string): string | undefined {
  const pairs = (flag: string): string[] =>
    [...flag.toLowerCase().replace(/[-_]/g, "")].map((_, at, all) => all[at - 1] + all[at]);
  const wanted = pairs(typed);
  const [[best, likeness]] = [...OPTION_OF.keys()]
    .map((flag): [string, number] => {
      const shared = pairs(flag).filter((pair) => wanted.includes(pair)).length;
      return [flag, (2 * shared) / (wanted.length + pairs(flag).length)];
    })
    .sort((a, b) => b[1] - a[1]);
  return likeness > 0.5 ? best : undefined;
}

function refuseUnknown(typed: string): never {
  const near = nearestFlag(typed);
  const hint = near ? `Did you mean ${near}?` : "Run bnnw --help for the list.";
  throw new BnnwError("unknown-option", `There is no flag ${typed}. ${hint}`);
}

function addFlag(given: Given, typed: string, value: string | undefined): void {
  const name = OPTION_OF.get(typed) ?? SHORT.get(typed) ?? refuseUnknown(typed);
  const [kind, placeholder] = FLAGS.get(name) as Flag;
  if (kind === "switch" && value !== undefined) refuse(`${typed} takes no value.`);
  if (kind !== "switch" && (value === undefined || /^--[a-z]/.test(value))) {
    refuse(`${typed} needs a value: ${typed} ${placeholder}.`);
  }
  const earlier = given.get(name);
  if (earlier !== undefined && kind !== "switch" && !LISTS.includes(kind)) {
    refuse(`${typed} is given twice. Give it once.`);
  }
  given.set(name, earlier ? `${earlier},${value}` : (value ?? ""));
}

export function parseArguments(words: string[]): { file: string; given: Given } {
  const valued = [...FLAGS].filter(([, [kind]]) => kind !== "switch");
  const options = Object.fromEntries(
    valued.map(([name]) => [flagOf(name).slice(2), { type: "string" as const }]),
  );
  // Strict parsing would refuse a negative number after a flag.
  const { tokens, positionals } = parseArgs({ args: words, options, strict: false, tokens: true });
  const given: Given = new Map();
  for (const token of tokens) {
    if (token.kind === "option") addFlag(given, token.rawName, token.value);
  }
  const [file, extra] = positionals;
  if (given.has("help") || given.has("version")) return { file, given };
  if (file === undefined) refuse('Name the file to analyse, or "-" for standard input.');
  if (extra !== undefined) {
    refuse(
      `There is one file to analyse, but both ${JSON.stringify(file)} and ${JSON.stringify(extra)} ` +
        "stand without a flag. Write lists without spaces, as in a,b,c.",
    );
  }
  return { file, given };
}

function itemsOf(text: string): string[] {
  return text
    .split(",")
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

function numberOf(text: string, flag: string): number {
  if (NUMBER.test(text.trim())) return Number(text);
  refuse(`${flag} has ${JSON.stringify(text)} where it needs a number, such as 5 or 0.25.`);
}

/** Splits at commas, except those within the name of a column. */
function columnsOf(text: string, columns: string[]): string[] {
  const withCommas = columns.filter((name) => name.includes(","));
  withCommas.sort((a, b) => b.length - a.length);
  const found: string[] = [];
  for (let rest = `${text},`; rest !== ""; ) {
    rest = rest.trimStart();
    const name = withCommas.find((whole) => rest.startsWith(`${whole},`)) ?? rest.split(",", 1)[0];
    if (name !== "") found.push(name.trim());
    rest = rest.slice(name.length + 1);
  }
  return found;
}

function typesOf(text: string, flag: string): Record<string, string> {
  const pairs = [...`${text},`.matchAll(/(.+?)=\s*([a-z]+)\s*,/gy)];
  if (pairs.map(([pair]) => pair).join("") !== `${text},`) {
    refuse(`${flag} has ${JSON.stringify(text)}. Write it as zip=text,visit=date.`);
  }
  return Object.fromEntries(pairs.map(([, column, type]) => [column.trim(), type]));
}

function tuningOf(text: string, flag: string): unknown {
  try {
    return text === "paper" ? text : JSON.parse(text);
  } catch {
    refuse(`${flag} takes paper, or JSON in quotes such as '{"boosting":{"trees":100}}'.`);
  }
}

function numbersOf(text: string, flag: string): number[] {
  return itemsOf(text).map((item) => numberOf(item, flag));
}

const CONVERT: Record<Kind, (text: string, flag: string, columns: string[]) => unknown> = {
  switch: () => true,
  text: (text) => text,
  number: numberOf,
  numbers: numbersOf,
  words: itemsOf,
  columns: (text, _, columns) => (text === "rest" ? text : columnsOf(text, columns)),
  degree: (text, flag) => (text === "bic" ? text : numberOf(text, flag)),
  tuning: tuningOf,
  header: (text, flag) => (text === "false" || text === "none" ? false : numbersOf(text, flag)),
  delimiter: (text) => (text === "tab" || text === "\\t" ? "\t" : text),
  types: typesOf,
};

/** Only converts. The package checks the values, so that both give the same messages. */
function optionsOf(given: Given, flags: Record<string, Flag>, columns: string[]): object {
  const entries = Object.entries(flags).flatMap(([name, [kind]]) => {
    const text = given.get(name);
    return text === undefined ? [] : [[name, CONVERT[kind](text, flagOf(name), columns)]];
  });
  return Object.fromEntries(entries);
}

export function readOptions(given: Given): ReadOptions {
  return optionsOf(given, READ_FLAGS, []);
}

export function estimateOptions(given: Given, columns: string[]): EstimateOptions {
  for (const name of ["treatment", "outcome", "covariates"] as const) {
    if (given.has(name)) continue;
    const listed = columns.slice(0, 200).map((column) => JSON.stringify(column));
    refuse(
      `${flagOf(name)} ${ESTIMATE_FLAGS[name][1]} is required. ` +
        `The columns are ${listed.join(", ")}${columns.length > listed.length ? ", .." : ""}.`,
    );
  }
  return optionsOf(given, ESTIMATE_FLAGS, columns) as EstimateOptions;
}
