import * as Plot from "@observablehq/plot";
import { formatPercent } from "../description/numbers.js";
import { isLevel } from "../description/own-words.js";
import { isChance } from "../description/scales.js";
import { askedOf, conditionText, targetingOf } from "../description/targeting.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { GainRow, Result } from "../result/types.js";
import { chartHeight, MARGINS, marginFor, scale, verticalScale, zeroLine } from "./axes.js";
import { frame, type Panel } from "./frame.js";
import {
  confidenceLabel,
  keyOf,
  levelLabel,
  numberLabel,
  printable,
  quantityLabel,
  shorten,
} from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { PlotOptions } from "./options.js";
import { asDrawn, asNamed } from "./percent.js";
import { BAND_OPACITY, BLUE, CHARACTER_WIDTH, GREY, INTERVAL_OPACITY } from "./theme.js";

export interface GainPlotOptions extends PlotOptions {
  /** Default: the level of `targeting.area`. */
  treatment?: Level;
  /** Draws a gain in a chance in percentage points. Default false. */
  percent?: boolean;
}

/** How much more than the average row the top of the ranking gains, by the share treated. */
export function plotGain(given: Result, options: GainPlotOptions = {}): SVGSVGElement {
  const result = asDrawn(given, options);
  const { settings } = result;
  const { curve, area, areas } = targetingOf(result);
  const rows = curve.filter((row) => isLevel(row.treatment, options.treatment ?? area.treatment));
  if (rows.length === 0) {
    const known = areas.map(({ treatment }) => JSON.stringify(treatment)).join(", ");
    throw new BnnwError("invalid-option", `The plot's treatment must be among ${known}.`);
  }
  const factor = options.percent && isChance(given) ? 100 : 1;
  const height = (key: keyof GainRow) => (row: GainRow) =>
    factor * Number(row[key] ?? row.estimate);
  const way = askedOf(settings.targeting).prefer === "lower" ? "fall" : "rise";
  const quantity = quantityLabel(settings, { estimand: "mean", at: null });
  const above = `Extra ${way} in ${quantity}, over that of the average row, from ${settings.treatment} = ${levelLabel(rows[0].treatment)}`;
  const title = (row: GainRow): string =>
    `Top ${formatPercent(row.share)}: ${numberLabel(factor * row.estimate)}`;
  const band = (low: keyof GainRow, high: keyof GainRow, fillOpacity: number) =>
    Plot.areaY(rows, { x: "share", y1: height(low), y2: height(high), fill: BLUE, fillOpacity });
  const legend: LegendItem[] = [{ label: "Estimate", mark: "line", color: BLUE }];
  if (settings.bootstrap > 0) {
    const interval = `${confidenceLabel(settings)} interval`;
    legend.push(
      { label: interval, mark: "area", color: BLUE, opacity: INTERVAL_OPACITY + BAND_OPACITY / 2 },
      { label: "Band for all shares", mark: "area", color: BLUE, opacity: BAND_OPACITY },
    );
  }
  const plot: Panel["plot"] = (width) => ({
    ...MARGINS,
    marginLeft: marginFor([...rows.map(height("bandLower")), ...rows.map(height("bandUpper"))]),
    height: chartHeight(width),
    x: scale({ domain: [0, 1], tickFormat: (share: number) => formatPercent(share) }),
    y: verticalScale(),
    marks: [
      band("bandLower", "bandUpper", BAND_OPACITY),
      band("lower", "upper", INTERVAL_OPACITY),
      zeroLine("y"),
      Plot.line(rows, { x: "share", y: height("estimate"), stroke: BLUE, strokeWidth: 2 }),
      Plot.dot(rows, { x: "share", y: height("estimate"), fill: BLUE, r: 2.5, title }),
    ],
  });
  const said = rows.filter((_, at) => at % 4 === 3).map(title);
  const below = "Share treated, from the highest predicted gain down";
  return frame(
    {
      description: `${above}. ${said.join("; ")}`,
      key: keyOf(settings),
      legend,
      panels: [{ above, below, plot }],
    },
    options,
  );
}

interface RuleLine {
  depth: number;
  text: string;
  colour?: string;
}

const INDENT = 22;
const LINE_HEIGHT = 24;

/** The rule as a tree, with each branch below its condition. */
export function plotRule(given: Result, options: PlotOptions = {}): SVGSVGElement {
  const result = asNamed(given, options);
  const { settings } = result;
  const { rule, model } = targetingOf(result);
  const paths = rule.tree.map(({ conditions }) =>
    conditions.map((condition) => `If ${conditionText(condition, model)}`),
  );
  const lines = rule.tree.flatMap(({ treatment, share }, at): RuleLine[] => [
    ...paths[at]
      .map((text, depth) => ({ text, depth }))
      .slice(paths[at].length > 1 && paths[at][0] === paths[at - 1]?.[0] ? 1 : 0),
    {
      depth: paths[at].length,
      text: `${settings.treatment} = ${levelLabel(treatment)} (${formatPercent(share)} of all)`,
      colour: treatment === settings.reference ? GREY : BLUE,
    },
  ]);
  const nodes = lines.map((line, y) => ({ ...line, x: 8 + INDENT * line.depth, y }));
  const elbows = nodes.flatMap(({ x, y, depth }) => {
    const parent = nodes.findLast((other) => other.y < y && other.depth < depth);
    const corner = { x: x - INDENT, y, z: y };
    return parent ? [{ ...corner, y: parent.y }, corner, { ...corner, x }] : [];
  });
  const plot: Panel["plot"] = (width) => ({
    margin: 0,
    height: LINE_HEIGHT * nodes.length,
    x: { domain: [0, width], axis: null },
    y: { domain: [nodes.length - 0.5, -0.5], axis: null },
    color: { type: "identity" },
    r: { type: "identity" },
    marks: [
      Plot.line(elbows, { x: "x", y: "y", z: "z", stroke: GREY }),
      Plot.dot(nodes, {
        x: "x",
        y: "y",
        fill: ({ colour }) => colour ?? GREY,
        r: ({ colour }) => (colour ? 6 : 2.5),
      }),
      Plot.text(nodes, {
        x: "x",
        y: "y",
        dx: 12,
        textAnchor: "start",
        text: ({ text, x }) =>
          shorten(printable(text), Math.floor((width - x - 12) / CHARACTER_WIDTH)),
      }),
    ],
  });
  const legend: LegendItem[] = [
    { label: "Treat", mark: "dot", color: BLUE },
    { label: "Leave at the reference", mark: "dot", color: GREY },
  ];
  return frame({ description: rule.text, legend, panels: [{ plot, fixedHeight: true }] }, options);
}
