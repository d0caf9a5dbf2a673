import { parseArgs } from "node:util";
import { BnnwError, type EstimateOptions, type ReadOptions } from "bnnw";
import { needsCovariates, REQUIRED_OPTIONS } from "../lib/description/options.js";
import { readerFor } from "../lib/description/reader.js";
import { type Flag, READ_OPTIONS } from "../lib/description/reading.js";
import { ESTIMATE_FLAGS, FLAGS, flagOf } from "./flags.js";

/** The text given for each option. A list may be given in parts, which are joined by commas. */
export type Given = Map<string, string>;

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
  const { placeholder, isList } = (FLAGS.get(name) as Flag).kind;
  if (!placeholder && value !== undefined) refuse(`${typed} takes no value.`);
  if (placeholder && (value === undefined || /^--[a-z]/.test(value))) {
    refuse(`${typed} needs a value: ${typed} ${placeholder}.`);
  }
  const earlier = given.get(name);
  if (earlier !== undefined && placeholder && !isList) {
    refuse(`${typed} is given twice. Give it once.`);
  }
  given.set(name, earlier ? `${earlier},${value}` : (value ?? ""));
}

/** Gives "true" to a flag that may stand alone, and does. */
function withValues(words: string[]): string[] {
  return words.map((word, at) => {
    const value = FLAGS.get(OPTION_OF.get(word) ?? "")?.kind.optionalValue;
    return value && !value.test(words[at + 1] ?? "") ? `${word}=true` : word;
  });
}

export function parseArguments(words: string[]): { file: string; given: Given } {
  const valued = [...FLAGS].filter(([, { kind }]) => kind.placeholder);
  const options = Object.fromEntries(
    valued.map(([name]) => [flagOf(name).slice(2), { type: "string" as const }]),
  );
  // Strict parsing would refuse a negative number after a flag.
  const { tokens, positionals } = parseArgs({
    args: withValues(words),
    options,
    strict: false,
    tokens: true,
  });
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

/** Only converts. The package checks the values, so that both give the same messages. */
function optionsOf(given: Given, flags: Record<string, Flag>, columns: string[]): object {
  const entries = Object.entries(flags).flatMap(([name, { kind }]) => {
    const text = given.get(name);
    return text === undefined
      ? []
      : [[name, kind.read(text, readerFor(flagOf(name), kind, columns))]];
  });
  return Object.fromEntries(entries);
}

export function readOptions(given: Given): ReadOptions {
  return optionsOf(given, READ_OPTIONS, []);
}

export function estimateOptions(given: Given, columns: string[]): EstimateOptions {
  const options = optionsOf(given, ESTIMATE_FLAGS, columns) as EstimateOptions;
  for (const name of REQUIRED_OPTIONS) {
    if (given.has(name) || (name === "covariates" && !needsCovariates(options))) continue;
    const listed = columns.slice(0, 200).map((column) => JSON.stringify(column));
    refuse(
      `${flagOf(name)} ${ESTIMATE_FLAGS[name].kind.placeholder} is required. ` +
        `The columns are ${listed.join(", ")}${columns.length > listed.length ? ", .." : ""}.`,
    );
  }
  return options;
}
