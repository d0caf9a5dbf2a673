// A panel's effects over time, and what they say of parallel trends.
import { pText } from "../../description/curve.js";
import { levelText } from "../../description/effects.js";
import { formatInterval, formatNumber } from "../../description/numbers.js";
import { panelTables } from "../../description/panel.js";
import { percentNote } from "../../description/percent.js";
import { isChance } from "../../description/scales.js";
import type { CellRow, CohortRow, EventStudyRow, Result } from "../../result/types.js";
import {
  aside,
  type Columns,
  figure,
  figures,
  fold,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import { countColumn, factorOf, intervalColumns, warningsOn } from "../parts.js";
import type { View } from "../view.js";
import { balanceTables } from "./diagnostics.js";

function effectColumns(result: Result): Columns<Omit<CohortRow, "cohort">> {
  return [
    ...intervalColumns(result),
    result.settings.bootstrap > 0 &&
      figures("Simultaneous band", (row) =>
        formatInterval(row.bandLower, row.bandUpper, row.stdError),
      ),
    countColumn("Treated units", "units"),
  ];
}

/** Without the period that changes are measured from, whose effect is zero. */
const measured = <Row extends EventStudyRow>(rows: Row[]): Row[] =>
  rows.filter(({ period, estimate, stdError }) => period >= 0 || estimate !== 0 || stdError);

const cohortColumn = words<CohortRow>("First treated", ({ cohort }) => levelText(cohort));

export function eventStudySection({ result }: View): Section {
  const { eventStudy } = panelTables(result, true);
  const period = words<EventStudyRow>("Period", (row) => levelText(row.period));
  return section(
    { title: "Event study", place: "answer" },
    figure(
      "event-study",
      "Effect by time since treatment",
      "Each change is measured from the period before treatment. Earlier periods should be near zero. Distant periods rest on fewer cohorts, so a slope may also come from who is averaged.",
      (plot, on) => plot.plotEventStudy(result, on),
    ),
    fold("The event study as a table", () => [
      table(
        "event-study",
        `Effect by time since treatment${percentNote(result, result.effects)}`,
        measured(eventStudy),
        [period, ...effectColumns(result)],
        { note: "Period 0 is the first treated one.", records: result.eventStudy },
      ),
    ]),
  );
}

const ADJUSTMENTS: Record<CellRow["adjustment"], string> = {
  weighting: "weighting",
  regression: "regression",
  none: "",
};

export function cohortsSection({ result }: View): Section {
  const { cohorts, cells } = panelTables(result, true);
  const unit = percentNote(result, result.effects);
  return section(
    { title: "Cohorts", question: "Do early and late starters differ?", place: "detail" },
    table(
      "cohorts",
      `Effect on each cohort, over its treated periods${unit}`,
      cohorts,
      [cohortColumn, ...effectColumns(result)],
      {
        records: result.cohorts,
      },
    ),
    figure(
      "cohorts",
      cohorts.length > 6 ? "The six largest cohorts over time" : "Each cohort over time",
      "The gap after the dashed line is the effect. Before it, the two should move together.",
      (plot, on) => plot.plotCohorts(result, on),
    ),
    fold("Each cohort in each period", () => [
      table(
        "cells",
        `Effect on each cohort in each period${unit}`,
        measured(cells),
        [
          cohortColumn,
          words(result.settings.time ?? "", ({ time }) => levelText(time)),
          words("Adjusted by", ({ adjustment }) => ADJUSTMENTS[adjustment]),
          ...intervalColumns(result),
          countColumn("Treated units", "units"),
          countColumn("Compared", "comparisonUnits"),
        ],
        { records: result.cells },
      ),
    ]),
  );
}

export function trendTestText({ preTrends, settings }: Result): string {
  const pValue = preTrends?.pValue ?? null;
  if (pValue === null) {
    return preTrends?.largestStep === null
      ? "With only one period before treatment, nothing shows whether trends were parallel."
      : "Trends before treatment were not tested, as that needs draws.";
  }
  return pValue < 1 - settings.confidence
    ? `Trends were not parallel before treatment (${pText(pValue)}).`
    : `No departure from parallel trends shows before treatment (${pText(pValue)}), but a passed test proves little.`;
}

function departureText(result: Result): string {
  if (!result.preTrends) return "";
  const { drift, driftAtLimit, largestStep, breakdown, breakdownAtLimit } = result.preTrends;
  const amount = (value: number): string =>
    formatNumber(factorOf(result) * value) + (isChance(result) ? " percentage points" : "");
  const times = (multiple: number): string => `${formatNumber(multiple, 0.1)} times`;
  return sentences(
    `The effect would vanish if the treated had been ${result.effects[0].estimate < 0 ? "falling behind" : "pulling ahead of"} their comparisons anyway, by ${amount(drift)} a period.`,
    driftAtLimit === 0 && "Its interval holds zero even if trends are exactly parallel.",
    Boolean(driftAtLimit) && `Its interval would reach zero at ${amount(driftAtLimit ?? 0)}.`,
    largestStep !== null &&
      `The largest gap from one period to the next before treatment was ${amount(largestStep)}.`,
    breakdown !== null &&
      `Later gaps of ${times(breakdown)} that size would undo the estimate${breakdownAtLimit ? `, and of ${times(breakdownAtLimit)} the finding that it is not zero` : ""}.`,
    breakdownAtLimit !== null &&
      breakdownAtLimit > 0 &&
      breakdownAtLimit < 1 &&
      "So a departure no larger than one that these data allow before treatment could explain it.",
  );
}

export function trendsSection({ result }: View): Section {
  return section(
    { title: "Parallel trends", question: "What if trends were not parallel?", place: "detail" },
    paragraph(trendTestText(result)),
    paragraph(departureText(result)),
    aside(
      "The test can miss a trend that is large enough to matter, and cannot see anything that began together with the treatment.",
      result.preTrends?.breakdown !== null &&
        "The multiples bound each later step by the largest earlier one, after Rambachan and Roth, and allow for the noise in that.",
    ),
  );
}

export function panelBalanceSection({ result }: View): Section {
  const heading = {
    title: "Balance",
    question: "Are the comparisons alike?",
    place: "detail",
  } as const;
  if (result.diagnostics.balance.length === 0) return section(heading);
  return section(
    heading,
    figure(
      "balance",
      "Covariate balance",
      "Each cohort against its comparison, in the period before its treatment, averaged as the overall effect is.",
      (plot, on) => plot.plotBalance(result, on),
      warningsOn(result, "imbalance", "calibration-relaxed", "poor-overlap"),
    ),
    fold("Balance as a table", () => [balanceTables(result)]),
  );
}
