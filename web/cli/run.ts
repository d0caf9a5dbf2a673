import { BnnwError, estimate, readTable, type Table } from "bnnw";
import { version } from "../../package.json";
import { plural } from "../lib/description/effects.js";
import { withoutRows } from "../lib/present/csv.js";
import { startEarly } from "../lib/runtime/run.js";
import { estimateOptions, type Given, parseArguments, readOptions } from "./arguments.js";
import { outputFiles, save, sourceOf } from "./files.js";
import { inFlagTerms } from "./flags.js";
import { help } from "./help.js";
import { readInput } from "./input.js";
import { predictionsText, savedResult } from "./predict.js";
import { type Output, progressLine } from "./progress.js";
import { remedyText } from "./remedies.js";
import { summary } from "./summary.js";
import { safe, wrap } from "./text.js";

export interface Streams {
  stdin: AsyncIterable<Uint8Array>;
  stdout: Output;
  stderr: Output;
}

/** Failures that no change to the file or the flags would mend. */
const FAULTS: BnnwError["code"][] = [
  "internal",
  "out-of-memory",
  "unsupported-runtime",
  "worker-failed",
];

/** Runs the command and gives its exit status. */
export async function run(words: string[], streams: Streams): Promise<number> {
  if (words.length === 0) {
    streams.stderr.write(help());
    return 2;
  }
  try {
    await analyse(words, streams);
    return 0;
  } catch (error) {
    if (!(error instanceof BnnwError)) {
      const detail = (error instanceof Error && error.stack) || String(error);
      streams.stderr.write(`Error: ${detail.split("\n").map(safe).join("\n")}\n`);
      return 1;
    }
    tell(streams.stderr, `Error (${error.code}): ${error.message}`);
    for (const remedy of error.remedies ?? [])
      streams.stderr.write(`  ${safe(remedyText(remedy, { covariates: [] }))}\n`);
    return FAULTS.includes(error.code) ? 1 : 2;
  }
}

/** A log or a pipe gets each message on one line. */
function tell(stderr: Output, message: string): void {
  const line = safe(inFlagTerms(message));
  stderr.write(`${stderr.isTTY ? wrap(line, 2) : line}\n`);
}

function describeTable({ rowCount, columns, source }: Table): string {
  const shape = `Read ${plural(rowCount, "row")} and ${plural(columns.length, "column")}.`;
  return [shape, ...source.notes].join(" ");
}

/** A count that is wrong is refused later, in its turn. */
async function startWorkers(given: Given): Promise<void> {
  const asked = given.get("workers");
  if (asked === undefined) await startEarly();
  else if (/^\d+$/.test(asked)) await startEarly(Number(asked));
}

async function analyse(words: string[], { stdin, stdout, stderr }: Streams): Promise<void> {
  const { file, given } = parseArguments(words);
  if (given.has("help") || given.has("version")) {
    stdout.write(given.has("help") ? help() : `${version}\n`);
    return;
  }
  const quiet = given.has("quiet");
  if (given.has("predict")) {
    const saved = await savedResult(given, stdin);
    const rows = await readTable(await readInput(file, stdin), readOptions(given));
    const text = predictionsText(saved, rows, given.has("json"));
    stdout.write(stdout.isTTY ? text.split(/\r?\n/).map(safe).join("\n") : text);
    return;
  }
  const outputs = await outputFiles(given, file, words);
  const reading = readOptions(given);
  const [bytes] = await Promise.all([readInput(file, stdin), startWorkers(given)]);
  const table = await readTable(bytes, reading);
  if (!quiet) tell(stderr, describeTable(table));

  const names = table.columns.map(({ name }) => name);
  const options = estimateOptions(given, names);
  const progress = quiet ? undefined : progressLine(stderr);
  const result = await estimate(table, { ...options, onProgress: progress?.show }).finally(
    progress?.clear,
  );
  const piped = outputs.find(({ path }) => path === "-");
  if (piped) {
    const text = await piped.textOf(result);
    stdout.write(stdout.isTTY ? text.split("\r\n").map(safe).join("\n") : text);
  } else if (given.has("json")) {
    // The escapes of `safe` are JSON's own, so the data is unchanged.
    stdout.write(`${safe(JSON.stringify(given.has("omitRows") ? withoutRows(result) : result))}\n`);
  } else stdout.write(summary(result, { source: sourceOf(file) }));
  for (const { code, message, remedies = [] } of result.warnings) {
    const offered = quiet ? [] : remedies.map((remedy) => remedyText(remedy, result.settings));
    const warning = `Warning (${code}): ${message}`;
    tell(stderr, stderr.isTTY ? warning : [warning, ...offered].join(" | "));
    // Not wrapped, so that the flags can be copied.
    if (stderr.isTTY) for (const line of offered) stderr.write(`  ${safe(line)}\n`);
  }
  for (const output of outputs) if (output !== piped) await save(output, result);
}
