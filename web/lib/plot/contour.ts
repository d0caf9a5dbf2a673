import * as Plot from "@observablehq/plot";
import { strengthOf } from "../description/bounds.js";
import { mainKey } from "../description/estimands.js";
import { isChance } from "../description/scales.js";
import { benchmarkName, rowFor, shareText } from "../description/sensitivity.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import { checkResult } from "../result/check.js";
import { checkConfounding, scalesOf } from "../result/sensitivity.js";
import type { Confounding, Result } from "../result/types.js";
import { chartHeight, MARGINS, scale, verticalScale } from "./axes.js";
import { frame } from "./frame.js";
import {
  effectLabel,
  keyOf,
  numberLabel,
  printable,
  quantityLabel,
  shorten,
  slopeLabel,
} from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { EstimandPlotOptions, PlotOptions } from "./options.js";
import { asDrawn, asNamed } from "./percent.js";
import { BLUE, GREY, ORANGE, textWidth } from "./theme.js";

type Shares = Pick<Confounding, "outcomeShare" | "treatmentShare">;

export interface SensitivityPlotOptions extends PlotOptions, Pick<EstimandPlotOptions, "percent"> {
  /** The level or dose whose effect is drawn. Null, the default for doses, is the average slope. */
  treatment?: Level | null;
  /** A confounder to mark beside the benchmarks. */
  confounder?: Shares & { label?: string };
}

const POINTS = 120;
const MARGIN_LEFT = 48;
const LINE_HEIGHT = 15;
const AXIS_ENDS = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1];

const equalShares = (share: number): Shares => ({ outcomeShare: share, treatmentShare: share });

/** The pairs of shares, both up to `end`, that have this strength. */
function contour(strength: number, end: number): Shares[] {
  const first = strength ** 2 / (strength ** 2 + end);
  if (!(first > 0 && first < end)) return [];
  return Array.from({ length: POINTS + 1 }, (_, at) => {
    const treatmentShare = first * (end / first) ** (at / POINTS);
    const outcomeShare = (strength ** 2 * (1 - treatmentShare)) / treatmentShare;
    return { treatmentShare, outcomeShare };
  });
}

/** Round values of the bound as it moves from the estimate, through zero, by at most `reach`. */
function roundLevels(estimate: number, reach: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10(reach / count));
  const step = power * ([1, 2, 5].find((factor) => factor * power * count >= reach) ?? 10);
  const size = Math.abs(estimate);
  const first = Math.ceil(size / step - 0.3) - 1;
  return Array.from({ length: count }, (_, at) => (first - at) * step)
    .filter((level) => level !== 0 && size - level < 0.92 * reach)
    .map((level) => (estimate < 0 ? -level : level));
}

type Marked = Shares & { label: string; color: string };

/** Names beside their points, each moved up until it is clear of those before it. */
function pointLabels(points: Marked[], end: number, width: number, height: number): Plot.Markish {
  const placed: { from: number; to: number; y: number }[] = [];
  return points
    .toSorted((a, b) => a.outcomeShare - b.outcomeShare)
    .map((point) => {
      const text = shorten(point.label, 18);
      const x = (point.treatmentShare / end) * width;
      const side = x + 9 + textWidth(text) > width ? -1 : 1;
      const [from, to] = [x, x + side * (9 + textWidth(text))].sort((a, b) => a - b);
      const own = (point.outcomeShare / end) * height;
      let y = Math.max(own, LINE_HEIGHT / 2);
      for (const other of placed.toSorted((a, b) => a.y - b.y)) {
        if (from < other.to && to > other.from && Math.abs(y - other.y) < LINE_HEIGHT) {
          y = other.y + LINE_HEIGHT;
        }
      }
      placed.push({ from, to, y });
      return Plot.text([point], {
        x: "treatmentShare",
        y: "outcomeShare",
        text: () => text,
        textAnchor: side > 0 ? "start" : "end",
        dx: 9 * side,
        dy: own - y,
        fontWeight: 600,
      });
    });
}

/**
 * The worst case for an effect on the mean, by the shares of the treatment's and the outcome's
 * variation that a hidden confounder explains, with the result's benchmarks on it.
 */
