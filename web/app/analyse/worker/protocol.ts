import type { ColumnType, ErrorCode, Progress, Remedy, Result, TableSource } from "bnnw";
import type { Preview } from "../../../lib/extras.js";
import type { Analysis, AnalysisOptions, Input, Source, TrueEffect } from "../model.js";

export interface ColumnSummary {
  name: string;
  label: string | null;
  type: ColumnType;
  /** Numbers, or text that is taken for numbers as a treatment. */
  numeric: boolean;
  missing: number;
  problem: string | null;
  /** The first cells as text; null where one is missing. */
  head: (string | null)[];
  /** The distinct values as text, or null if there are too many for a discrete treatment. */
  levels: string[] | null;
  /** What the file writes for false and for true, if not those words. */
  words?: string[] | undefined;
  /** A few round values across a numeric column's range, to suggest as thresholds. */
  landmarks: number[];
  /** Counts from the lowest value to the highest, or of the commonest levels, and that in words. */
  shape: { counts: number[]; text: string };
}

/** All that the page knows of a table. The cells themselves stay in the worker. */
export interface TableSummary {
  source: Source;
  rowCount: number;
  columns: ColumnSummary[];
  /** Null for a simulated example, which is not read. */
  reading: TableSource | null;
  /** What a simulated example shows, and the roles of its columns. */
  example: { title: string; description: string; options: AnalysisOptions } | null;
}

export interface Calls {
  load(input: Input): TableSummary;
  estimate(options: AnalysisOptions): { result: Result; truths: TrueEffect[] };
  /** An estimate without its draws and row weights. */
  compare(options: AnalysisOptions): Result;
  openSaved(file: File): Analysis;
  exampleCsv(nothing: null): string;
  /** The table, with the result's values beside each row. */
  tableCsv(result: Result): string;
}

export type CallName = keyof Calls;
export type ArgumentOf<Name extends CallName> = Parameters<Calls[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<Calls[Name]>;

export type Request = { id: number; name: CallName; argument: unknown } | { abort: number };

export type Reply =
  | { id: number; progress: Progress }
  | { id: number; preview: Preview }
  | { id: number; answer: unknown }
  | { id: number; failure: { code: ErrorCode | null; message: string; remedies?: Remedy[] } };
