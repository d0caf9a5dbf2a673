import { asWritten } from "../lib/description/kinds.js";
import { flagOf, OPTIONS, type OptionDescription } from "../lib/description/options.js";
import { type Flag, onOrOff, READ_OPTIONS } from "../lib/description/reading.js";

export { flagOf };

function helpOf({ kind, help, required, default: usual }: OptionDescription): string {
  const choices = Object.keys(kind.choices ?? {});
  const words = choices.map((word) => (word === usual ? `${word} (default)` : word));
  const sentences = [
    words.length > 0 && `${words.slice(0, -1).join(", ")} or ${words.at(-1)}.`,
    help,
    required && "Required.",
    usual !== undefined && words.length === 0 && `Default: ${usual}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export const ESTIMATE_FLAGS: Record<string, Flag> = Object.fromEntries(
  Object.entries(OPTIONS)
    .filter(([, option]) => option.help !== undefined)
    .map(([name, option]) => [name, { kind: option.kind, help: helpOf(option) }]),
);

export const OUTPUT_FLAGS: Record<string, Flag> = {
  json: { kind: onOrOff, help: "Print the whole result as JSON." },
  omitRows: {
    kind: onOrOff,
    help: "Leave the values for each row, such as weights, out of the JSON.",
  },
  estimatesCsv: {
    kind: asWritten("FILE"),
    help: 'Also write every estimate in one tidy CSV. "-" prints it in place of the summary.',
  },
  rowsCsv: {
    kind: asWritten("FILE"),
    help: 'Also write a CSV with a line for each row of the table, its weight and any predictions. Or "-".',
  },
  predict: {
    kind: asWritten("RESULT"),
    help: "Run no analysis, and print the effects that a result saved with --targeting --json predicts for FILE.",
  },
  report: {
    kind: asWritten("FILE"),
    help: "Also write a report for a paper: FILE ends in .html, .md or .tex.",
  },
  quiet: { kind: onOrOff, help: "Print no progress or reading notes. Warnings still appear." },
  help: { kind: onOrOff, help: "Print this text." },
  version: { kind: onOrOff, help: "Print the version." },
};

export const FLAGS = new Map<string, Flag>(
  Object.entries({ ...ESTIMATE_FLAGS, ...READ_OPTIONS, ...OUTPUT_FLAGS }),
);

const CHOICES = new Map(Object.entries(OPTIONS).map(([name, { kind }]) => [name, kind.choices]));

/** The package's messages name options, which here are flags. */
export function inFlagTerms(message: string): string {
  return message
    .replace(/(?:reading )?([Oo]ption) "(\w+)"/g, (all, word: string, name: string) =>
      FLAGS.has(name) ? `${word} ${flagOf(name)}` : all,
    )
    .replace(/\b(?<!\b(?:[Tt]he|[Aa]) )(\w+):? "([\w-]+)"/g, (all, name: string, word: string) =>
      Object.hasOwn(CHOICES.get(name) ?? {}, word) ? `${flagOf(name)} ${word}` : all,
    )
    .replace(/(?<=[Ll]eave out )"([a-z]+[A-Z]\w+)"/g, (all, name: string) =>
      FLAGS.has(name) ? flagOf(name) : all,
    )
    .replace(/(--population treated and) treated /g, "$1 --treated ");
}
