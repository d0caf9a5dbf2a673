// Confounding drawn at random. Each sample has a function s of its own, which is standardised and
// kept within ±2.5. P(T = 1) = logistic(s), or a dose is 0.6 s plus noise; and Y = T + s + noise.
import { mean, standardDeviation } from "../../lib/statistics.mjs";
import { Draws, logistic, roles, sameEffect } from "../draws.mjs";

/**
 * Draws a function of a row. It may add columns of its own to `cells`.
 * @typedef {(draws: Draws) => (x: number[], cells: Record<string, number | string | Date>) => number} Family
 */

const ROWS = 2000;
const DAY = 86_400_000;
const total = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value, 0);
/** @type {(weights: number[], x: number[]) => number} */
const dot = (weights, x) => total(weights.map((weight, j) => weight * x[j]));
/** @type {<Item>(length: number, item: () => Item) => Item[]} */
const several = (length, item) => Array.from({ length }, item);
/** @type {(draws: Draws, count: number) => number} */
const below = (draws, count) => Math.floor(count * draws.uniform());
/** @type {(draws: Draws) => Date} A day in ten years. */
const someDay = (draws) => new Date((16_000 + below(draws, 3652)) * DAY);

/** @type {(width: number, frequency: number) => Family} */
const cosines = (width, frequency) => (draws) => {
  const waves = several(12, () => ({
    along: draws.normals(width),
    phase: 2 * Math.PI * draws.uniform(),
  }));
  return (x) => total(waves.map(({ along, phase }) => Math.cos(frequency * dot(along, x) + phase)));
};

/** @type {(draws: Draws, depth: number) => (x: number[]) => number} */
function tree(draws, depth) {
  const value = draws.normal();
  if (depth === 0) return () => value;
  const column = below(draws, 8);
  const [low, high] = several(2, () => tree(draws, depth - 1));
  return (x) => (x[column] < 0.6 * value ? low(x) : high(x));
}

/** @type {Record<string, Family>} */
export const hardFamilies = {
  map: cosines(2, 1.6),
  smooth: cosines(4, 0.8),
  tree: (draws) => tree(draws, 4),
  largest: () => (x) => Math.max(...x.slice(0, 5)),
  season(draws) {
    const phase = draws.uniform();
    return (_, cells) => {
      cells.date = someDay(draws);
      return Math.cos(2 * Math.PI * (Number(cells.date) / DAY / 365.25 + phase));
    };
  },
  weekday: (draws) => (_, cells) => {
    cells.date = someDay(draws);
    return Number(cells.date.getUTCDay() % 6 === 0);
  },
  slopes(draws) {
    const slopes = draws.normals(40);
    return (x, cells) => {
      const site = below(draws, 40);
      cells.site = `site ${site}`;
      return slopes[site] * x[0];
    };
  },
};

/** @type {Record<string, Family>} */
export const easyFamilies = {
  line(draws) {
    const weights = draws.normals(8);
    return (x) => dot(weights, x);
  },
  change: () => (x) => Math.tanh(1.5 * (x[0] - x[1])),
  bowl: () => (x) => x[0] ** 2 + x[1],
};

