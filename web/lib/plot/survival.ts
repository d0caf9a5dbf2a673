import * as Plot from "@observablehq/plot";
import { doseAtShare } from "../description/curve.js";
import { formatCount } from "../description/numbers.js";
import { inOwnWords } from "../description/own-words.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { CurvePoint, Result } from "../result/types.js";
import { chartHeight, MARGINS, scale, verticalScale } from "./axes.js";
import { frame, type Panel } from "./frame.js";
import { confidenceLabel, keyOf, levelLabel, numberLabel, shorten } from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { PlotOptions } from "./options.js";
import { distinct } from "./select.js";
import { BAND_OPACITY, GREY, seriesColor, textWidth } from "./theme.js";

export interface SurvivalPlotOptions extends PlotOptions {
  /** Default `"incidence"` with competing events, and otherwise `"survival"`. */
  estimand?: "survival" | "incidence";
  /** Also draws each arm's Kaplan-Meier or Aalen-Johansen curve, dashed. Default false. */
  unadjusted?: boolean;
  /** Draws shares in percent. Default false. */
  percent?: boolean;
}

interface Series {
  treatment: Level;
  color: string;
  points: CurvePoint[];
}

/** With more curves than this, their bands would hide each other. */
const MOST_BANDS = 4;
const RISK_ROW = 19;

/** Every level. Of a dose, the reference and a low and a high one that are common. */
function treatmentsOf(result: Result, points: readonly CurvePoint[]): Level[] {
  const all = distinct(points.map(({ treatment }) => treatment));
  if (result.settings.treatmentType === "discrete" || all.length <= MOST_BANDS) return all;
  const typical = [0.1, 0.5, 0.9].map((share) => doseAtShare(result, points, share).treatment);
  return all.filter((dose) => dose === result.settings.reference || typical.includes(dose));
}

function curveMarks(
  { color, points }: Series,
  factor: number,
  hasBand: boolean,
  unadjusted: boolean,
): Plot.Markish {
  const y = (field: keyof CurvePoint) => (point: CurvePoint) => factor * Number(point[field]);
  const steps = { x: "time", curve: "step-after" } as const;
  const band = { y1: y("bandLower"), y2: y("bandUpper"), fill: color, fillOpacity: BAND_OPACITY };
  const dashed = { stroke: color, strokeWidth: 1.25, strokeDasharray: "4 3" };
  return [
    hasBand ? Plot.areaY(points, { ...steps, ...band }) : null,
    unadjusted && points[0].unadjusted !== null
      ? Plot.line(points, { ...steps, ...dashed, y: y("unadjusted") })
      : null,
    Plot.line(points, { ...steps, y: y("estimate"), stroke: color, strokeWidth: 2 }),
  ];
}

function riskPanel(
  result: Result,
  series: Series[],
  x: Plot.ScaleOptions,
  marginLeft: number,
): Panel {
  const arms = result.followUp ?? [];
  const cells = arms.flatMap(({ atRisk }, row) => atRisk.map((cell) => ({ ...cell, row })));
  const colorOf = (row: number): string =>
    series.find(({ treatment }) => treatment === arms[row].treatment)?.color ?? "currentColor";
  const longest = Math.max(...cells.map(({ count }) => textWidth(formatCount(count))));
  return {
    above: "Number at risk",
    fixedHeight: true,
    plot(width) {
      const room = (width - marginLeft) / arms[0].atRisk.length;
      const shown = cells.filter(
        (_, at) => (at % arms[0].atRisk.length) % Math.ceil((longest + 4) / room) === 0,
      );
      return {
        ...MARGINS,
        marginLeft,
        marginTop: 0,
        marginBottom: 4,
        height: RISK_ROW * arms.length + 4,
        x: { ...x, axis: null },
        y: { axis: null, domain: [arms.length - 0.5, -0.5], type: "linear" },
        marks: [
          Plot.text(shown, { x: "time", y: "row", text: ({ count }) => formatCount(count) }),
          arms.map(({ treatment }, row) =>
            Plot.text([armLabel(treatment)], {
              y: () => row,
              frameAnchor: "left",
              dx: -marginLeft,
              fill: colorOf(row),
              fontWeight: 600,
            }),
          ),
        ],
      };
    },
  };
}