export function plotSensitivity(
  given: Result,
  options: SensitivityPlotOptions = {},
): SVGSVGElement {
  checkResult(given);
  const result = asNamed(given, options);
  const scales = scalesOf(result, {});
  const row = rowFor(result, scales, options.treatment);
  const { robustness = [], benchmarks = [] } = result.sensitivity ?? {};
  if (!row) {
    const held = scales.map(({ treatment }) => JSON.stringify(treatment)).join(", ");
    throw new BnnwError(
      "invalid-option",
      `The result holds no effect with "treatment" ${JSON.stringify(options.treatment)}. Choose from ${held}.`,
    );
  }
  const { value, valueAtLimit } = robustness[scales.indexOf(row)];
  const points: Marked[] = benchmarks
    .filter(({ treatment }) => treatment === row.treatment)
    .map((one) => ({ ...one, label: benchmarkName(one), color: BLUE }));
  const legend: LegendItem[] = [
    { label: "Effect explained away", mark: "line", color: ORANGE },
    ...(valueAtLimit
      ? [{ label: "Allowing for chance", mark: "dash" as const, color: ORANGE }]
      : []),
    ...(points.length > 0 ? [{ label: "Benchmark", mark: "dot" as const, color: BLUE }] : []),
  ];
  if (options.confounder) {
    const { label = "Supposed", ...shares } = options.confounder;
    checkConfounding(shares);
    points.push({ ...shares, label, color: "currentColor" });
  }

  const largest = Math.max(...points.flatMap((one) => [one.outcomeShare, one.treatmentShare]));
  const end = AXIS_ENDS.find((one) => one >= Math.max(1.6 * value, 1.1 * largest)) ?? 1;
  const factor = options.percent && isChance(result) ? 100 : 1;
  const [estimate, spread] = [factor * row.estimate, factor * row.residualSpread * row.rieszSpread];
  // Near shares of 1 the bias has no limit, and would leave no contour for the part that matters.
  const reach = spread * strengthOf(equalShares(Math.min(end, value + (1 - value) / 3)));
  const position = { x: "treatmentShare", y: "outcomeShare" };
  const atShare = (share: number): Shares[] => contour(strengthOf(equalShares(share)), end);
  const axis = { domain: [0, end], tickFormat: (share: number) => `${numberLabel(100 * share)}%` };

  const plot = (width: number) => {
    const height = options.height ?? chartHeight(width) + 40;
    const levels = (reach > 0 ? roundLevels(estimate, reach, width < 480 ? 5 : 7) : []).map(
      (level) => ({ level, line: contour(Math.abs(estimate - level) / spread, end) }),
    );
    // Each is named at the diagonal, where they are furthest apart, or past the points in the way.
    const isClear = (place: Shares): boolean =>
      points.every(
        (point) =>
          Math.abs(point.treatmentShare - place.treatmentShare) * width > 110 * end ||
          Math.abs(point.outcomeShare - place.outcomeShare) * height > 24 * end,
      );
    const names = levels.flatMap(({ level, line }) => {
      const crossing = line.find((one) => one.treatmentShare >= one.outcomeShare && isClear(one));
      return crossing && crossing.treatmentShare < 0.9 * end
        ? [{ ...crossing, text: numberLabel(level) }]
        : [];
    });
    const zero = atShare(value);
    return {
      ...MARGINS,
      marginLeft: MARGIN_LEFT,
      height,
      x: scale({ ...axis, tickSpacing: 70 }),
      y: verticalScale({ ...axis, grid: false, nice: false }),
      color: { type: "identity" as const },
      marks: [
        Plot.frame({ strokeOpacity: 0.3 }),
        Plot.areaY(zero, {
          x: "treatmentShare",
          y1: "outcomeShare",
          y2: end,
          fill: ORANGE,
          fillOpacity: 0.1,
        }),
        levels.map(({ line }) => Plot.line(line, { ...position, stroke: GREY, strokeWidth: 1 })),
        Plot.line(atShare(valueAtLimit ?? 0), {
          ...position,
          stroke: ORANGE,
          strokeDasharray: "4 3",
        }),
        Plot.line(zero, { ...position, stroke: ORANGE, strokeWidth: 2.5 }),
        Plot.text(names, {
          ...position,
          text: "text",
          textAnchor: "start",
          dx: 2,
          dy: -7,
          fillOpacity: 0.75,
          fontSize: 11,
        }),
        Plot.dot(points, {
          ...position,
          fill: "color",
          r: 5,
          title: (one: Marked) => printable(describe(one)),
        }),
        pointLabels(
          points,
          end,
          width - MARGIN_LEFT - MARGINS.marginRight,
          height - MARGINS.marginTop - MARGINS.marginBottom,
        ),
      ],
    };
  };

  const { settings } = asDrawn(result, options);
  const quantity = quantityLabel(settings, mainKey(settings));
  const effect =
    row.treatment === null
      ? slopeLabel(settings, quantity)
      : effectLabel(settings, quantity, row.treatment);
  const description = [
    `${effect}, under hidden confounding`,
    `It reaches zero where both shares are ${shareText(value)}`,
    ...points.map(describe),
  ].join(". ");
  const above = `Share explained of what is left of ${settings.outcome}`;
  const below = `Share explained of what is left of ${settings.treatment}`;
  const key = [`Contours: ${effect}, at worst. With no confounder, ${numberLabel(estimate, 3)}.`];
  return frame(
    { description, legend, key: [...key, ...keyOf(settings)], panels: [{ above, below, plot }] },
    options,
  );
}

function describe({ label, outcomeShare, treatmentShare }: Marked): string {
  return `${label}: ${shareText(outcomeShare)} of the outcome, ${shareText(treatmentShare)} of the treatment`;
}
