import type { EstimateOptions, ReadOptions, Result } from "bnnw";
import type { DesignName } from "bnnw/simulate";
import type { Comparison, TrueEffect } from "../../lib/present/view.js";

export type { Comparison, TrueEffect };

/** The options that decide a result, as plain data. */
export type AnalysisOptions = Omit<
  EstimateOptions,
  "covariates" | "workers" | "signal" | "onProgress"
> & { covariates: string[] };

export interface ExampleSource {
  kind: "example";
  design: DesignName;
  rows: number;
  seed: number;
}

export interface FileInput {
  kind: "file";
  file: File;
  readOptions: ReadOptions;
}

/** What a table is made from. */
export type Input = ExampleSource | FileInput;

/** Where a table came from, without its contents. */
export type Source =
  | ExampleSource
  | {
      kind: "file";
      name: string;
      bytes: number;
      /** Null where the browser offers no hashing, as on a page served without HTTPS. */
      sha256: string | null;
      readOptions: ReadOptions;
    };

/** How a column is shown in output. Empty text leaves its name, or gives no unit. */
export interface ColumnNaming {
  column: string;
  name: string;
  unit: string;
}

/** All that the results view, the report and a saved file need. */
export interface Analysis {
  source: Source;
  options: AnalysisOptions;
  result: Result;
  comparisons: Comparison[];
  truths: TrueEffect[];
  naming?: ColumnNaming[];
}

export function sourceName(source: Source): string {
  return source.kind === "file" ? source.name : `${source.design}.csv`;
}

/** Whether two sources give the same table: the same contents, read in the same way. */
export function sameTable(first: Source, second: Source): boolean {
  if (first.kind !== "file" || second.kind !== "file") return sameValue(first, second);
  const sameContents =
    first.sha256 && second.sha256
      ? first.sha256 === second.sha256
      : first.name === second.name && first.bytes === second.bytes;
  return sameContents && sameValue(first.readOptions, second.readOptions);
}

/** Equality of plain data, whatever the order of its keys. */
export function sameValue(first: unknown, second: unknown): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    value !== null && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return JSON.stringify(first, sorted) === JSON.stringify(second, sorted);
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
