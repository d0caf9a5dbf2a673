// One forest plot for several outcomes, or for the categories of one.

import { outcomeText } from "../description/outcomes.js";
import { isChance } from "../description/scales.js";
import type { Interval, OutcomeReport, Result } from "../result/types.js";
import { describeRows, type ForestRow, forestLegend, forestPanel } from "./forest.js";
import { frame } from "./frame.js";
import {
  type DrawnSettings,
  effectLabel,
  estimandLabel,
  levelLabel,
  slopeLabel,
} from "./labels.js";
import type { EstimandPlotOptions } from "./options.js";
import { asDrawn } from "./percent.js";
import { distinct, selectRows } from "./select.js";

/** Within the arms, so that the effect itself is no part of it. */
function spreadOf({ sample }: Result, { outcome }: OutcomeReport): number {
  const own = sample?.outcomes?.find(({ column }) => column === outcome);
  const spreads = own?.standardDeviations.filter((one) => one !== null) ?? [];
  return Math.hypot(...spreads) / Math.sqrt(spreads.length) || 1;
}

function over<Row extends Interval>(row: Row, divisor: number): Row {
  const { estimate, lower, upper } = row;
  return {
    ...row,
    estimate: estimate / divisor,
    lower: lower && lower / divisor,
    upper: upper && upper / divisor,
  };
}

export function plotOutcomes(given: Result, options: EstimandPlotOptions): SVGSVGElement {
  const { estimand = "mean", at = null } = options;
  const series = (given.outcomes ?? []).map((report) => ({
    report,
    result: asDrawn(given, {
      ...options,
      outcome: report.outcome,
      category: report.category ?? undefined,
    }),
  }));
  const [
    {
      result: { settings },
    },
  ] = series;
  const isCurve = settings.treatmentType !== "discrete" && settings.instrument === undefined;
  const isShare = ({ result }: { result: Result }): boolean =>
    estimand === "distribution" || isChance(result);

  // Shares are in one unit. Amounts in several are set against each outcome's own spread.
  const panels = distinct(series.map(isShare)).map((ofShares) => {
    const members = series.filter((one) => isShare(one) === ofShares);
    const isStandardised = !ofShares && members.length > 1;
    const groups = members.map(({ report, result }) => {
      const effects = selectRows(result.effects, { estimand, at });
      const slopes =
        result.averageSlopes?.filter(
          (row) => row.estimand === estimand && (at ?? row.at) === row.at,
        ) ?? [];
      const percent = options.percent && estimand === "mean" && ofShares ? 0.01 : 1;
      const scaled = <Row extends Interval>(row: Row): Row =>
        over(row, isStandardised ? spreadOf(given, report) : 1);
      const rows: ForestRow[] = isCurve
        ? slopes.map((row) => ({ label: estimandLabel(row), interval: over(scaled(row), percent) }))
        : effects.map((row) => ({
            label:
              levelLabel(row.treatment) + (estimand === "mean" ? "" : `, ${estimandLabel(row)}`),
            interval: scaled(row),
          }));
      return { label: outcomeText(report), rows };
    });
    const rows = groups.every((group) => group.rows.length === 1)
      ? groups.map(({ label, rows: [row] }) => ({ ...row, label }))
      : groups.flatMap(({ label, rows }) => [{ label }, ...rows]);
    const share = options.percent && estimand === "mean" ? "the share (%)" : "the share";
    const amount = isStandardised ? "each outcome, in its standard deviations" : groups[0].label;
    return {
      rows,
      below: (isCurve ? slopeLabel : effectLabel)(
        { ...settings, percent: options.percent } as DrawnSettings,
        ofShares ? share : amount,
      ),
    };
  });
  return frame(
    {
      description: panels.map(({ rows, below }) => `${below}. ${describeRows(rows)}`).join(". "),
      legend: forestLegend(panels[0].rows, settings),
      panels: panels.map(({ rows, below }) => forestPanel(rows, below)),
    },
    options,
  );
}
