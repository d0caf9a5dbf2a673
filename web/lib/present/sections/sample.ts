// Who was analysed: the flow of rows, what is missing, and the arms side by side.

import { shownBalance } from "../../description/balance.js";
import { MS_PER_DAY } from "../../description/days.js";
import { DROP_REASONS } from "../../description/dropped.js";
import { levelText, listed } from "../../description/effects.js";
import { labelledRoles } from "../../description/labels.js";
import { formatCount, formatNumber, formatPercent } from "../../description/numbers.js";
import { conditionsOf } from "../../description/selection.js";
import type {
  BalanceRow,
  ColumnSummary,
  Result,
  SampleArm,
  SampleSummary,
} from "../../result/types.js";
import {
  type Block,
  type Column,
  figures,
  given,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import { countColumn, isDose, sizeColumn, treatmentColumn, unitsOf } from "../parts.js";
import type { View } from "../view.js";

/** The last day that a date can hold. */
const LAST_DAY = 1e8;

const sum = (values: readonly number[]): number => values.reduce((all, one) => all + one, 0);

const countText = (count: number, of: number): string =>
  of > 0 ? `${formatCount(count)} (${((100 * count) / of).toFixed(1)}%)` : "–";

function armName({ settings }: Result, { treatment, above, upTo }: SampleArm): string {
  const name = settings.treatment;
  if (treatment !== null) return `${name} = ${levelText(treatment)}`;
  if (above === null) return upTo === null ? `Any ${name}` : `${name} ≤ ${levelText(upTo)}`;
  if (upTo === null) return `${name} > ${levelText(above)}`;
  return `${levelText(above)} < ${name} ≤ ${levelText(upTo)}`;
}

function flowTable(result: Result): Block[] {
  const { rows, sample } = result;
  const arms = sample?.arms ?? [];
  const step = (name: string, all: number, own: (arm: SampleArm) => number, inset = false) => ({
    name,
    all,
    inset,
    byArm: arms.map(own),
  });
  const lost = (arm: SampleArm, only?: string): number =>
    sum(arm.dropped.map(({ reason, count }) => ((only ?? reason) === reason ? count : 0)));
  const steps = given([
    step("Rows in the data", rows.used + rows.dropped, (arm) => arm.rows + lost(arm)),
    ...rows.reasons.map(({ reason, count }) =>
      step(`less those ${DROP_REASONS[reason]}`, count, (arm) => lost(arm, reason), true),
    ),
    step("Rows analysed", rows.used, (arm) => arm.rows),
    rows.people !== undefined && step("People analysed", rows.people, (arm) => arm.people),
  ]);
  type Step = (typeof steps)[number];
  const rest = ({ all, byArm }: Step): number => all - sum(byArm);
  return table<Step>(
    "flow",
    "Flow of rows",
    steps,
    [
      words("Step", ({ name }) => name),
      ...arms.map((arm, at) =>
        figures<Step>(armName(result, arm), (s) => formatCount(s.byArm[at])),
      ),
      sample && steps.some(rest) && figures("Other or unknown", (s) => formatCount(rest(s))),
      figures("All", ({ all }) => formatCount(all)),
    ],
    {
      records: steps.map(({ name, all, byArm }) => ({ step: name, all, arm: byArm })),
      note:
        rows.reasons.length > 1 ? "A row counts under the first reason that applies to it." : "",
    },
  );
}

function nameOf({ settings }: Result, column: string): string {
  const [role] = labelledRoles(settings, [column]);
  return role ? `${column}: ${role.label}` : column;
}

function missingValues(result: Result, { arms, covariates }: SampleSummary): Block[] {
  if (covariates.length === 0) return [];
  const lacking = covariates.filter(({ missing }) => sum(missing) > 0);
  if (lacking.length === 0)
    return paragraph("No covariate has a missing value in the rows analysed.");
  const everyone = sum(arms.map(({ people }) => people));
  return table<ColumnSummary>(
    "missing-values",
    `Missing values among the ${unitsOf(result)} analysed`,
    lacking,
    [
      words("Covariate", ({ column }) => nameOf(result, column)),
      ...arms.map((arm, at) =>
        figures<ColumnSummary>(armName(result, arm), (row) =>
          countText(row.missing[at], arm.people),
        ),
      ),
      figures("All", ({ missing }) => countText(sum(missing), everyone)),
    ],
    {
      records: lacking.map(({ column, missing }) => ({ column, arm: missing })),
      note: sentences(
        "No row was dropped for a missing covariate: being missing was treated as a characteristic of its own.",
        lacking.length < covariates.length && "The other covariates are complete.",
      ),
    },
  );
}

interface Line {
  name: string;
  inset?: boolean;
  cells?: string[];
  /** As the balance diagnostics name it. */
  term?: string;
}

function meanText({ kind, means, standardDeviations }: ColumnSummary, arm: number): string {
  const [mean, deviation] = [means[arm], standardDeviations[arm]];
  if (mean === null) return "–";
  // All arms share the decimals, which show three digits of the widest spread.
  const precision = Math.max(...standardDeviations.map((one) => one ?? 0)) / 10;
  const spread = formatNumber(deviation, precision);
  if (kind !== "date" || Math.abs(mean) > LAST_DAY) {
    return `${formatNumber(mean, precision)} (${spread})`;
  }
  return `${new Date(mean * MS_PER_DAY).toISOString().split("T")[0]} (${spread} days)`;
}

function linesOf(name: string, summary: ColumnSummary, arms: SampleArm[], one = "1"): Line[] {
  const { column, kind, missing, means, levels, otherLevels } = summary;
  const sizes = arms.map(({ people }) => people);
  const known = sizes.map((size, at) => size - missing[at]);
  const shares = (counts: number[], of = known): string[] =>
    counts.map((count, at) => countText(count, of[at]));
  const gap = sum(missing) > 0 && {
    name: "missing",
    inset: true,
    cells: shares(missing, sizes),
    term: `${column} (missing)`,
  };
  if (kind === "binary") {
    const cells = shares(means.map((mean, at) => Math.round((mean ?? 0) * known[at])));
    return given<Line>([{ name: `${name} = ${one}`, cells, term: column }, gap]);
  }
  if (kind !== "category") {
    const cells = arms.map((_, at) => meanText(summary, at));
    return given<Line>([{ name, cells, term: column }, gap]);
  }
  const others = known.map((size, at) => size - sum(levels.map(({ counts }) => counts[at])));
  return given<Line>([
    { name },
    ...levels.map(({ level, counts }) => ({
      name: level,
      inset: true,
      cells: shares(counts),
      term: `${column}=${level}`,
    })),
    otherLevels > 0 && {
      name: `${formatCount(otherLevels)} other levels`,
      inset: true,
      cells: shares(others),
    },
    gap,
  ]);
}

/** Before and after for each measure. Of several comparisons, the largest in size stands. */
function balanceColumns(balance: readonly BalanceRow[]): Column<Line>[] {
  return [...new Set(balance.map(({ measure }) => measure))].flatMap((measure) =>
    (["before", "after"] as const).map((when) => {
      const largest = new Map<string | undefined, number>();
      for (const row of balance) {
        const isLarger = Math.abs(row[when]) >= Math.abs(largest.get(row.covariate) ?? 0);
        if (row.measure === measure && isLarger) largest.set(row.covariate, row[when]);
      }
      return figures<Line>(`${measure === "difference" ? "SMD" : "r"} ${when}`, ({ term }) =>
        largest.has(term) ? formatNumber(largest.get(term) ?? null, 0.01) : "",
      );
    }),
  );
}

function balanceNote(result: Result): string {
  const { settings, diagnostics } = result;
  const has = (wanted: string): boolean => diagnostics.balance.some((r) => r.measure === wanted);
  const against = isDose(result)
    ? "a heap of rows at one dose against the rows on the curve"
    : `against ${settings.treatment} = ${levelText(settings.reference)}`;
  const several = diagnostics.groups.length > 2 ? "; of several, the largest in size" : "";
  return sentences(
    has("difference") && `SMD: standardised mean difference, ${against}${several}.`,
    has("correlation") && `r: correlation with ${settings.treatment} along the curve.`,
    diagnostics.balance.length > 0 &&
      `Before is ${settings.weights === null ? "without weights" : "under the sampling weights alone"}, and after is under the final weights.`,
  );
}

function characteristics(result: Result): Block[] {
  const { sample, diagnostics, settings } = result;
  const name = words<Line>("Characteristic", (line) => line.name);
  if (!sample) {
    const balance = shownBalance(result);
    const terms = new Map(balance.map((row) => [row.covariate, row.name]));
    const lines = [...terms].map(([term, shown]) => ({ term, name: shown }));
    return table(
      "characteristics",
      "Covariate balance",
      lines,
      [name, ...balanceColumns(balance)],
      { note: balanceNote(result), records: balance },
    );
  }
  const { arms, covariates, outcome } = sample;
  const lines = [
    ...covariates.flatMap((summary) =>
      linesOf(nameOf(result, summary.column), summary, arms, settings.words?.[summary.column]?.[1]),
    ),
    ...(sample.outcomes ?? [outcome]).flatMap((own) =>
      linesOf(
        `${result.survival ? "Follow-up" : "Outcome"}: ${own.column}`,
        own,
        arms,
        own.column === settings.outcome ? levelText(settings.event ?? 1) : "the event",
      ),
    ),
  ];
  const armColumns = arms.map((arm, at) =>
    figures<Line>(
      `${armName(result, arm)} (n\u00a0=\u00a0${formatCount(arm.people)})`,
      ({ cells }) => cells?.[at] ?? "",
    ),
  );
  return table(
    "characteristics",
    `Characteristics of the ${unitsOf(result)} analysed, by arm`,
    lines,
    [name, ...armColumns, ...balanceColumns(diagnostics.balance)],
    {
      records: lines.map(({ name, cells = [] }) => ({ characteristic: name, arm: cells })),
      note: sentences(
        "Mean (standard deviation), or count (share of those with a value), without weights.",
        isDose(result) && "The doses are grouped for description only.",
        balanceNote(result),
      ),
    },
  );
}

function codesText({ settings: { missingCodes = {} } }: Result): string {
  const parts = Object.entries(missingCodes).map(
    ([name, codes]) => `${listed(codes.map(String))} in ${name}`,
  );
  return parts.length > 0 ? `Taken as missing: ${parts.join("; ")}.` : "";
}

export function sampleSection({ result }: View): Section {
  return section(
    { title: "Sample", place: "background" },
    characteristics(result),
    flowTable(result),
    table("conditions", "Conditions on rows, in the order applied", conditionsOf(result), [
      words("Kept where", ({ text }) => text),
      countColumn("Rows removed", "count"),
    ]),
    paragraph(codesText(result)),
    table("outcome-loss", "Missing outcomes", result.diagnostics.outcomeLoss ?? [], [
      treatmentColumn(result),
      sizeColumn(result),
      countColumn("Without an outcome", "missing"),
      figures("Share", ({ missing, rows }) => formatPercent(missing / rows, 1)),
    ]),
    result.sample && missingValues(result, result.sample),
  );
}
