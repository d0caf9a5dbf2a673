import { ihdpFile, loadDataset, readDataFile } from "../lib/datasets.mjs";

/**
 * One way of getting data and analysing it. A seed turns it into a sample.
 * @typedef {object} Arm
 * @property {import("bnnw/simulate").DesignName} [design]
 * @property {number} [rows]
 * @property {import("../lib/datasets.mjs").DatasetName} [dataset] Real data, in place of a design.
 * @property {Partial<import("bnnw").EstimateOptions>} [options]
 * @property {"weights" | "cluster" | "population"} [ignore] Left out of the analysis, not the truth.
 */

/** @typedef {import("bnnw").Result} Result */
/** @typedef {Result["responses"][number] & { truth: number }} Row The truth is 0 for real data. */
/**
 * @typedef {object} Sample
 * @property {number} seed
 * @property {{ code: string, message: string }} [refusal]
 * @property {boolean} [discrete]
 * @property {Row[]} responses
 * @property {Row[]} effects
 * @property {Result["coefficients"]} coefficients
 * @property {Result["diagnostics"]["bic"]} bic
 * @property {string[]} warnings Each code once.
 * @property {number} draws Over all calibrations, as `relaxedDraws` is.
 * @property {number} relaxedDraws
 * @property {number} seconds
 */

/**
 * @param {import("../lib/package.mjs").Package} bnnw
 * @param {Arm} arm
 * @param {number} seed
 * @returns {Promise<{ data: import("bnnw").Data, options: import("bnnw").EstimateOptions, truth?: import("bnnw/simulate").Truth }>}
 */
async function draw(bnnw, { design, rows, dataset }, seed) {
  if (dataset) return loadDataset(bnnw, dataset);
  if (!design) throw new Error("An arm needs a design or a data set.");
  const covariates = design === "ihdp-dose" ? await readDataFile(bnnw, ihdpFile) : undefined;
  return bnnw.simulate(design, { rows, seed, covariates });
}

/**
 * @param {import("../lib/package.mjs").Package} bnnw
 * @param {Arm} arm
 * @param {number} seed
 * @returns {Promise<Sample>}
 */
export async function runSample(bnnw, arm, seed) {
  const { data, options: roles, truth } = await draw(bnnw, arm, seed);
  const options = { ...roles, ...arm.options, seed, workers: 0 };
  const among = { population: options.population, treated: options.treated };
  if (arm.ignore) delete options[arm.ignore];
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  let result;
  try {
    result = await bnnw.estimate(data, options);
  } catch (error) {
    if (!(error instanceof bnnw.BnnwError)) throw error;
    const nothing = { responses: [], effects: [], coefficients: [], bic: [], warnings: [] };
    const refusal = { code: error.code, message: error.message };
    return { seed, refusal, ...nothing, draws: 0, relaxedDraws: 0, seconds: elapsed() };
  }
  const { calibration, bic } = result.diagnostics;
  return {
    seed,
    seconds: elapsed(),
    discrete: result.settings.treatmentType === "discrete",
    responses: result.responses.map((row) => ({ ...row, truth: truth?.response(row, among) ?? 0 })),
    effects: result.effects
      .filter((row) => row.treatment !== row.reference)
      .map((row) => ({ ...row, truth: truth?.effect(row, among) ?? 0 })),
    coefficients: result.coefficients,
    bic,
    warnings: [...new Set(result.warnings.map(({ code }) => code))],
    draws: calibration.reduce((sum, row) => sum + row.draws, 0),
    relaxedDraws: calibration.reduce((sum, row) => sum + row.relaxedDraws, 0),
  };
}
