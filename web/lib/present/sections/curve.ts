// What is said of a dose-response curve as a whole.
import { doseAtShare, heapsOf, pValueText, shapeText } from "../../description/curve.js";
import { levelText } from "../../description/effects.js";
import { mainKey } from "../../description/estimands.js";
import { namingIn } from "../../description/labels.js";
import { sameEstimand } from "../../description/subgroups.js";
import { contrast } from "../../result/contrast.js";
import type { CurveTestRow, Interval, Result } from "../../result/types.js";
import { type Block, figure, figures, joined, named, paragraph, table, words } from "../blocks.js";
import {
  amountOf,
  estimandColumn,
  estimateTable,
  intervalColumns,
  responseColumns,
  textOf,
} from "../parts.js";

/** The slope of the line through the curve at the reported doses that are nearest the quartiles. */
function chordOf(result: Result): (Interval & { from: number; to: number }) | undefined {
  const heaps = heapsOf(result);
  const key = mainKey(result.settings);
  const onCurve = result.responses.filter(
    (row) => sameEstimand(row, key) && !heaps.includes(row.treatment),
  );
  if (onCurve.length < 2 || result.draws.length === 0) return undefined;
  const [from, to] = [0.25, 0.75].map((share) =>
    Number(doseAtShare(result, onCurve, share).treatment),
  );
  if (from === to) return undefined;
  const weight = 1 / (to - from);
  const terms = [
    { ...key, treatment: to, weight },
    { ...key, treatment: from, weight: -weight },
  ];
  return { from, to, ...contrast(result, terms) };
}

/**
 * The chord leads, since it can be read off the plot. The average slope counts rows, not lengths of
 * the axis, so a short steep stretch at a crowded end can give it the other sign.
 */
export function curveFinding(result: Result): Block[] {
  const average = result.averageSlopes?.find((row) => sameEstimand(row, mainKey(result.settings)));
  if (!average) return [];
  const { name, unit } = namingIn(result.settings, result.settings.treatment);
  const slope = (row: Interval): string =>
    textOf(amountOf(result, row, ` per ${unit || "unit"} of ${name}`));
  const chord = chordOf(result);
  const averageText =
    chord && chord.estimate * average.estimate < 0
      ? "The average slope in the tables has the other sign: it takes the slope at each row's own dose, however extreme."
      : `At the rows' own doses, the slope averages ${slope(average)}.`;
  const text = paragraph(
    chord &&
      `From ${levelText(chord.from)} to ${levelText(chord.to)}, the curve changes by ${slope(chord)}.`,
    !(chord && slope(chord) === slope(average)) && averageText,
    shapeText(result),
  );
  return named("curve-shape", text);
}

export function slopeFigures(result: Result): Block[] {
  return [...new Set(result.slopes?.map(({ estimand }) => estimand))].map((estimand) =>
    figure(
      `${estimand}-slopes`,
      `Slope of the ${estimand}`,
      "What a little more of the dose does, at each dose. At zero the curve is level.",
      (plot, on) => plot.plotSlopes(result, { ...on, estimand }),
    ),
  );
}

export function curveTables(result: Result): Block[] {
  const { averageSlopes = [], slopes = [], curveTests = [], settings } = result;
  const per = `per unit of ${settings.treatment}`;
  const shapes = {
    flat: "flat",
    linear: "a straight line",
    polynomial: `a polynomial of degree ${settings.degree}`,
  };
  // At degree 1 the polynomial's test repeats the straight line's.
  const tests = curveTests.filter(
    (row) => row.hypothesis !== "polynomial" || settings.degree !== 1,
  );
  return joined(
    estimateTable(
      result,
      "average-slopes",
      `Average slope, ${per}`,
      averageSlopes,
      [estimandColumn(averageSlopes), ...intervalColumns(result)],
      { note: "The mean of the slope at each row's own dose, so crowded stretches count most." },
    ),
    estimateTable(
      result,
      "slopes",
      `Slope along the curve, ${per}`,
      slopes,
      responseColumns(result, slopes),
    ),
    table<CurveTestRow>("curve-tests", "Tests of the curve's shape", tests, [
      estimandColumn(tests),
      words("Hypothesis: the curve is", ({ hypothesis }) => shapes[hypothesis]),
      figures("p", ({ pValue }) => pValueText(pValue)),
    ]),
  );
}
