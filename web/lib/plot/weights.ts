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

/** Whether the bins widen by a constant ratio, and so belong on a logarithmic axis. */
function isLogarithmic(bins: readonly HistogramBin[]): boolean {
  const [first, last] = [bins[0], bins[bins.length - 1]];
  return bins.length > 1 && first.from > 0 && last.to - last.from > 3 * (first.to - first.from);
}

/** The histogram of the final weights, which average 1. */
export function plotWeights(result: Result, options: PlotOptions = {}): SVGSVGElement {
  const { histogram, min, median, max } = result.diagnostics.weights;
  const logarithmic = isLogarithmic(histogram);
  const plot = (width: number) => ({
    ...MARGINS,
    marginLeft: marginFor([0, ...histogram.map((bin) => bin.count)]),
    height: chartHeight(width) - 30,
    x: logarithmic
      ? scale({ type: "log", tickFormat: ",~r" })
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
