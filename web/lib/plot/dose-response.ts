import { BnnwError } from "../error.js";
import type { Result } from "../result/types.js";
import { doseDrawing } from "./curves.js";
import { frame } from "./frame.js";
import { capitalise, effectLabel, estimandLabel, quantityLabel, slopeLabel } from "./labels.js";
import type { CurveKind, DosePlotOptions } from "./options.js";
import { asDrawn } from "./percent.js";
import { byEstimand, selectRows, usualEstimand } from "./select.js";
import { seriesColor } from "./theme.js";

/** A curve for each level of the chosen estimand. */
export function plotCurves(
  given: Result,
  kind: CurveKind,
  options: DosePlotOptions,
): SVGSVGElement {
  const result = asDrawn(given, options);
  const { estimand = usualEstimand(result.responses), at } = options;
  const groups = byEstimand(selectRows(result[kind] ?? [], { estimand, at }));
  const alone = groups.length === 1;
  const series = groups.map((rows, index) => ({
    label: alone ? "Estimate" : estimandLabel(rows[0]),
    color: seriesColor(index, groups.length),
    rows,
  }));
  const quantity = quantityLabel(result.settings, { estimand, at: alone ? groups[0][0].at : null });
  const above = {
    responses: capitalise(quantity),
    effects: effectLabel(result.settings, quantity),
    slopes: slopeLabel(result.settings, quantity),
  }[kind];
  return frame(doseDrawing(result, series, { above, kind }, options), options);
}

/** The outcome at each dose, with its intervals and band, over a histogram of the doses. */
export function plotDoseResponse(result: Result, options: DosePlotOptions = {}): SVGSVGElement {
  if (result.settings.treatmentType === "discrete") {
    throw new BnnwError(
      "invalid-option",
      `Treatment "${result.settings.treatment}" is discrete, so it has no dose-response curve. Use plotEffects.`,
    );
  }
  return plotCurves(result, "responses", options);
}

/** How fast the outcome changes with the dose, at each dose. */
export function plotSlopes(result: Result, options: DosePlotOptions = {}): SVGSVGElement {
  if (!result.slopes?.length) {
    throw new BnnwError(
      "invalid-option",
      "The result holds no slopes. Estimate the effect of a dose, or use plotEffects.",
    );
  }
  return plotCurves(result, "slopes", options);
}
