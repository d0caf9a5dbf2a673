// The files that flags ask for, beside the usual output.
import { access, constants, stat, writeFile } from "node:fs/promises";
import { basename, dirname, extname, resolve } from "node:path";
import { BnnwError, estimatesCsv, type Result, rowsCsv } from "bnnw";
import type { ReportFormat } from "bnnw/report";
import { REPORT_FILES } from "../lib/description/report-files.js";
import { shellWord } from "../lib/description/shell.js";
import type { Given } from "./arguments.js";
import { flagOf } from "./flags.js";

export interface OutputFile {
  option: string;
  /** "-" is standard output. */
  path: string;
  textOf(result: Result): string | Promise<string>;
}

function refuse({ option, path }: Omit<OutputFile, "textOf">, reason: string): never {
  const message = `${flagOf(option)} cannot write to ${JSON.stringify(path)}: ${reason}.`;
  throw new BnnwError("invalid-option", message);
}

export const sourceOf = (input: string): string | undefined =>
  input === "-" ? undefined : basename(input);

function reportWriter(path: string, input: string, words: string[]): OutputFile["textOf"] {
  const extension = extname(path).slice(1).toLowerCase();
  const formats = Object.keys(REPORT_FILES) as ReportFormat[];
  const format =
    formats.find((one) => REPORT_FILES[one].extensions.includes(extension)) ??
    refuse(
      { option: "report", path },
      "its ending gives the format, so end it in .html, .md or .tex",
    );
  const source = sourceOf(input);
  const code = ["bnnw", ...words.map(shellWord)].join(" ");
  return async (result) => (await import("bnnw/report")).report(result, { format, source, code });
}

async function checkPlace(output: OutputFile, input: string): Promise<void> {
  const { path } = output;
  const [file, data] = await Promise.all([path, input].map((one) => stat(one).catch(() => null)));
  if (file?.isDirectory() || path === "") refuse(output, "it is a folder. Name a file");
  if (file && file.ino === data?.ino && file.dev === data.dev) {
    refuse(output, "that is the table itself. Choose another name");
  }
  await access(file ? path : dirname(path), constants.W_OK).catch(({ code }) =>
    refuse(output, code === "ENOENT" ? "there is no such folder" : "permission is denied"),
  );
}

/** Checks each place before the analysis takes its time. */
export async function outputFiles(
  given: Given,
  input: string,
  words: string[],
): Promise<OutputFile[]> {
  const taken = new Map(given.has("json") ? [[resolve("-"), "json"]] : []);
  const outputs: OutputFile[] = [];
  for (const [option, csv] of Object.entries({ report: null, estimatesCsv, rowsCsv })) {
    const path = given.get(option);
    if (path === undefined) continue;
    const output = { option, path, textOf: csv ?? reportWriter(path, input, words) };
    const other = taken.get(resolve(path));
    if (other) refuse(output, `${flagOf(other)} writes there. Name another file`);
    taken.set(resolve(path), option);
    if (path !== "-") await checkPlace(output, input);
    outputs.push(output);
  }
  return outputs;
}

export async function save(output: OutputFile, result: Result): Promise<void> {
  const text = await output.textOf(result);
  await writeFile(output.path, text).catch(({ message }) => refuse(output, message));
}
