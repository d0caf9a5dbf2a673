import * as Plot from "@observablehq/plot";

export const BLUE = "var(--series-1)";
export const ORANGE = "var(--series-2)";
export const GREEN = "var(--series-3)";
export const GREY = "var(--series-neutral)";

export interface LegendItem {
  label: string;
  colour: string;
  mark: "dot" | "line" | "dash" | "area" | "block";
}

export interface Size {
  width: number;
  /** Given where the plot has a box to fill. */
  height?: number;
}

export type Drawing = SVGElement | HTMLElement;

export const truthStyle = { stroke: "currentColor", strokeDasharray: "4 3", strokeWidth: 1.5 };
export const truthLegend: LegendItem = { label: "Truth", colour: "currentColor", mark: "dash" };

/** Text that stays legible over lines. */
export const haloed = { fill: "currentColor", stroke: "var(--surface)", strokeWidth: 9 };

export function extent(values: readonly number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

const tickFormat = (value: number): string => `${Number(value.toFixed(6))}`.replace("-", "−");

/** A plot with the axes of the package's own. `description` is read out in place of it. */
export function chart(description: string, size: Size, options: Plot.PlotOptions): Drawing {
  const axis = { tickFormat, labelArrow: false };
  return Plot.plot({
    width: size.width,
    marginTop: 28,
    marginRight: 14,
    marginBottom: 44,
    marginLeft: 42,
    ariaLabel: description,
    ...options,
    height: size.height ?? options.height ?? Math.round(Math.min(320, 170 + size.width / 4)),
    x: { ...axis, labelAnchor: "center", labelOffset: 40, tickSize: 4, ...options.x },
    y: { ...axis, grid: true, tickSize: 0, tickSpacing: 44, tickPadding: 8, ...options.y },
  });
}
