import * as Plot from "@observablehq/plot";
import { ESTIMANDS } from "../description/estimands.js";
import { isChance } from "../description/scales.js";
import { BnnwError } from "../error.js";
import type { EffectRow, OddsBoundsRow, Result } from "../result/types.js";
import { chartHeight, MARGINS, marginFor, scale, verticalScale, zeroLine } from "./axes.js";
import { frame } from "./frame.js";
import {
  confidenceLabel,
  effectLabel,
  estimandLabel,
  keyOf,
  numberLabel,
  quantityLabel,
} from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { EffectPlotOptions } from "./options.js";
import { asDrawn } from "./percent.js";
import { distinct, selectRows } from "./select.js";
import { BLUE, CHARACTER_WIDTH } from "./theme.js";

export interface OddsBoundsPlotOptions extends Omit<EffectPlotOptions, "at"> {
  /** One of the result's `oddsBounds`. By default all are drawn, one within another. */
  odds?: number;
}

const LAYER_OPACITY = 0.2;

function boundsOf({ sensitivity }: Result, { odds }: OddsBoundsPlotOptions): OddsBoundsRow[] {
  const all = sensitivity?.bounds ?? [];
  const chosen = all.filter((row) => odds === undefined || row.odds === odds);
  if (chosen.length > 0) return chosen;
  throw new BnnwError(
    "invalid-option",
    all.length === 0
      ? 'The result holds no bounds. Estimate with "oddsBounds" first.'
      : `The result holds no bounds with "odds" ${JSON.stringify(odds)}. Choose from ${distinct(all.map((row) => row.odds)).join(", ")}.`,
  );
}

function times(factor: number, row: OddsBoundsRow): OddsBoundsRow {
  const [lower, upper] = [row.lower, row.upper].map((end) => (end === null ? null : factor * end));
  const [lowerBound, upperBound] = [factor * row.lowerBound, factor * row.upperBound];
  return { ...row, lower, upper, lowerBound, upperBound };
}

interface Content {
  below: string;
  x: Plot.ScaleOptions;
  legend: LegendItem[];
  marks: Plot.Markish[];
}

/** The two confidence limits, dashed. */
const limitLines = (rows: OddsBoundsRow[], x: string): Plot.Markish =>
  ["lower", "upper"].map((y) => Plot.line(rows, { x, y, stroke: BLUE, strokeDasharray: "4 3" }));

const area = (rows: OddsBoundsRow[], x: string): Plot.Markish =>
  Plot.areaY(rows, {
    x,
    y1: "lowerBound",
    y2: "upperBound",
    fill: BLUE,
    fillOpacity: LAYER_OPACITY,
    stroke: BLUE,
    strokeWidth: 0.75,
  });

const ESTIMATE: LegendItem = { label: "Estimate", mark: "line", color: "currentColor" };

function limitLegend({ settings }: Result, suffix = ""): LegendItem[] {
  const label = `${confidenceLabel(settings)} limits${suffix}`;
  return settings.bootstrap > 0 ? [{ label, mark: "dash", color: BLUE }] : [];
}

/** Along quantile levels or thresholds, with a layer for each odds factor. */
function acrossLevels(result: Result, effects: EffectRow[], bounds: OddsBoundsRow[]): Content {
  const factors = distinct(bounds.map((row) => row.odds));
  const layers = factors.map((odds) => bounds.filter((row) => row.odds === odds));
  const { at, axis } = ESTIMANDS[effects[0].estimand === "quantile" ? "quantile" : "distribution"];
  const position = { x: "at", y: "estimate" };
  return {
    below: axis(result.settings.outcome),
    x: scale(at === "level" ? { domain: [0, 1] } : { inset: 16 }),
    legend: [
      ESTIMATE,
      ...factors.map((odds, index): LegendItem => {
        const opacity = 1 - (1 - LAYER_OPACITY) ** (factors.length - index);
        return { label: `Odds × ${numberLabel(odds)}`, mark: "area", color: BLUE, opacity };
      }),
      ...limitLegend(result, ` at × ${numberLabel(factors[factors.length - 1])}`),
    ],
    marks: [
      layers.map((layer) => area(layer, "at")),
      limitLines(layers[layers.length - 1], "at"),
      Plot.line(effects, { ...position, strokeWidth: 2 }),
      Plot.dot(effects, { ...position, fill: "currentColor", r: 3.5 }),
    ],
  };
}

