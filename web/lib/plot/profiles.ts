import * as Plot from "@observablehq/plot";
import { isThin } from "../description/curve.js";
import { ESTIMANDS, type FurtherEstimand } from "../description/estimands.js";
import type { Level } from "../options.js";
import type { ResponseRow, Result } from "../result/types.js";
import { chartHeight, MARGINS, marginFor, scale, verticalScale, zeroLine } from "./axes.js";
import { heightsOf, pointMarks } from "./curves.js";
import { frame } from "./frame.js";
import {
  capitalise,
  confidenceLabel,
  effectLabel,
  keyOf,
  levelLabel,
  quantityLabel,
} from "./labels.js";
import type { LegendItem } from "./legend.js";
import type { PlotOptions } from "./options.js";
import { asNamed } from "./percent.js";
import { atomOf, distinct, selectRows } from "./select.js";
import { GREY, INTERVAL_OPACITY, seriesColor } from "./theme.js";

export interface DistributionPlotOptions extends PlotOptions {
  /** The default is `"effects"` for quantiles and `"responses"` for the distribution. */
  show?: "effects" | "responses";
  /** Default: every level, or two or three doses across the range and the atom. */
  treatments?: readonly Level[];
}

export interface QuantilePlotOptions extends DistributionPlotOptions {
  /** Default `"quantile"`. */
  estimand?: Exclude<FurtherEstimand, "distribution">;
}

const position = (row: ResponseRow): number => row.at ?? 0;

function defaultTreatments(result: Result, rows: readonly ResponseRow[]): Level[] {
  const all = distinct(rows.map((row) => row.treatment));
  if (result.settings.treatmentType === "discrete") return all;
  const atom = atomOf(result);
  const reported = all.filter((dose) => dose !== atom);
  const sound = reported.filter((dose) => !isThin(result, dose));
  const doses = sound.length > 0 ? sound : reported;
  // The middle of a continuous dose is about the reference, where every effect is near zero.
  const middle =
    atom === null && "reference" in rows[0] ? null : doses[Math.floor(doses.length / 2)];
  const few = [atom, doses[0], middle, doses.at(-1)];
  return all.filter((dose) => few.includes(dose));
}

/** An estimand across its levels or thresholds, with a line for each treatment. */
function plotProfile(
  result: Result,
  estimand: FurtherEstimand,
  show: "effects" | "responses",
  options: DistributionPlotOptions,
): SVGSVGElement {
  const { settings } = result;
  const held = selectRows<ResponseRow>(result[show], { estimand });
  const treatments = options.treatments?.length
    ? options.treatments.map((treatment) => selectRows(held, { estimand, treatment })[0].treatment)
    : defaultTreatments(result, held);
  const compared = treatments.filter((treatment) => treatment !== settings.reference);
  const series = treatments.map((treatment) => ({
    label: `${settings.treatment} = ${levelLabel(treatment)}`,
    color:
      treatment === settings.reference
        ? GREY
        : seriesColor(compared.indexOf(treatment), compared.length),
    rows: selectRows(held, { estimand, treatment }).sort((a, b) => position(a) - position(b)),
  }));

  const quantity = quantityLabel(settings, { estimand, at: null });
  const above = show === "effects" ? effectLabel(settings, quantity) : capitalise(quantity);
  const { at, unit, axis } = ESTIMANDS[estimand];
  const legend = series.map(({ label, color }): LegendItem => ({ label, color, mark: "dot" }));
  if (held[0].lower !== null) {
    const color = series.length === 1 ? series[0].color : "currentColor";
    legend.push({ label: `${confidenceLabel(settings)} interval`, mark: "line", color });
  }
  // Over doses, the result's band runs along each curve, not across the levels drawn here.
  const banded = settings.treatmentType === "discrete" && held[0].bandLower !== null;
  if (banded) {
    const label = `${confidenceLabel(settings)} band for all at once`;
    const color = series.length === 1 ? series[0].color : GREY;
    legend.push({ label, color, mark: "area", opacity: INTERVAL_OPACITY });
  }
  // A distribution function is steep, so moving it aside would pass for an effect.
  const spacing = unit === "share" && show === "responses" ? 0 : Math.min(7, 28 / series.length);
  const plot = (width: number) => ({
    ...MARGINS,
    marginLeft: marginFor(heightsOf(series.flatMap(({ rows }) => rows))),
    height: chartHeight(width),
    x: scale(at === "level" ? { domain: [0, 1] } : { inset: 16 }),
    y: verticalScale(),
    marks: [
      show === "effects" ? zeroLine("y") : null,
      series.map((one, index) => {
        const dx = spacing * (index - (series.length - 1) / 2);
        const line = { x: position, y: "estimate", stroke: one.color, strokeOpacity: 0.55, dx };
        const band = Plot.ruleX(banded ? one.rows : [], {
          x: position,
          y1: "bandLower",
          y2: "bandUpper",
          stroke: one.color,
          strokeOpacity: INTERVAL_OPACITY,
          strokeWidth: 7,
          dx,
        });
        return [band, Plot.line(one.rows, line), pointMarks(one, position, dx)];
      }),
    ],
  });
  const below = axis(settings.outcome);
  const description = `${above}, for ${series.map(({ label }) => label).join(", ")}`;
  return frame(
    { description, key: keyOf(settings), legend, panels: [{ above, below, plot }] },
    options,
  );
}

/** Effects, or responses, across the quantile or expectile levels. */
export function plotQuantiles(result: Result, options: QuantilePlotOptions = {}): SVGSVGElement {
  return plotProfile(
    asNamed(result, options),
    options.estimand ?? "quantile",
    options.show ?? "effects",
    options,
  );
}

/** The outcome's distribution function under each treatment, or the effects on it. */
export function plotDistribution(
  result: Result,
  options: DistributionPlotOptions = {},
): SVGSVGElement {
  return plotProfile(
    asNamed(result, options),
    "distribution",
    options.show ?? "responses",
    options,
  );
}
