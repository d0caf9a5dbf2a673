// Designs that no default was tuned on. In each, every level has a chance of at least 2% in every
// row, and treatment and outcome depend only on what the table shows.
import { mean } from "../../lib/statistics.mjs";
import { Draws, logistic, meanEffects, numbered } from "../draws.mjs";
import { meanKey } from "../metrics.mjs";
import { coverageTargets, judged } from "../tables.mjs";
import { candourTable } from "../warnings.mjs";

/**
 * @typedef {object} Person
 * @property {import("../draws.mjs").Cells} cells The covariates.
 * @property {number[]} chances Of each level.
 * @property {number[]} means Of the outcome at each level.
 * @property {number} [noise] Left out, the outcome is 0 or 1.
 */
/**
 * @typedef {object} Design
 * @property {number} rows
 * @property {number[]} effects Of each level against level 0.
 * @property {(draws: Draws) => () => Person} population
 */

const total = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value, 0);
const shares = (/** @type {number[]} */ odds) => {
  const sum = total(odds);
  return odds.map((one) => one / sum);
};

/** @param {number} pull */
function twoChances(pull, least = 0.04, most = 0.96) {
  const chance = least + (most - least) * logistic(pull);
  return [1 - chance, chance];
}

/** @type {(draws: Draws, count: number, loading: number) => number[]} Normals with one factor. */
function correlated(draws, count, loading) {
  const factor = loading * draws.normal();
  return draws.normals(count).map((z) => factor + Math.sqrt(1 - loading ** 2) * z);
}

/** @type {(draws: Draws, rate: number) => number} */
function poisson(draws, rate) {
  let count = 0;
  for (let product = draws.uniform(); product > Math.exp(-rate); count++)
    product *= draws.uniform();
  return count;
}

const prevalences = Array.from({ length: 60 }, (_, j) => 0.04 + 0.006 * j);
const points = prevalences.map((_, j) => [1, 2, 1, -1, 1][j % 5]);
const meanScore = total(prevalences.map((chance, j) => chance * points[j]));
/** @type {(score: number, level: number) => number} */
const risk = (score, level) => logistic(-1.1 + 0.22 * (score - meanScore) + 0.5 * level);

/** The score is a whole number, so its law is a finite convolution. */
function riskDifference() {
  const lowest = total(points.filter((point) => point < 0));
  let law = Array.from({ length: 100 }, (_, place) => Number(place === -lowest));
  prevalences.forEach((chance, j) => {
    law = law.map((own, place, all) => (1 - chance) * own + chance * (all[place - points[j]] ?? 0));
  });
  return total(law.map((p, place) => p * (risk(lowest + place, 1) - risk(lowest + place, 0))));
}