/** One effect's bounds as they open out from an odds factor of 1. */
function acrossOdds(result: Result, effect: EffectRow, bounds: OddsBoundsRow[]): Content {
  const start = { ...effect, odds: 1, lowerBound: effect.estimate, upperBound: effect.estimate };
  const rows = [start, ...bounds.filter(({ odds }) => odds > 1)];
  return {
    below: `Factor by which a hidden confounder may change the odds of ${result.settings.treatment}`,
    x: scale({ type: "log", inset: 8, ticks: rows.map(({ odds }) => odds) }),
    legend: [
      ESTIMATE,
      { label: "Bounds", mark: "area", color: BLUE, opacity: 1.5 * LAYER_OPACITY },
      ...limitLegend(result),
    ],
    marks: [
      area(rows, "odds"),
      limitLines(rows, "odds"),
      Plot.line(rows, { x: "odds", y: () => effect.estimate, strokeWidth: 2 }),
      ["lowerBound", "upperBound"].map((y) => Plot.dot(rows, { x: "odds", y, fill: BLUE, r: 3 })),
    ],
  };
}

/**
 * Effects across quantiles or thresholds, within the bounds that `oddsBounds` gave. The mean, or a
 * single quantile, is drawn against the odds factor.
 */
export function plotOddsBounds(given: Result, options: OddsBoundsPlotOptions = {}): SVGSVGElement {
  const result = asDrawn(given, options);
  const held = boundsOf(result, options);
  const { settings } = result;
  const {
    estimand = held.some((row) => row.estimand === "quantile") ? "quantile" : "mean",
    treatment = (held.find((row) => row.treatment === settings.treated) ?? held.at(-1))?.treatment,
  } = options;
  const effects = selectRows(result.effects, { estimand, treatment }).sort(
    (a, b) => (a.at ?? 0) - (b.at ?? 0),
  );
  const factor = options.percent && estimand === "mean" && isChance(result) ? 100 : 1;
  const bounds = held
    .filter((row) => row.estimand === estimand && row.treatment === effects[0].treatment)
    .map((row) => times(factor, row))
    .sort((a, b) => a.odds - b.odds || (a.at ?? 0) - (b.at ?? 0));
  if (bounds.length === 0) {
    throw new BnnwError(
      "invalid-option",
      `An ${estimand} has no bounds. Plot the mean, quantiles or the distribution.`,
    );
  }

  const alone = effects.length === 1;
  const { below, x, legend, marks } = alone
    ? acrossOdds(result, effects[0], bounds)
    : acrossLevels(result, effects, bounds);
  const quantity = quantityLabel(settings, { estimand, at: alone ? effects[0].at : null });
  const above = effectLabel(settings, quantity, effects[0].treatment);
  const heights = bounds.flatMap((row) => [
    row.lower ?? row.lowerBound,
    row.upper ?? row.upperBound,
  ]);
  const plot = (width: number) => ({
    ...MARGINS,
    // The axis is rounded outwards, which can add a digit.
    marginLeft: marginFor(heights) + CHARACTER_WIDTH,
    height: chartHeight(width),
    x,
    y: verticalScale(),
    marks: [zeroLine("y"), ...marks],
  });
  const widest = bounds.filter(({ odds }) => odds === bounds.at(-1)?.odds);
  const said = widest
    .slice(0, 8)
    .map(
      (row) =>
        `${estimandLabel(row)} ${numberLabel(row.lowerBound)} to ${numberLabel(row.upperBound)}`,
    );
  const description = `${above}. Bounds at an odds factor of ${numberLabel(widest[0].odds)}: ${said.join("; ")}`;
  return frame(
    { description, key: keyOf(settings), legend, panels: [{ above, below, plot }] },
    options,
  );
}
