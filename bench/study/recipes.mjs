import { ihdpFile, loadAcic, loadDataset, readDataFile } from "../lib/datasets.mjs";
import { hiddenRecipes } from "./designs/hidden.mjs";
import { kindRecipes } from "./designs/kinds.mjs";
import { randomRecipes } from "./designs/random.mjs";
import { targetRecipes } from "./designs/targets.mjs";
import { Draws, meanEffects, numbered, roles } from "./draws.mjs";
import { splineOracle } from "./spline-oracle.mjs";
import { unseenRecipes } from "./studies/unseen.mjs";

/** @typedef {import("./draws.mjs").Recipe} Recipe */

/**
 * A coin assigns whole clusters, which differ in size, in two recorded traits and in a shock.
 * @param {number} clusters
 * @param {number} meanSize
 * @returns {Recipe}
 */
const clusterTrial = (clusters, meanSize) => (_, seed) => {
  const draws = new Draws(seed);
  const data = Array.from({ length: clusters }, (_, cluster) => {
    const treatment = draws.bernoulli(0.5);
    const [shock, ...traits] = draws.normals(3);
    return Array.from({ length: Math.round(meanSize * (0.5 + draws.uniform())) }, () => {
      const own = draws.normals(3);
      const outcome = treatment + 0.5 * traits[0] + own[0] + 0.4 * shock + draws.normal();
      return { treatment, outcome, cluster, ...numbered([...traits, ...own]) };
    });
  }).flat();
  const covariates = ["x1", "x2", "x3", "x4", "x5"];
  const options = { treatment: "treatment", outcome: "outcome", cluster: "cluster", covariates };
  return { data, options, truth: meanEffects(() => 1) };
};

/** @type {Record<string, Recipe>} */
const recipes = {
  "cluster-trial-30": clusterTrial(30, 33),
  "cluster-trial-100": clusterTrial(100, 10),
  // The weights are independent of all else, so the population is still the design's.
  "lognormal-weights"(bnnw, seed) {
    const { data, options, truth } = bnnw.simulate("confounded-binary", { rows: 1000, seed });
    const weight = new Draws(seed).normals(1000).map((z) => Math.exp(1.5 * z));
    return { data: { ...data, weight }, options: { ...options, weights: "weight" }, truth };
  },
  // As `many-sites`, with a dose whose slope is 1.
  "many-sites-dose"(_, seed) {
    const draws = new Draws(seed);
    const sites = [...draws.normals(200).entries()];
    const data = Array.from({ length: 2000 }, () => {
      const [site, level] = draws.pick(sites);
      const x = draws.normals(4);
      const treatment = 0.7 * level + 0.5 * x[0] + draws.normal();
      const outcome = treatment + 0.7 * level + x[0] + draws.normal();
      return { treatment, outcome, site: `site ${site}`, ...numbered(x) };
    });
    return { data, options: { ...roles, covariates: "rest" }, truth: meanEffects(Number) };
  },
  ...unseenRecipes,
  ...randomRecipes,
  ...targetRecipes,
  ...hiddenRecipes,
  ...kindRecipes,
};

/**
 * @param {import("../lib/package.mjs").Package} bnnw
 * @param {import("./sample.mjs").Arm} arm
 * @param {number} seed
 * @returns {Promise<import("./draws.mjs").Drawn>}
 */
export async function draw(bnnw, { design, rows, parameters, recipe, dataset, oracle }, seed) {
  if (dataset === "acic") {
    const { effect, ...drawn } = await loadAcic(bnnw, seed);
    return { ...drawn, truth: meanEffects(() => effect) };
  }
  if (dataset) return loadDataset(bnnw, dataset);
  if (recipe) return recipes[recipe](bnnw, seed);
  if (!design) throw new Error("An arm needs a design, a recipe or a data set.");
  const covariates = design === "ihdp-dose" ? await readDataFile(bnnw, ihdpFile) : undefined;
  const drawn = bnnw.simulate(design, { rows, seed, parameters, covariates });
  if (oracle !== "spline") return drawn;
  const { treatment, outcome, x1, x2 } = drawn.data;
  const unconfounded = outcome.map((y, row) => y - x1[row] - 0.5 * x2[row]);
  return { ...drawn, oracle: splineOracle([...treatment], [...unconfounded]) };
}
