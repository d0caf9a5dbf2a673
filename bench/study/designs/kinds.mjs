// Several outcomes, trials, surveys and instruments. Truths are closed forms or come from a census.
import { mean } from "../../lib/statistics.mjs";
import { Draws, logistic, normalAverage, numbered, once, roles, sameEffect } from "../draws.mjs";

/** @typedef {import("../draws.mjs").Recipe} Recipe */
/** @typedef {import("../draws.mjs").Cells} Cells */

const covariates = ["x1", "x2", "x3", "x4"];
const ROWS = 1000;

/**
 * @param {(draws: Draws) => Cells[]} table
 * @param {Partial<import("bnnw").EstimateOptions>} options
 * @param {() => import("../draws.mjs").Drawn["truth"]} truth
 * @returns {Recipe}
 */
const recipe = (table, options, truth) => (_, seed) => ({
  data: table(new Draws(seed)),
  options: { ...roles, covariates, ...options },
  truth: truth(),
});

/**
 * @param {(draws: Draws, row: number) => Cells} person
 * @returns {(draws: Draws) => Cells[]}
 */
const each =
  (person, rows = ROWS) =>
  (draws) =>
    Array.from({ length: rows }, (_, row) => person(draws, row));

const tenNames = Array.from({ length: 10 }, (_, k) => `y${k + 1}`);

/** Ten confounded outcomes that share some noise. Every other one is yes or no. */
const tenNulls = each((draws) => {
  const [shared, ...x] = draws.normals(5);
  const outcomes = tenNames.map((name, k) => {
    const y = x[k % 4] + 0.5 * shared + draws.normal();
    return [name, k % 2 ? Number(y > 0) : y];
  });
  return {
    treatment: draws.bernoulli(logistic(0.5 * (x[0] - x[1]))),
    ...Object.fromEntries(outcomes),
    ...numbered(x),
  };
}, 500);

const ANSWERS = ["disagree", "neutral", "agree"];

/** @param {number} lean The answers' chances under an ordered logit. */
const answerChances = (lean) => [
  1 - logistic(lean + 1),
  logistic(lean + 1) - logistic(lean - 1),
  logistic(lean - 1),
];

const answers = each((draws) => {
  const x = draws.normals(4);
  const treatment = draws.bernoulli(logistic(0.7 * x[0]));
  return {
    treatment,
    outcome: ANSWERS[draws.choose(answerChances(treatment + x[0]))],
    ...numbered(x),
  };
});

const answerTruth = once(() => {
  const effects = ANSWERS.map((_, k) =>
    normalAverage((x) => answerChances(1 + x)[k] - answerChances(x)[k]),
  );
  /** @type {import("../draws.mjs").Drawn["truth"]} */
  const truth = {
    response: () => Number.NaN,
    effect: (row) => effects[ANSWERS.indexOf(String("category" in row && row.category))],
  };
  return truth;
});

/**
 * The effect averages 1. `signal` says how much the covariates predict.
 * @param {Draws} draws
 * @param {number} treatment
 */
function subject(draws, treatment, signal = 1, x = draws.normals(4)) {
  const outcome =
    treatment + signal * (x[0] + 0.5 * x[1] ** 2 + 0.5 * treatment * x[2]) + draws.normal();
  return { treatment, outcome, ...numbered(x) };
}

/** Five sites of random size, which differ in outcome, in effect, in x1 and in the share treated. */
function blockTrial(/** @type {Draws} */ draws) {
  const seen = [0, 0, 0, 0, 0];
  return each(() => {
    const site = draws.pick([0, 1, 2, 3, 4]);
    const treatment = Number(seen[site]++ % 6 <= site);
    const x = draws.normals(4).map((one, j) => (j === 0 ? one + site : one));
    const own = subject(draws, treatment, 1, x);
    return { ...own, outcome: own.outcome + 3 * site + (site - 2) * treatment, site };
  })(draws);
}

function pairTrial(/** @type {Draws} */ draws) {
  const levels = draws.normals(ROWS / 2);
  return each((_, row) => {
    const own = subject(draws, row % 2);
    return { ...own, outcome: own.outcome + 2 * levels[row >> 1], pair: row >> 1 };
  })(draws);
}

const chanceTrial = each((draws) => {
  const [hidden, ...x] = draws.normals(5);
  const chance = 0.1 + 0.8 * logistic(hidden + x[0]);
  const own = subject(draws, draws.bernoulli(chance), 1, x);
  return { ...own, outcome: own.outcome + hidden, chance };
});

