import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { Estimand } from "../result/types.js";

export interface PlotOptions {
  /** Which of several outcomes, or of an outcome's categories. Default: the first. */
  outcome?: string;
  category?: Level;
  /** In pixels. Default 640. */
  width?: number;
  /** Of each panel, in pixels. By default it follows from the width or the number of rows. */
  height?: number;
  /** Needed where there is no global `document`, as in Node: pass jsdom's. */
  document?: Document;
}

export interface EstimandPlotOptions extends PlotOptions {
  estimand?: Estimand;
  /** One quantile or expectile level, or one threshold. */
  at?: number | null;
  /** Draws a chance in percent, and an effect on it in percentage points. Default false. */
  percent?: boolean;
}

export interface DosePlotOptions extends EstimandPlotOptions {
  /** Where doses run along an axis. Default `"linear"`. */
  doseAxis?: "linear" | "log";
}

export interface EffectPlotOptions extends EstimandPlotOptions {
  /** The level or dose whose effect is drawn. */
  treatment?: Level;
}

export type CurveKind = "effects" | "responses" | "slopes";

export function checkAtLeast(option: string, value: number | undefined, least: number): void {
  if (value === undefined || (typeof value === "number" && value >= least)) return;
  throw new BnnwError(
    "invalid-option",
    `The plot's ${option} is ${String(value)}. Give a number of at least ${least}.`,
  );
}
