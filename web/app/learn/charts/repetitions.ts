import * as Plot from "@observablehq/plot";
import type { EffectRow } from "bnnw";
import { average, covers } from "../analyses.js";
import { formatEffect } from "../figures.js";
import { BLUE, chart, type Drawing, extent, ORANGE, type Size, truthStyle } from "./chart.js";

/** A range around the values that grows in round steps, so that it rarely moves as they arrive. */
export function steadyRange(values: readonly number[], step: number): [number, number] {
  const [low, high] = extent(values);
  return [step * Math.floor(low / step - 0.1), step * Math.ceil(high / step + 0.1)];
}

export interface ErrorHistogram {
  errors: number[];
  colour: string;
  range: [number, number];
  /** The height of the axis, which the histograms share. */
  tallest: number;
}

const BINS = 40;

export function binErrors(errors: readonly number[], [low, high]: [number, number]): number[] {
  const counts: number[] = Array(BINS).fill(0);
  for (const error of errors) counts[Math.floor((BINS * (error - low)) / (high - low))]++;
  return counts;
}

export function plotErrors(
  { errors, colour, range, tallest }: ErrorHistogram,
  size: Size,
): Drawing {
  const edge = (bin: number): number => range[0] + (bin * (range[1] - range[0])) / BINS;
  const description = `${errors.length} errors, with a mean of ${formatEffect(average(errors))}`;
  return chart(description, size, {
    height: 200,
    x: { label: "Estimate minus truth", domain: range },
    y: { label: "Samples", domain: [0, tallest], nice: true, interval: 1, ticks: 3 },
    marks: [
      Plot.rect(binErrors(errors, range), {
        x1: (_, bin) => edge(bin),
        x2: (_, bin) => edge(bin + 1),
        y1: 0,
        y2: (count: number) => count,
        fill: colour,
        insetRight: 1,
      }),
      Plot.ruleY([0], { strokeOpacity: 0.5 }),
      Plot.ruleX([0], truthStyle),
    ],
  });
}

export interface IntervalRun {
  effects: (EffectRow | null)[];
  truth: number;
  planned: number;
  range: [number, number];
}

/** An interval for each sample. One that misses the truth is thicker, and in another colour. */
export function plotIntervals(
  { effects, truth, planned, range }: IntervalRun,
  size: Size,
): Drawing {
  const rows = effects.flatMap((effect, index) =>
    effect ? [{ ...effect, sample: index + 1, hit: covers(effect, truth) }] : [],
  );
  const misses = rows.filter(({ hit }) => !hit);
  const thickness = Math.max(0.8, Math.min(2.5, (0.35 * size.width) / planned));
  const ends = { x: "sample", y1: "lower", y2: "upper", clip: true };
  return chart(`${misses.length} of ${rows.length} intervals miss the truth`, size, {
    height: 220,
    x: { label: "Sample", domain: [0, planned + 1] },
    y: { label: "Effect", domain: range, tickSpacing: 32 },
    marks: [
      Plot.ruleX(
        rows.filter(({ hit }) => hit),
        { ...ends, stroke: BLUE, strokeWidth: thickness },
      ),
      Plot.ruleX(misses, { ...ends, stroke: ORANGE, strokeWidth: 1.6 * thickness }),
      Plot.dot(misses, {
        x: "sample",
        y: "estimate",
        fill: ORANGE,
        r: 1.5 + thickness,
        clip: true,
      }),
      Plot.ruleY([truth], truthStyle),
    ],
  });
}