/** Fifteen strata of two units. The effect differs by stratum and by unit, and weights by stratum. */
function survey(/** @type {Draws} */ draws) {
  const shocks = draws.normals(30);
  return each((_, row) => {
    const [stratum, x] = [(row % 30) >> 1, draws.normals(4)];
    const own = subject(draws, draws.bernoulli(logistic(0.6 * x[0])), 1, x);
    const gain = (stratum - 7) / 7 + 0.3 * shocks[row % 30];
    const design = {
      stratum,
      psu: row % 2,
      weight: 1 + Math.abs(stratum - 7) / 7,
      kept: draws.bernoulli(0.6),
    };
    return { ...own, outcome: own.outcome + own.treatment * gain, ...design };
  }, 1020)(draws);
}

/**
 * A hidden eagerness raises both treatment and outcome. The instrument follows the covariates, and
 * lowers the bar by `push`.
 * @param {Draws} draws
 * @param {number} push
 */
function encouraged(draws, push) {
  const [eager, noise, ...x] = draws.normals(6);
  const taken = [0, 1].map((z) => Number(eager + 0.3 * x[0] + push * (z - 0.5) > 0));
  const untreated = 0.7 * x[0] + 0.4 * x[1] + 0.8 * eager + 0.6 * noise;
  const outcomes = [untreated, 1 + 1.3 * untreated];
  return { x, taken, outcomes, instrument: draws.bernoulli(logistic(0.6 * x[0] - 0.4 * x[1])) };
}

/** @param {number} push */
function instrumented(push, quantiles = /** @type {number[]} */ ([])) {
  const truth = once(() => {
    const draws = new Draws(0);
    const compliers = Array.from({ length: 1_000_000 }, () => encouraged(draws, push)).filter(
      ({ taken }) => taken[1] > taken[0],
    );
    const arms = [0, 1].map((arm) =>
      compliers.map(({ outcomes }) => outcomes[arm]).sort((a, b) => a - b),
    );
    const means = arms.map(mean);
    const response = (/** @type {number} */ arm, /** @type {number | null | undefined} */ at) =>
      typeof at === "number" ? arms[arm][Math.floor(at * compliers.length)] : means[arm];
    /** @type {import("../draws.mjs").Drawn["truth"]} */
    const found = {
      response: ({ treatment, at }) => response(Number(treatment), at),
      effect: ({ at }) => response(1, at) - response(0, at),
    };
    return found;
  });
  const table = each((draws) => {
    const { x, taken, outcomes, instrument } = encouraged(draws, push);
    return {
      instrument,
      treatment: taken[instrument],
      outcome: outcomes[taken[instrument]],
      ...numbered(x),
    };
  });
  return recipe(table, { instrument: "instrument", quantiles }, truth);
}

const instrumentedDose = each((draws) => {
  const [eager, noise, ...x] = draws.normals(6);
  const instrument = draws.bernoulli(logistic(0.6 * x[0]));
  const treatment = 12 + 0.6 * instrument + 0.5 * x[0] + eager;
  return { instrument, treatment, outcome: treatment + x[0] + eager + noise, ...numbered(x) };
});

const one = () => sameEffect(1);
const design = { weights: "weight", strata: "stratum", cluster: "psu" };

/** @type {Record<string, Recipe>} */
export const kindRecipes = {
  "ten-nulls": recipe(tenNulls, { outcome: tenNames }, () => sameEffect(0)),
  categories: recipe(answers, {}, answerTruth),
  trial: recipe(
    each((draws) => subject(draws, draws.bernoulli(0.5))),
    { randomized: true },
    one,
  ),
  "idle-trial": recipe(
    each((draws) => subject(draws, draws.bernoulli(0.5), 0), 200),
    { randomized: true },
    one,
  ),
  "block-trial": recipe(blockTrial, { randomized: { blocks: "site" } }, one),
  "pair-trial": recipe(pairTrial, { randomized: { blocks: "pair" } }, one),
  "chance-trial": recipe(chanceTrial, { randomized: { probability: "chance" } }, one),
  strata: recipe(survey, { ...design, where: { kept: 1 } }, one),
  instrument: instrumented(1.6, [0.25, 0.5, 0.75]),
  "weak-instrument": instrumented(0.09),
  "instrumented-dose": recipe(instrumentedDose, { instrument: "instrument" }, one),
};
