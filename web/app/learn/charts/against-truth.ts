import * as Plot from "@observablehq/plot";
import type { Bounds, EffectRow, Interval } from "bnnw";
import { formatNumber } from "../../../lib/description/numbers.js";
import { formatEffect } from "../experiment.js";
import type { LegendItem } from "./chart.js";
import {
  BLUE,
  chart,
  type Drawing,
  extent,
  GREEN,
  GREY,
  haloed,
  type Size,
  truthLegend,
  truthStyle,
} from "./chart.js";

export interface Curve {
  across: string;
  up: string;
  points: (Interval & { x: number; truth: number; unadjusted: number })[];
  /** Marks each point, and zero: for effects that are known at a few places. */
  dots: boolean;
}

export const curveLegend: LegendItem[] = [
  truthLegend,
  { label: "BNNW", colour: BLUE, mark: "line" },
  { label: "95% intervals", colour: BLUE, mark: "area" },
  { label: "Unadjusted", colour: GREY, mark: "line" },
];

export function plotCurve({ across, up, points, dots }: Curve, size: Size): Drawing {
  const ends = [points[0], points[points.length - 1]].map(
    ({ x, estimate, truth }) =>
      `${formatEffect(estimate)} at ${formatEffect(x)}, where the truth is ${formatEffect(truth)}`,
  );
  return chart(`${up} against ${across}: from ${ends.join(", to ")}`, size, {
    x: { label: across, inset: 8, ...(dots ? { ticks: points.map(({ x }) => x) } : { ticks: 4 }) },
    y: { label: up, nice: true },
    marks: [
      dots ? Plot.ruleY([0], { strokeOpacity: 0.4 }) : null,
      Plot.areaY(points, { x: "x", y1: "lower", y2: "upper", fill: BLUE, fillOpacity: 0.3 }),
      Plot.line(points, { x: "x", y: "unadjusted", stroke: GREY, strokeWidth: 2 }),
      Plot.line(points, { x: "x", y: "estimate", stroke: BLUE, strokeWidth: 2.5 }),
      dots ? Plot.dot(points, { x: "x", y: "estimate", fill: BLUE, r: 4 }) : null,
      Plot.line(points, { x: "x", y: "truth", ...truthStyle }),
    ],
  });
}

export interface Estimates {
  truth: number;
  /** What the axis measures. */
  across: string;
  /** Of the order of a standard error. The default suits every simulated outcome. */
  precision?: number;
  rows: {
    label: string;
    effect: Pick<EffectRow, "estimate"> & Partial<Interval>;
    colour: string;
    /** A range that is drawn as a bar behind the interval. */
    bounds?: Pick<Bounds, "lowerBound" | "upperBound">;
  }[];
}

/** Estimates of one effect, each under its label, so that a narrow plot loses no width to them. */
export function plotEstimates(estimates: Estimates, size: Size): Drawing {
  const { truth, across, rows, precision = 0.1 } = estimates;
  const format = (value: number): string => formatNumber(value, precision);
  const all = rows.map(({ effect: { estimate, lower, upper }, ...row }) => ({
    ...row,
    estimate,
    lower: lower ?? estimate,
    upper: upper ?? estimate,
    text: `${row.label}: ${format(estimate)}`,
  }));
  const bars = rows.flatMap(({ label, bounds }) => (bounds ? [{ label, ...bounds }] : []));
  const ranges = bars.map(
    (bar) => `Bounds from ${format(bar.lowerBound)} to ${format(bar.upperBound)}`,
  );
  const description = [...all.map(({ text }) => text), ...ranges, `The truth is ${format(truth)}.`];
  const domain = extent([
    truth - 2 * precision,
    truth + 2 * precision,
    ...all.flatMap((row) => [row.lower, row.upper]),
    ...bars.flatMap((bar) => [bar.lowerBound, bar.upperBound]),
  ]);
  return chart(description.join(". "), size, {
    height: 60 + 48 * rows.length,
    marginTop: 14,
    marginLeft: 6,
    color: { type: "identity" },
    x: { label: across, domain, inset: 12, tickSpacing: 60 },
    y: { axis: null, grid: false, domain: rows.map(({ label }) => label), padding: 0.45 },
    marks: [
      Plot.ruleY(all, { y: "label", strokeOpacity: 0.15 }),
      Plot.ruleX([truth], truthStyle),
      Plot.text(all, { y: "label", text: "text", frameAnchor: "left", dy: -16, ...haloed }),
      Plot.ruleY(bars, {
        y: "label",
        x1: "lowerBound",
        x2: "upperBound",
        stroke: GREEN,
        strokeOpacity: 0.45,
        strokeWidth: 12,
      }),
      Plot.ruleY(all, { y: "label", x1: "lower", x2: "upper", stroke: "colour", strokeWidth: 3 }),
      Plot.dot(all, { x: "estimate", y: "label", fill: "colour", r: 6 }),
    ],
  });
}