const armLabel = (treatment: Level | null): string =>
  treatment === null ? "Doses" : shorten(levelLabel(treatment), 12);

/** Step curves with their band, over the numbers at risk. */
export function plotSurvival(given: Result, options: SurvivalPlotOptions = {}): SVGSVGElement {
  const result = inOwnWords(given);
  const { settings, followUp = [] } = result;
  const { estimand = result.incidence ? "incidence" : "survival", unadjusted = false } = options;
  const points = estimand === "incidence" || estimand === "survival" ? result[estimand] : undefined;
  if (!points) {
    const remedy = result.survival
      ? 'Without competing events there is only "survival".'
      : 'Estimate with "status" first.';
    throw new BnnwError("invalid-option", `The result holds no ${estimand} curves. ${remedy}`);
  }
  const treatments = treatmentsOf(result, points);
  const series = treatments.map((treatment, at) => ({
    treatment,
    color: seriesColor(at, treatments.length),
    points: points.filter((point) => point.treatment === treatment),
  }));
  const factor = options.percent ? 100 : 1;
  const hasBand = settings.bootstrap > 0 && series.length <= MOST_BANDS;
  const nameOf = ({ treatment }: Series) => `${settings.treatment} = ${levelLabel(treatment)}`;
  const legend = series.map(
    (one): LegendItem => ({ label: nameOf(one), color: one.color, mark: "line" }),
  );
  if (hasBand) {
    const label = `${confidenceLabel(settings)} simultaneous band`;
    legend.push({ label, color: GREY, mark: "area", opacity: 2 * BAND_OPACITY });
  }
  if (unadjusted && series.some((one) => one.points[0].unadjusted !== null)) {
    legend.push({ label: "Unadjusted", color: GREY, mark: "dash" });
  }

  const event = `${settings.status} = ${levelLabel(settings.event ?? 1)}`;
  const free = `Share free of ${result.incidence ? "any event" : event}`;
  const above =
    (estimand === "survival" ? free : `Cumulative incidence of ${event}`) +
    (options.percent ? " (%)" : "");
  const end = points[points.length - 1].time;
  const x = scale({ domain: [0, end], ticks: followUp[0].atRisk.map(({ time }) => time) });
  const highest = Math.max(
    ...series.map(({ points: own }) => {
      const { estimate, bandUpper, unadjusted: plain } = own[own.length - 1];
      return Math.max(estimate, bandUpper ?? 0, plain ?? 0);
    }),
  );
  const counts = followUp.map(({ atRisk }) => textWidth(formatCount(atRisk[0].count)));
  const labels = followUp.map(({ treatment }) => textWidth(armLabel(treatment)));
  const marginLeft = Math.max(44, Math.ceil(Math.max(...labels) + Math.max(...counts) / 2 + 12));
  const curves: Panel = {
    above,
    below: settings.outcome,
    plot: (width) => ({
      ...MARGINS,
      marginLeft,
      height: chartHeight(width),
      x,
      y: verticalScale({ domain: [0, factor * (estimand === "survival" ? 1 : highest)] }),
      marks: series.map((one) => curveMarks(one, factor, hasBand, unadjusted)),
    }),
  };
  const ends = series.map(
    (one) =>
      `${nameOf(one)}: ${numberLabel(factor * one.points[one.points.length - 1].estimate, 3)}`,
  );
  return frame(
    {
      description: `${above}, by ${settings.outcome}. At ${numberLabel(end)}, ${ends.join("; ")}`,
      legend,
      panels: [curves, riskPanel(result, series, x, marginLeft)],
      key: keyOf(settings),
    },
    options,
  );
}
