import * as Plot from "@observablehq/plot";
import { panelTables } from "../description/panel.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { CellRow, EventStudyRow, Result } from "../result/types.js";
import { chartHeight, extent, MARGINS, marginFor, scale, verticalScale, zeroLine } from "./axes.js";
import { frame, type Panel } from "./frame.js";
import {
  capitalise,
  confidenceLabel,
  effectLabel,
  intervalLabel,
  keyOf,
  levelLabel,
  numberLabel,
  printable,
  quantityLabel,
} from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { PlotOptions } from "./options.js";
import { asDrawn } from "./percent.js";
import { BAND_OPACITY, BLUE, GREY, ORANGE, textWidth } from "./theme.js";

export interface PanelPlotOptions extends PlotOptions {
  /** Draws a chance in percent, and an effect on it in percentage points. Default false. */
  percent?: boolean;
}

export interface CohortPlotOptions extends PanelPlotOptions {
  /** Their first treated times. Default: the six that have most units. */
  cohorts?: readonly Level[];
}

const MOST_COHORTS = 6;
const MEAN = { estimand: "mean", at: null } as const;

function drawn(result: Result, options: PanelPlotOptions) {
  if (!result.eventStudy?.length) {
    const message = 'This result is not of a panel. Estimate it with "unit" and "time".';
    throw new BnnwError("invalid-option", message);
  }
  return { settings: asDrawn(result, options).settings, ...panelTables(result, options.percent) };
}

/** As many of the periods as have room for a label, among them the first treated one. */
function periodScale(periods: number[], width: number, label: (period: number) => string) {
  const [first, last] = extent(periods);
  const room = Math.max(...periods.map((period) => textWidth(label(period)))) + 14;
  const every = Math.ceil((room * (last - first + 1)) / (width - 80));
  const ticks = periods.filter((period) => period % every === 0);
  return scale({ domain: [first - 0.5, last + 0.5], ticks, tickFormat: label });
}

const startLine = Plot.ruleX([-0.5], { strokeDasharray: "4 3", strokeOpacity: 0.55 });

/** A panel's effects by time since treatment. Those before it should be near zero. */
export function plotEventStudy(result: Result, options: PanelPlotOptions = {}): SVGSVGElement {
  const { settings, eventStudy: rows } = drawn(result, options);
  const above = effectLabel(settings, quantityLabel(settings, MEAN));
  const colour = ({ period }: EventStudyRow): string => (period < 0 ? ORANGE : BLUE);
  const title = (row: EventStudyRow): string => `Period ${row.period}: ${intervalLabel(row)}`;
  const uncertain = rows.filter(({ stdError }) => stdError);
  const heights = rows.flatMap((row) => [row.bandLower ?? row.estimate, row.bandUpper ?? 0]);
  const legend: LegendItem[] = [
    { label: "Before", mark: "dot", color: ORANGE },
    { label: "Treated", mark: "dot", color: BLUE },
  ];
  if (uncertain.length > 0) {
    legend.push(
      { label: `${confidenceLabel(settings)} interval`, mark: "line", color: BLUE },
      { label: "Band for all periods", mark: "area", color: BLUE, opacity: BAND_OPACITY },
    );
  }
  const periods = rows.map(({ period }) => period);
  const plot: Panel["plot"] = (width) => ({
    ...MARGINS,
    marginLeft: marginFor(heights),
    height: chartHeight(width),
    x: periodScale(periods, width, levelLabel),
    y: verticalScale(),
    color: { type: "identity" },
    marks: [
      Plot.rect(uncertain, {
        x1: ({ period }) => period - 0.18,
        x2: ({ period }) => period + 0.18,
        y1: "bandLower",
        y2: "bandUpper",
        fill: colour,
        fillOpacity: BAND_OPACITY,
      }),
      zeroLine("y"),
      startLine,
      Plot.ruleX(uncertain, {
        x: "period",
        y1: "lower",
        y2: "upper",
        stroke: colour,
        strokeWidth: 2,
      }),
      Plot.dot(rows, {
        x: "period",
        y: "estimate",
        fill: colour,
        r: rows.length > 40 ? 2 : 4,
        title,
      }),
    ],
  });
  const said = rows.filter(({ period }) => Math.abs(period) <= 4).map(title);
  return frame(
    {
      description: `${above}, by periods since treatment began. ${said.join("; ")}`,
      key: keyOf(settings),
      legend,
      panels: [{ above, below: "Periods since treatment began", plot }],
    },
    options,
  );
}

function cohortPanel(cells: CellRow[], units: number, marginLeft: number): Panel {
  const times = new Map(cells.map(({ period, time }) => [period, printable(levelLabel(time))]));
  const path = (y: (cell: CellRow) => number, stroke: string, strokeDasharray?: string) => [
    Plot.line(cells, { x: "period", y, stroke, strokeWidth: 2, strokeDasharray }),
    Plot.dot(cells, {
      x: "period",
      y,
      fill: stroke,
      r: cells.length > 40 ? 1 : 3,
      title: (cell) => `${times.get(cell.period)}: ${numberLabel(y(cell))}`,
    }),
  ];
  return {
    above: `First treated in ${levelLabel(cells[0].cohort)} (${units} unit${units === 1 ? "" : "s"})`,
    plot: (width) => ({
      ...MARGINS,
      marginLeft,
      height: 150,
      x: periodScale([...times.keys()], width, (period) => times.get(period) ?? ""),
      y: verticalScale({ tickSpacing: 36 }),
      marks: [
        startLine,
        path(({ observed, estimate }) => observed - estimate, GREY, "5 4"),
        path(({ observed }) => observed, BLUE),
      ],
    }),
  };
}

/** Each cohort's outcomes over time, beside its weighted comparison moved to meet it. */
export function plotCohorts(result: Result, options: CohortPlotOptions = {}): SVGSVGElement {
  const { settings, cohorts, cells } = drawn(result, options);
  const largest = [...cohorts].sort((a, b) => b.units - a.units).slice(0, MOST_COHORTS);
  const wanted = options.cohorts ?? largest.map(({ cohort }) => cohort);
  const shown = cohorts.filter(({ cohort }) => wanted.includes(cohort));
  if (shown.length === 0 || shown.length < new Set(wanted).size) {
    const known = cohorts.map(({ cohort }) => JSON.stringify(cohort)).join(", ");
    throw new BnnwError("invalid-option", `The plot's cohorts must be among ${known}.`);
  }
  const quantity = capitalise(quantityLabel(settings, MEAN));
  const margin = marginFor(cells.flatMap((cell) => [cell.observed, cell.observed - cell.estimate]));
  const panels = shown.map(({ cohort, units }) =>
    cohortPanel(
      cells.filter((cell) => cell.cohort === cohort),
      units,
      margin + 8,
    ),
  );
  return frame(
    {
      description: `${quantity} over time, in each cohort and its comparison. ${panels.map(({ above }) => above).join("; ")}`,
      key: [`${quantity}, by ${settings.time}`, ...keyOf(settings)],
      legend: [
        { label: "The cohort", mark: "line", color: BLUE },
        { label: "Its comparison, moved to meet it", mark: "dash", color: GREY },
      ],
      panels,
    },
    options,
  );
}
