import * as Plot from "@observablehq/plot";
import type { Result } from "bnnw";
import type { Simulation } from "bnnw/simulate";
import { formatEffect, type LegendItem } from "../figures.js";
import { BLUE, chart, type Drawing, extent, ORANGE, type Size } from "./chart.js";

export interface Person {
  x1: number;
  outcome: number;
  treated: boolean;
  weight: number;
}

export const groupLegend: LegendItem[] = [
  { label: "Treated", colour: BLUE, mark: "dot" },
  { label: "Untreated", colour: ORANGE, mark: "dot" },
];

const colourOf = ({ treated }: Person): string => (treated ? BLUE : ORANGE);

/** The rows of a sample, with the weights of a result or else equal ones. */
export function peopleOf({ data }: Simulation, result?: Result): Person[] {
  return Array.from(data.x1, (x1, row) => ({
    x1,
    outcome: data.outcome[row],
    treated: data.treatment[row] === 1,
    weight: result?.weights[row] ?? 1,
  }));
}

export interface Group {
  colour: string;
  members: Person[];
  mean(field: "x1" | "outcome"): number;
  total: number;
}

/** The treated, then the untreated. */
export function groupsOf(people: readonly Person[]): Group[] {
  return [true, false].map((treated) => {
    const members = people.filter((person) => person.treated === treated);
    const total = members.reduce((sum, { weight }) => sum + weight, 0);
    return {
      colour: treated ? BLUE : ORANGE,
      members,
      total,
      mean: (field) => members.reduce((sum, one) => sum + one.weight * one[field], 0) / total,
    };
  });
}

function describeMeans(people: readonly Person[], field: "x1" | "outcome"): string {
  const [treated, untreated] = groupsOf(people).map((group) => formatEffect(group.mean(field)));
  return `The mean of ${field} is ${treated} among the treated and ${untreated} among the untreated.`;
}

const dotRadius = (rows: number, width: number): number =>
  Math.max(1.3, Math.min(3.2, 3.4 * Math.sqrt(width / rows)));

/** Each row as a dot whose area is its weight, and each group's mean outcome. */
export function plotPeople(people: readonly Person[], size: Size): Drawing {
  const radius = dotRadius(people.length, size.width);
  return chart(describeMeans(people, "outcome"), size, {
    x: { label: "x1", inset: 8 },
    y: { label: "Outcome", inset: 8 },
    r: { type: "identity" },
    marks: [
      Plot.dot(people, {
        x: "x1",
        y: "outcome",
        r: ({ weight }: Person) => radius * Math.sqrt(weight),
        fill: colourOf,
        fillOpacity: 0.5,
      }),
      groupsOf(people).map(({ colour, mean }) => [
        Plot.ruleY([mean("outcome")], { stroke: "var(--surface)", strokeWidth: 5 }),
        Plot.ruleY([mean("outcome")], { stroke: colour, strokeWidth: 2.5 }),
      ]),
    ],
  });
}

const BANDWIDTH = 0.3;

/** The weighted density of x1 in each group, with its mean. */
export function plotDensities(people: readonly Person[], size: Size): Drawing {
  const grid = Array.from({ length: 71 }, (_, step) => step / 10 - 3.5);
  const curves = groupsOf(people).map(({ colour, members, total, mean }) => {
    const density = (at: number): number =>
      members.reduce(
        (sum, { x1, weight }) => sum + weight * Math.exp(-0.5 * ((x1 - at) / BANDWIDTH) ** 2),
        0,
      ) /
      (total * BANDWIDTH * Math.sqrt(2 * Math.PI));
    return { colour, heights: grid.map(density), centre: mean("x1") };
  });
  const top = Math.max(0.6, ...curves.flatMap(({ heights }) => heights));
  return chart(describeMeans(people, "x1"), size, {
    height: 190,
    x: { label: "x1" },
    y: { label: "Density", domain: [0, top] },
    marks: curves.map(({ colour, heights, centre }) => [
      Plot.areaY(heights, { x: grid, y: heights, fill: colour, fillOpacity: 0.18 }),
      Plot.lineY(heights, { x: grid, y: heights, stroke: colour, strokeWidth: 2 }),
      Plot.ruleX([centre], { stroke: colour, strokeDasharray: "2 3", strokeWidth: 1.5 }),
    ]),
  });
}

/** A logarithmic scale that holds 1 and these weights, with ticks at powers of 2. */
function weightScale(label: string, weights: readonly number[]): Plot.ScaleOptions {
  const [low, high] = extent([0.5, 2, ...weights.filter((weight) => weight > 0)]);
  const step = Math.ceil(Math.log2(high / low) / 6);
  const ticks = Array.from({ length: 41 }, (_, index) => 2 ** (step * (index - 20)));
  return {
    label,
    type: "log",
    domain: [low, high],
    inset: 8,
    ticks: ticks.filter((tick) => tick >= low && tick <= high),
    tickFormat: (tick: number) => (tick < 1 ? `1/${1 / tick}` : `${tick}`),
  };
}

const smallDots = (people: readonly Person[], size: Size) => ({
  r: dotRadius(people.length, size.width) * 0.8,
  fill: colourOf,
  fillOpacity: 0.55,
});

export function plotWeightsByCovariate(people: readonly Person[], size: Size): Drawing {
  const weights = people.map(({ weight }) => weight);
  const [low, high] = extent(weights).map(formatEffect);
  return chart(`The network's weights against x1. They run from ${low} to ${high}.`, size, {
    x: { label: "x1", inset: 8 },
    y: weightScale("Weight", weights),
    marks: [
      Plot.ruleY([1], { strokeOpacity: 0.5 }),
      Plot.dot(people, { x: "x1", y: "weight", ...smallDots(people, size) }),
    ],
  });
}

/** By what factor calibration changed each row's weight. */
export function plotTilt(
  { before, after }: { before: readonly Person[]; after: readonly Person[] },
  size: Size,
): Drawing {
  const factors = after.map(({ weight }, row) => weight / before[row].weight);
  const [low, high] = extent(factors).map(formatEffect);
  return chart(`Calibration multiplied the weights by ${low} to ${high}.`, size, {
    x: { label: "x1", inset: 8 },
    y: weightScale("Factor on the network's weight", factors),
    marks: [
      Plot.ruleY([1], { strokeOpacity: 0.5 }),
      Plot.dot(after, { x: "x1", y: factors, ...smallDots(after, size) }),
    ],
  });
}
