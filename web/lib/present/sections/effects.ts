import { POPULATIONS } from "../../description/choices.js";
import { hasLogDoses, heapsOf, isThin } from "../../description/curve.js";
import { confidenceText, estimandText, levelText } from "../../description/effects.js";
import {
  capitalise,
  ESTIMANDS,
  FURTHER_ESTIMANDS,
  type FurtherEstimand,
} from "../../description/estimands.js";
import { ratioName, ratioText } from "../../description/ratios.js";
import { coefficientScale, isChance } from "../../description/scales.js";
import type { Result } from "../../result/types.js";
import {
  type Block,
  beside,
  control,
  type Draw,
  figure,
  figures,
  fold,
  joined,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import {
  againstText,
  contrasts,
  estimandColumn,
  estimateTable,
  intervalColumns,
  isDose,
  quantityOf,
  responseColumns,
  textOf,
  treatmentColumn,
  warningsOn,
} from "../parts.js";
import type { View } from "../view.js";
import { curveTables, slopeFigures } from "./curve.js";

function estimandFigures(result: Result, estimand: FurtherEstimand): Block[] {
  if (!result.responses.some((row) => row.estimand === estimand)) return [];
  const setting = {
    population: POPULATIONS[result.settings.population].noun,
    treatment: isDose(result) ? "dose" : "level",
  } as const;
  const warnings = result.warnings.filter((warning) => warning.estimand === estimand);
  return ESTIMANDS[estimand].figures.map(({ name, title, caption, show }, at) => {
    const draw: Draw = (plot, on) => {
      if (estimand === "distribution") return plot.plotDistribution(result, { ...on, show });
      return isDose(result) && show === "responses"
        ? plot.plotDoseResponse(result, { ...on, estimand })
        : plot.plotQuantiles(result, { ...on, estimand, show });
    };
    return figure(name, title, caption(setting), draw, at === 0 ? warnings : []);
  });
}

function effectFigures(result: Result): Block {
  return beside(
    isDose(result) &&
      figure(
        "dose-response",
        "Dose-response curve",
        `${capitalise(textOf(quantityOf(result)))}, were the whole population given each dose. Trust it least where the line is dotted or the histogram is low.`,
        (plot, on) => plot.plotDoseResponse(result, on),
        warningsOn(result, "dose-outside-data", "curve-misfit"),
      ),
    figure(
      "effects",
      "Effects",
      "Each effect is measured against the reference. The line at zero means no effect.",
      (plot, on) => plot.plotEffects(result, on),
    ),
    ...FURTHER_ESTIMANDS.map((estimand) => estimandFigures(result, estimand)),
  );
}

export function responseTables(result: Result): Block[] {
  const { effects: records, responses, settings } = result;
  const effects = contrasts(records);
  const note = sentences(
    settings.bootstrap > 0 &&
      `A band holds for all ${isDose(result) ? "doses of a curve" : "rows of one kind of estimand"} at once.`,
    responses.some(({ treatment }) => isThin(result, treatment)) &&
      "Thin: few comparable rows have that dose.",
    heapsOf(result).length > 0 && "Heap: a dose with many rows, estimated apart from the curve.",
  );
  return joined(
    estimateTable(
      result,
      "effects",
      `Effects ${againstText(result)}`,
      effects,
      responseColumns(result, effects),
      { records },
    ),
    estimateTable(
      result,
      "responses",
      "Outcome under each treatment",
      responses,
      responseColumns(result, responses),
      { note, unit: "percent" },
    ),
  );
}

export function ratioTable(result: Result): Block[] {
  const { settings, ratios: records = [] } = result;
  const note = isChance(result)
    ? "These are marginal: ratios of the population's risks and odds."
    : "";
  return table(
    "ratios",
    `Ratios ${againstText(result)}`,
    contrasts(records),
    [
      settings.status !== undefined &&
        words("Estimand", ({ measure, estimand = "mean", at = null }) =>
          measure === "rate-ratio"
            ? `Events up to ${levelText(at ?? 0)}`
            : estimandText({ estimand, at }),
        ),
      words("Measure", ({ measure }) => capitalise(ratioName(result, measure))),
      treatmentColumn(result),
      figures("Estimate", (row) => ratioText(result, row).estimate),
      figures(
        `${confidenceText(settings)} interval`,
        (row) => ratioText(result, row).limits?.join(" to ") ?? "",
      ),
    ],
    { note, records },
  );
}

function coefficientTable(result: Result): Block[] {
  const rows = result.coefficients.map((row) => ({ ...row, scale: coefficientScale(result, row) }));
  const which =
    result.settings.curve === "spline" ? " of a polynomial, which the curve does not assume" : "";
  return table("coefficients", `Coefficients${which}`, rows, [
    estimandColumn(rows),
    words("Term", ({ term }) => term),
    words("Scale", ({ scale }) => scale),
    ...intervalColumns(result),
  ]);
}

export function effectsSection({ result }: View): Section {
  const slopes = slopeFigures(result);
  return section(
    { title: "Effects", place: "answer" },
    hasLogDoses(result) && control("dose-axis"),
    effectFigures(result),
    slopes.length > 0 && fold("The slope along the curve", () => [beside(slopes)]),
    fold("All estimates as tables", () => [
      responseTables(result),
      ratioTable(result),
      curveTables(result),
      coefficientTable(result),
    ]),
  );
}
