import * as Plot from "@observablehq/plot";
import type { EffectRow, Interval } from "bnnw";
import { formatEffect, type LegendItem } from "../figures.js";
import { BLUE, chart, type Drawing, GREY, type Size, truthLegend, truthStyle } from "./chart.js";

export interface Curve {
  across: string;
  up: string;
  points: (Interval & { x: number; truth: number; unadjusted: number })[];
  /** Marks each point, where the curve is only known at a few. */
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
    x: { label: across, inset: 8, ...(dots && { ticks: points.map(({ x }) => x) }) },
    y: { label: up, nice: true },
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.areaY(points, { x: "x", y1: "lower", y2: "upper", fill: BLUE, fillOpacity: 0.22 }),
      Plot.line(points, { x: "x", y: "unadjusted", stroke: GREY, strokeWidth: 2 }),
      Plot.line(points, { x: "x", y: "estimate", stroke: BLUE, strokeWidth: 2.5 }),
      dots ? Plot.dot(points, { x: "x", y: "estimate", fill: BLUE, r: 4 }) : null,
      Plot.line(points, { x: "x", y: "truth", ...truthStyle }),
    ],
  });
}

export interface Estimates {
  truth: number;
  /** A row that is not `shown` yet keeps its place on both axes. */
  rows: { label: string; effect: EffectRow; shown: boolean; withInterval: boolean }[];
}

export function plotEstimates({ truth, rows }: Estimates, size: Size): Drawing {
  const all = rows.map(({ effect, ...row }) => ({ ...effect, ...row }));
  const shown = all.filter((row) => row.shown);
  const reach = [
    truth,
    ...all.flatMap((row) => [row.estimate, row.lower ?? truth, row.upper ?? truth]),
  ];
  const description = shown.map(({ label, estimate }) => `${label}: ${formatEffect(estimate)}`);
  const colour = (_: unknown, index: number): string => (index === shown.length - 1 ? BLUE : GREY);
  const position = { x: "estimate", y: "label" };
  return chart(`${description.join(". ")}. The truth is ${formatEffect(truth)}.`, size, {
    height: 60 + 38 * rows.length,
    marginTop: 8,
    marginLeft: 118,
    x: { label: "Average effect", domain: [Math.min(...reach), Math.max(...reach)], inset: 20 },
    y: { label: null, domain: rows.map(({ label }) => label), tickFormat: String, padding: 0.6 },
    marks: [
      Plot.ruleX([truth], truthStyle),
      Plot.ruleY(
        shown.filter((row) => row.withInterval),
        { y: "label", x1: "lower", x2: "upper", stroke: BLUE, strokeWidth: 3 },
      ),
      Plot.dot(shown, { ...position, fill: colour, r: 6 }),
      Plot.text(shown, {
        ...position,
        text: ({ estimate }: Interval) => formatEffect(estimate),
        dy: -15,
        fill: "currentColor",
        stroke: "var(--surface)",
        strokeWidth: 6,
      }),
    ],
  });
}
