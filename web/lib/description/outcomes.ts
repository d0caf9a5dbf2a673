// A result of several outcomes, or of categories, holds the rows of each in the same tables.
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { OutcomeKey, OutcomeReport, Result } from "../result/types.js";
import { list, show } from "../table/wording.js";

/** Applies `change` to each of the result's lists of rows that can name an outcome. */
export function withTables(
  result: Result,
  change: <Row extends OutcomeKey>(rows: Row[]) => Row[],
): Result {
  const changed = <Whole extends object>(whole: Whole): Whole =>
    Object.fromEntries(
      Object.entries(whole).map(([name, rows]) => {
        const isOfOutcomes = Array.isArray(rows) && rows.some((row) => row?.outcome !== undefined);
        return [name, isOfOutcomes && name !== "firstStage" ? change(rows) : rows];
      }),
    ) as Whole;
  const { sensitivity } = result;
  return { ...changed(result), ...(sensitivity && { sensitivity: changed(sensitivity) }) };
}

export const isOf = (row: OutcomeKey, { outcome, category = null }: OutcomeKey): boolean =>
  row.outcome === outcome && (row.category ?? null) === category;

export const outcomeText = ({ outcome, category = null }: OutcomeKey): string =>
  category === null ? `${outcome}` : `${outcome} = ${category}`;

export interface OutcomeChoice {
  /** Of several outcomes, and of an outcome's categories. */
  outcome?: string;
  category?: Level;
}

/** The first that fits the choice, or with `isExact` the only one. Undefined for a lone outcome. */
export function findOutcome(
  { outcomes, settings }: Result,
  { outcome, category }: OutcomeChoice,
  isExact = false,
): OutcomeReport | undefined {
  const known: OutcomeKey[] = outcomes ?? [{ outcome: settings.outcome }];
  const fitting = known.filter(
    (one) =>
      (outcome ?? one.outcome) === one.outcome &&
      (category === undefined || String(category) === String(one.category)),
  );
  if (fitting.length === 1 || (fitting.length > 1 && !isExact))
    return outcomes?.[known.indexOf(fitting[0])];
  const keys = known.some((one) => one.category !== undefined)
    ? '"outcome" and "category"'
    : '"outcome"';
  throw new BnnwError(
    "invalid-option",
    `The result is about ${list(
      known.map((one) => show(outcomeText(one))),
      20,
    )}. Name one of those with ${keys}.`,
  );
}

/** The result as if it were of that outcome alone, but for its adjusted p-values. */
export function ofOutcome(result: Result, report: OutcomeReport | undefined): Result {
  if (!report) return result;
  const { diagnostics, category, events, ...own } = report;
  const { outcomes: _, ...kept } = withTables(result, (rows) =>
    rows.filter((row) => row.outcome === undefined || isOf(row, report)),
  );
  const drawsOf = (draws: number[][] = [], rows: OutcomeKey[] = []): number[][] =>
    draws.filter((_, at) => isOf(rows[at], report));
  const { compliance } = result.diagnostics;
  return {
    ...kept,
    draws: drawsOf(result.draws, result.responses),
    subgroupDraws: drawsOf(result.subgroupDraws, result.subgroupResponses),
    diagnostics: { ...diagnostics, compliance },
    settings: { ...result.settings, ...own, events },
  };
}