/** @type {Record<string, Design>} */
export const unseenDesigns = {
  "skewed-records": {
    rows: 2000,
    effects: [0, 1],
    population: (draws) => () => {
      const [wealth, years, frailty, ...rest] = correlated(draws, 9, 0.6);
      const age = Math.round(50 + 12 * years);
      const visits = poisson(draws, Math.exp(0.4 + 0.7 * frailty));
      const flags = [-3.2, -3.6, -2.8].map((base) => draws.bernoulli(logistic(base + frailty)));
      const [use, old] = [Math.log1p(visits) - 0.9, Math.max(age - 60, 0) / 10];
      const pull = -0.3 - 0.6 * wealth + 0.9 * use + 0.6 * old + 1.2 * flags[0] + flags[1];
      const base = -0.7 * wealth + use + 0.8 * old + 2 * flags[0] + 1.5 * flags[1] + flags[2];
      const others = numbered([...flags, ...rest.map(Math.exp)]);
      return {
        cells: { income: 30_000 * Math.exp(1.1 * wealth), age, visits, ...others },
        chances: twoChances(pull),
        means: [base, base + 1 - 0.4 * wealth],
        noise: -Math.log(draws.uniform()) - 1,
      };
    },
  },
  "rare-treatment": {
    rows: 4000,
    effects: [0, 1],
    population: (draws) => () => {
      const x = correlated(draws, 15, 0.5);
      const need = total(x.slice(0, 6)) / 4 + 0.6 * Math.max(x[6], 0) + 0.5 * Math.sin(2 * x[7]);
      return {
        cells: numbered(x),
        chances: twoChances(-2.6 + 1.2 * need, 0.02, 0.4),
        means: [need, need + 1 + 0.3 * x[0]],
        noise: draws.normal(),
      };
    },
  },
  comorbidities: {
    rows: 1500,
    effects: [0, riskDifference()],
    population: (draws) => () => {
      const flags = prevalences.map((chance) => draws.bernoulli(chance));
      const score = total(flags.map((flag, j) => flag * points[j]));
      return {
        cells: numbered(flags),
        chances: twoChances(-0.3 + 0.22 * (score - meanScore)),
        means: [risk(score, 0), risk(score, 1)],
      };
    },
  },
  "oblique-threshold": {
    rows: 1500,
    effects: [0, 1],
    population: (draws) => () => {
      const x = draws.normals(12);
      const side = Math.sign(x[0] - 0.8 * x[1] + 0.6 * x[2]);
      const base = 0.7 * side + 0.6 * Math.tanh(2 * x[3] * x[4] * x[5]);
      const student = draws.normal() / Math.sqrt(mean(draws.normals(4).map((z) => z * z)));
      return {
        cells: numbered(x),
        chances: twoChances(1.1 * base),
        means: [base, base + 1 + 0.4 * side + 0.5 * x[6]],
        noise: 0.7 * Math.exp(0.35 * x[0]) * student,
      };
    },
  },
  "eligibility-points": {
    rows: 2500,
    effects: [0, 1],
    population: (draws) => () => {
      const [wealth, years, ...rest] = correlated(draws, 15, 0.4);
      const [income, age] = [Math.exp(0.5 * wealth), Math.round(45 + 10 * years)];
      const children = poisson(draws, 1.2);
      const need = 0.5 * children - 1.1 * income + 0.04 * (age - 45) + 0.5 * rest[0];
      const base = (need > 0 ? 1.2 : 0) + 0.4 * wealth + 0.3 * rest[1];
      return {
        cells: { income, age, children, ...numbered(rest) },
        chances: twoChances((need > 0 ? 1 : -1.2) + 0.2 * rest[1]),
        means: [base, base + 1 + 0.3 * rest[2]],
        noise: draws.normal(),
      };
    },
  },
  "three-flags": {
    rows: 2000,
    effects: [0, 1],
    population: (draws) => () => {
      const flags = [0.5, 0.4, 0.6, 0.3, 0.5, 0.2].map((chance) => draws.bernoulli(chance));
      const x = draws.normals(8);
      const twist = (flags[0] === flags[1] ? 1 : -1) * Math.tanh(x[0]);
      const base = 0.7 * twist + 0.5 * x[1] + 0.4 * flags[2];
      return {
        cells: numbered([...x, ...flags]),
        chances: twoChances(0.8 * twist + 0.4 * x[1]),
        means: [base, base + 1 + 0.2 * x[2]],
        noise: draws.normal(),
      };
    },
  },
  "zipf-diagnoses": {
    rows: 3000,
    effects: [0, 1],
    population(draws) {
      const frequencies = shares(Array.from({ length: 600 }, (_, rank) => 1 / (rank + 1)));
      const [severity, habit, regional] = [600, 600, 12].map((count) => draws.normals(count));
      return () => {
        const [diagnosis, region] = [draws.choose(frequencies), Math.floor(12 * draws.uniform())];
        const x = draws.normals(4);
        const shared = 0.6 * severity[diagnosis] + 0.3 * regional[region];
        const base = shared + x[0] * (0.7 + 0.2 * regional[region]);
        return {
          cells: { diagnosis: `D${diagnosis}`, region: `R${region}`, ...numbered(x) },
          chances: twoChances(shared + 0.3 * habit[diagnosis] + 0.5 * x[0]),
          means: [base, base + 1 + 0.3 * x[1]],
          noise: draws.normal(),
        };
      };
    },
  },
  "three-levels-with-gaps": {
    rows: 1800,
    effects: [0, 0.5, 1],
    population: (draws) => () => {
      const x = correlated(draws, 10, 0.4);
      // High values go unrecorded more often. What acts is the record, gap and all.
      const seen = x.slice(0, 4).map((z) => (draws.bernoulli(logistic(z - 1.5)) ? null : z));
      const load = total(seen.map((z) => (z === null ? 0.9 : 0.45 * z))) - 0.5;
      const bend = seen[0] === null ? 0.6 * x[4] : 0.5 * (Math.abs(x[5]) - 0.8);
      const odds = [1, Math.exp(0.3 * load + bend), Math.exp(0.7 * load - 0.5)];
      return {
        cells: { ...numbered(x), x1: seen[0], x2: seen[1], x3: seen[2], x4: seen[3] },
        chances: shares(odds).map((share) => 0.04 + 0.88 * share),
        means: [0, 0.5, 1].map((effect) => load + bend + effect * (1 + 0.4 * x[6])),
        noise: draws.normal(),
      };
    },
  },
};

/**
 * The oracle is the doubly robust estimate with the true chances and means.
 * @param {Design} design
 * @returns {import("../draws.mjs").Recipe}
 */
const recipeOf = (design) => (_, seed) => {
  const draws = new Draws(seed);
  const people = Array.from({ length: design.rows }, design.population(draws)).map((person) => {
    const { chances, means, noise } = person;
    const treatment = draws.choose(chances);
    const expected = means[treatment];
    const outcome = noise === undefined ? draws.bernoulli(expected) : expected + noise;
    const correction = (outcome - expected) / chances[treatment];
    const scores = means.map((own, level) => own + (level === treatment ? correction : 0));
    return { row: { treatment, outcome, ...person.cells }, scores };
  });
  const data = people.map(({ row }) => row);
  const covariates = Object.keys(data[0]).slice(2);
  return {
    data,
    options: { treatment: "treatment", outcome: "outcome", covariates, reference: 0 },
    truth: meanEffects((level) => design.effects[Number(level)]),
    oracle: ({ treatment }) => mean(people.map(({ scores }) => scores[+treatment] - scores[0])),
  };
};

export const unseenRecipes = Object.fromEntries(
  Object.entries(unseenDesigns).map(([name, design]) => [name, recipeOf(design)]),
);

/** @type {import("../context.mjs").Study} */
export const unseenStudy = {
  name: "unseen",
  title: "Designs that no default was tuned on",
  onRequest: true,
  async run(context) {
    const runs = await context.run(
      Object.keys(unseenDesigns).map((recipe) => ({ recipe, label: recipe, hard: true })),
    );
    return {
      blocks: [
        "The oracle is the doubly robust estimate with the true propensity and outcome means.",
        candourTable(runs, [meanKey]),
      ],
      targets: judged(runs).flatMap((run) => coverageTargets(run)),
    };
  },
};
