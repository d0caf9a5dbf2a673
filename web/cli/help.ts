import { type Flag, READ_OPTIONS } from "../lib/description/reading.js";
import { ESTIMATE_FLAGS, flagOf, OUTPUT_FLAGS } from "./flags.js";
import { wrap } from "./text.js";

const MARGIN = 28;

function section(title: string, flags: Record<string, Flag>): string {
  const lines = Object.entries(flags).map(([name, { kind, help }]) =>
    wrap(`  ${flagOf(name)} ${kind.placeholder}`.padEnd(MARGIN) + help, MARGIN),
  );
  return [title, ...lines].join("\n");
}

export function help(): string {
  return `Usage: bnnw FILE --treatment COLUMN --outcome COLUMN --covariates A,B,... [flags]

Estimates what a treatment did from a table of observations. FILE is delimited text, JSON, an Excel
workbook, or a Stata, SPSS, SAS transport or Parquet file, also inside gzip or zip; "-" reads
standard input.

  bnnw study.csv --treatment quit --outcome weight --covariates age,sex --quantiles 0.25,0.5

${section("Analysis:", ESTIMATE_FLAGS)}

${section("Reading (detected unless given):", READ_OPTIONS)}

${section("Output:", OUTPUT_FLAGS)}

The result goes to standard output; progress and warnings go to standard error.
Exit status: 0 on success, 2 for a problem with the input or flags, 1 otherwise.
`;
}
