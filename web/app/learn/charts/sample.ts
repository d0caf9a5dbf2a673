import * as Plot from "@observablehq/plot";
import { average, type Sample } from "../analyses.js";
import { formatEffect } from "../experiment.js";
import { BLUE, chart, type Drawing, extent, type LegendItem, ORANGE, type Size } from "./chart.js";

interface Person {
  covariate: number;
  outcome: number;
  treated: boolean;
  weight: number;
}

type Field = "covariate" | "outcome";

/** A sample's rows, seen through one covariate. */
export interface Crowd {
  people: Person[];
  names: Record<Field, string>;
}

export const groupLegend = (treated: string, untreated: string): LegendItem[] => [
  { label: treated, colour: BLUE, mark: "dot" },
  { label: untreated, colour: ORANGE, mark: "dot" },
];

const colourOf = ({ treated }: Person): string => (treated ? BLUE : ORANGE);

/** Without `weights`, every row counts once. */
export function crowdOf(
  { data, options }: Sample,
  weights: readonly (number | null)[] = [],
  covariate = options.covariates[0],
): Crowd {
  const people = Array.from(data[covariate], (value, row) => ({
    covariate: value,
    outcome: data[options.outcome][row],
    treated: data[options.treatment][row] === 1,
    weight: weights[row] ?? 1,
  }));
  return { people, names: { covariate, outcome: options.outcome } };
}

interface Group {
  colour: string;
  members: Person[];
  mean(field: Field): number;
  total: number;
}

/** The treated, then the untreated. */
function groupsOf(people: readonly Person[]): Group[] {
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

function describeMeans({ people, names }: Crowd, field: Field): string {
  const [treated, untreated] = groupsOf(people).map((group) => formatEffect(group.mean(field)));
  return `${names[field]} averages ${treated} among the treated and ${untreated} among the untreated.`;
}

const dotRadius = (rows: number, width: number): number =>
  Math.max(1.3, Math.min(3.2, 3.4 * Math.sqrt(width / rows)));

function scatter(crowd: Crowd, size: Size, description: string, lines: Plot.Markish): Drawing {
  const { people, names } = crowd;
  const radius = dotRadius(people.length, size.width);
  return chart(description, size, {
    marginLeft: 32,
    x: { label: names.covariate, inset: 8, tickSpacing: 60 },
    y: { label: names.outcome, inset: 8 },
    r: { type: "identity" },
    marks: [
      Plot.dot(people, {
        x: "covariate",
        y: "outcome",
        r: ({ weight }: Person) => radius * Math.sqrt(weight),
        fill: colourOf,
        fillOpacity: 0.45,
      }),
      lines,
    ],
  });
}

const outlined = (colour: string) => [
  { stroke: "var(--surface)", strokeWidth: 6 },
  { stroke: colour, strokeWidth: 3 },
];

/** Each row as a dot whose area is its weight, and each group's mean outcome. */
export function plotPeople(crowd: Crowd, size: Size): Drawing {
  const means = groupsOf(crowd.people).map(({ colour, mean }) =>
    outlined(colour).map((style) => Plot.ruleY([mean("outcome")], style)),
  );
  return scatter(crowd, size, describeMeans(crowd, "outcome"), means);
}

/** Each group's line of best fit: their gap compares rows that are alike in the covariate. */
export function plotTrends(crowd: Crowd, size: Size): Drawing {
  const trends = groupsOf(crowd.people).map(({ colour, members }) =>
    outlined(colour).map((style) =>
      Plot.linearRegressionY(members, { x: "covariate", y: "outcome", ci: 0, ...style }),
    ),
  );
  const { outcome, covariate } = crowd.names;
  return scatter(
    crowd,
    size,
    `${outcome} against ${covariate}, with a line for each group`,
    trends,
  );
}

/** The weighted density of the covariate in each group, with its mean. */
export function plotDensities(crowd: Crowd, size: Size): Drawing {
  const values = crowd.people.map(({ covariate }) => covariate);
  const centre = average(values);
  const spread = Math.sqrt(average(values.map((value) => (value - centre) ** 2)));
  const bandwidth = 0.3 * spread;
  const grid = Array.from({ length: 71 }, (_, step) => centre + spread * (step / 10 - 3.5));
  const curves = groupsOf(crowd.people).map(({ colour, members, total, mean }) => {
    const bump = (at: number, { covariate, weight }: Person): number =>
      weight * Math.exp(-0.5 * ((covariate - at) / bandwidth) ** 2);
    const density = (at: number): number =>
      members.reduce((sum, person) => sum + bump(at, person), 0) /
      (total * bandwidth * Math.sqrt(2 * Math.PI));
    return { colour, heights: grid.map(density), middle: mean("covariate") };
  });
  const top = Math.max(0.6 / spread, ...curves.flatMap(({ heights }) => heights));
  return chart(describeMeans(crowd, "covariate"), size, {
    height: 190,
    x: { label: crowd.names.covariate, tickSpacing: 60 },
    y: { label: "Density", domain: [0, top] },
    marks: curves.map(({ colour, heights, middle }) => [
      Plot.areaY(heights, { x: grid, y: heights, fill: colour, fillOpacity: 0.18 }),
      Plot.lineY(heights, { x: grid, y: heights, stroke: colour, strokeWidth: 2 }),
      Plot.ruleX([middle], { stroke: colour, strokeDasharray: "2 3", strokeWidth: 1.5 }),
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

export interface WeightedCrowd extends Crowd {
  /** What the weights are. */
  up: string;
  /** Further weights that the axis must hold, so that two plots can share it. */
  beside?: readonly number[];
}

/** Weights, or factors on them, against the covariate. */
export function plotWeights(
  { people, names, up, beside = [] }: WeightedCrowd,
  size: Size,
): Drawing {
  const weights = people.map(({ weight }) => weight);
  const [low, high] = extent(weights).map(formatEffect);
  return chart(`${up} against ${names.covariate}: from ${low} to ${high}.`, size, {
    x: { label: names.covariate, inset: 8, tickSpacing: 60 },
    y: weightScale(up, [...weights, ...beside]),
    marks: [
      Plot.ruleY([1], { strokeOpacity: 0.5 }),
      Plot.dot(people, {
        x: "covariate",
        y: "weight",
        r: dotRadius(people.length, size.width) * 0.8,
        fill: colourOf,
        fillOpacity: 0.55,
      }),
    ],
  });
}
