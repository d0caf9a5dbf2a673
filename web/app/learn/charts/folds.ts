import * as Plot from "@observablehq/plot";
import { chart, type Drawing, GREEN, GREY, type LegendItem, type Size } from "./chart.js";

export const foldLegend: LegendItem[] = [
  { label: "Trains", colour: GREY, mark: "area" },
  { label: "Gets weights", colour: GREEN, mark: "block" },
];

/** Which folds train and which is held out, in each round. */
export function plotFolds(folds: number, size: Size): Drawing {
  const numbers = Array.from({ length: folds }, (_, index) => index + 1);
  const cells = numbers.flatMap((round) => numbers.map((fold) => ({ round, fold })));
  const held = cells.filter(({ round, fold }) => round === fold);
  const box = { x: "fold", y: "round", rx: 4 };
  return chart(`${folds} rounds, each of which holds out one of ${folds} folds`, size, {
    height: 60 + Math.min(36 * folds, 240),
    marginTop: 8,
    marginLeft: 70,
    x: { label: "Fold", type: "band", tickSize: 0 },
    y: { label: null, type: "band", grid: false, tickFormat: (round) => `Round ${round}` },
    marks: [
      Plot.cell(cells, { ...box, fill: GREY, fillOpacity: 0.25 }),
      Plot.cell(held, { ...box, fill: GREEN }),
    ],
  });
}