/** @type {Record<string, Family>} No default was tuned on these. */
export const unseenFamilies = {
  regions(draws) {
    const centres = several(10, () => ({ at: draws.normals(3), level: draws.normal() }));
    return (x) => {
      const distances = centres.map(({ at }) => Math.hypot(...at.map((own, j) => own - x[j])));
      return centres[distances.indexOf(Math.min(...distances))].level;
    };
  },
  rules(draws) {
    const condition = () => ({
      column: below(draws, 8),
      side: draws.pick([-1, 1]),
      cut: 0.4 * draws.normal() - 0.3,
    });
    const rules = several(5, () => ({ all: several(3, condition), points: draws.normal() }));
    return (x) =>
      total(
        rules.map(
          ({ all, points }) =>
            points * Number(all.every(({ column, side, cut }) => side * x[column] > cut)),
        ),
      );
  },
  ratio(draws) {
    const [above, under] = several(2, () => draws.normals(4));
    return (x) => dot(above, x) / (0.5 + Math.abs(dot(under, x.slice(3))));
  },
  shifts(draws) {
    const start = below(draws, 24);
    return (x, cells) => {
      cells.time = new Date(Number(someDay(draws)) + 60_000 * below(draws, 1440));
      return Number((cells.time.getUTCHours() + start) % 24 < 8) * (1 + 0.5 * x[0]);
    };
  },
  crossed(draws) {
    const levels = draws.normals(6 * 9);
    return (_, cells) => {
      const [job, region] = [below(draws, 6), below(draws, 9)];
      Object.assign(cells, { job: `job ${job}`, region: `region ${region}` });
      return levels[9 * job + region];
    };
  },
  "wide-bumps"(draws) {
    const bumps = several(6, () => ({ at: draws.normals(3), height: draws.normal() }));
    return (x, cells) => {
      for (const [j, value] of draws.normals(32).entries()) cells[`z${j}`] = value;
      return total(
        bumps.map(
          ({ at, height }) => height * Math.exp(-total(at.map((own, j) => (own - x[j]) ** 2)) / 2),
        ),
      );
    };
  },
};

/**
 * @param {Family} family
 * @param {boolean} isDose
 * @returns {import("../draws.mjs").Recipe}
 */
const recipeOf = (family, isDose) => (_, seed) => {
  const draws = new Draws(seed);
  const confounder = family(draws);
  const rows = several(ROWS, () => {
    const x = draws.normals(8);
    /** @type {Record<string, number | string | Date>} */
    const cells = Object.fromEntries(x.map((value, j) => [`x${j + 1}`, value]));
    return { cells, raw: confounder(x, cells) };
  });
  const [centre, spread] = [mean, standardDeviation].map((of) => of(rows.map(({ raw }) => raw)));
  const data = rows.map(({ cells, raw }) => {
    const s = Math.max(-2.5, Math.min(2.5, (raw - centre) / spread));
    const treatment = isDose ? 0.6 * s + draws.normal() : draws.bernoulli(logistic(s));
    return { treatment, outcome: treatment + s + draws.normal(), ...cells };
  });
  const options = {
    ...roles,
    covariates: Object.keys(rows[0].cells),
    reference: 0,
    ...(isDose && { doses: [-1, 1] }),
  };
  return {
    data,
    options,
    truth: { response: () => Number.NaN, effect: ({ treatment }) => Number(treatment) },
  };
};

/**
 * Each set's own level is unobserved. Of a pair, a coin picks the treated row.
 * @param {boolean} arePairs
 * @returns {import("../draws.mjs").Recipe}
 */
const matched = (arePairs) => (_, seed) => {
  const draws = new Draws(seed);
  const data = Array.from({ length: arePairs ? 500 : 333 }, (_, set) => {
    const [level, coin] = [draws.normal(), draws.bernoulli(0.5)];
    return Array.from({ length: arePairs ? 2 : 2 + below(draws, 3) }, (_, member) => {
      const [x1, x2] = draws.normals(2);
      const treatment = arePairs
        ? Number(member === coin)
        : draws.bernoulli(logistic(level + 0.5 * x1));
      return {
        treatment,
        outcome: treatment + level + x1 + draws.normal(),
        x1,
        x2,
        set: `set ${set}`,
      };
    });
  }).flat();
  return {
    data,
    options: { ...roles, covariates: ["x1", "x2", "set"], cluster: "set" },
    truth: sameEffect(1),
  };
};

/** @type {Record<string, import("../draws.mjs").Recipe>} */
export const randomRecipes = {
  ...Object.fromEntries(
    Object.entries({ ...hardFamilies, ...easyFamilies, ...unseenFamilies }).map(
      ([name, family]) => [name, recipeOf(family, false)],
    ),
  ),
  "map-dose": recipeOf(hardFamilies.map, true),
  "tree-dose": recipeOf(hardFamilies.tree, true),
  "matched-pairs": matched(true),
  siblings: matched(false),
};
