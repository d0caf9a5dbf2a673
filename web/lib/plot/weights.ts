import type { HistogramBin, Result } from "../result/types.js";
import {
  bars,
  chartHeight,
  dashedLine,
  MARGINS,
  marginFor,
  scale,
  verticalScale,
  zeroLine,
} from "./axes.js";
import { frame } from "./frame.js";
import { numberLabel } from "./labels.js";
import type { PlotOptions } from "./options.js";
import { BLUE } from "./theme.js";

/** Past this, equal bins would put nearly every row in the first. */
const LONG_TAIL = 15;
/** The first logarithmic bin also holds the weights below this. */
const NEGLIGIBLE = 0.001;
const BINS = 40;

function logarithmicBins(weights: Result["weights"], min: number, max: number): HistogramBin[] {
  const low = Math.max(min, NEGLIGIBLE);
  const step = Math.log(max / low) / BINS;
  const bins = Array.from({ length: BINS }, (_, index) => ({
    from: low * Math.exp(index * step),
    to: low * Math.exp((index + 1) * step),
    count: 0,
  }));
  for (const weight of weights) {
    if (weight === null) continue;
    bins[Math.min(BINS - 1, Math.floor(Math.log(Math.max(weight, low) / low) / step))].count += 1;
  }
  return bins;
}

/** The histogram of the final weights, which average 1. */
export function plotWeights(result: Result, options: PlotOptions = {}): SVGSVGElement {
  const { histogram: linear, min, median, max } = result.diagnostics.weights;
  const logarithmic = max > LONG_TAIL && result.weights.length > 0;
  const histogram = logarithmic ? logarithmicBins(result.weights, min, max) : linear;
  const powers = [0.001, 0.01, 0.1, 1, 10, 100, 1000, 10_000, 100_000];
  const plot = (width: number) => ({
    ...MARGINS,
    marginLeft: marginFor([0, ...histogram.map((bin) => bin.count)]),
    height: chartHeight(width) - 30,
    x: logarithmic
      ? scale({ type: "log", ticks: powers.filter((power) => power >= min && power <= max) })
      : scale({ domain: [0, Math.max(2, max, ...histogram.map((bin) => bin.to))] }),
    y: verticalScale(),
    marks: [bars(histogram, BLUE), zeroLine("y"), dashedLine(1)],
  });
  const range = `from ${numberLabel(min, 3)} to ${numberLabel(max, 3)}`;
  return frame(
    {
      description: `Histogram of the weights, which run ${range} with median ${numberLabel(median, 3)}`,
      legend: [{ label: "Average weight", mark: "dash", color: "currentColor" }],
      panels: [
        { above: "Rows", below: `Weight${logarithmic ? ", log scale" : ""} (${range})`, plot },
      ],
    },
    options,
  );
}
