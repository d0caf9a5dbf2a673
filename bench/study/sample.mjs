import { draw } from "./recipes.mjs";

/** @typedef {Partial<import("bnnw").EstimateOptions> & { curve?: "spline" | "polynomial" }} Options */
/**
 * One way of getting data and analysing it. A seed turns it into a sample.
 * @typedef {object} Arm
 * @property {import("bnnw/simulate").DesignName} [design]
 * @property {number} [rows]
 * @property {Record<string, number>} [parameters]
 * @property {"spline"} [oracle] For the curve designs: what to measure the errors against.
 * @property {string} [recipe] One of recipes.mjs, in place of a design.
 * @property {import("../lib/datasets.mjs").DatasetName | "acic"} [dataset] Real data, in place of a
 *   design. For "acic" the seed is also the setting.
 * @property {Options} [options]
 * @property {"weights" | "cluster" | "population" | "where" | "frequency"} [ignore] Left out of the
 *   analysis, not the truth.
 * @property {import("bnnw").Confounding} [confounding] A strength to find the bounds at.
 */

/** @typedef {import("bnnw").Result} Result */
/** @typedef {Result["responses"][number] & { truth: number, oracle?: number }} Row The truth is 0 for real data. */
/**
 * @typedef {object} Sample
 * @property {number} seed
 * @property {{ code: string, message: string }} [refusal]
 * @property {boolean} [discrete]
 * @property {Row[]} responses
 * @property {Row[]} effects
 * @property {Result["coefficients"]} coefficients
 * @property {(import("./metrics.mjs").Key & { hypothesis: string, pValue: number | null })[]} [curveTests]
 * @property {Result["averageSlopes"]} [averageSlopes]
 * @property {Result["ratios"]} [ratios]
 * @property {Result["subgroups"]} [subgroups]
 * @property {Result["heterogeneity"]} [heterogeneity]
 * @property {Result["plainEffects"]} [plainEffects]
 * @property {Result["diagnostics"]["compliance"]} [compliance]
 * @property {Result["sensitivity"]} [sensitivity]
 * @property {import("bnnw").EffectBounds[]} [shareBounds] At the arm's `confounding`.
 * @property {Result["diagnostics"]["bic"]} bic
 * @property {string[]} warnings Each code once.
 * @property {number} draws Over all calibrations, as `relaxedDraws` is.
 * @property {number} relaxedDraws
 * @property {number} seconds
 */

/**
 * A build that does not know `curve` fits polynomials only, so it can stand in a comparison of them.
 * @param {import("../lib/package.mjs").Package} bnnw
 * @param {import("bnnw").Data} data
 * @param {import("bnnw").EstimateOptions & Options} options
 * @returns {Promise<Result & Pick<Sample, "curveTests">>}
 */
function estimate(bnnw, data, options) {
  return bnnw.estimate(data, options).catch((error) => {
    const { curve, ...others } = options;
    if (error.code !== "unknown-option" || curve !== "polynomial") throw error;
    return bnnw.estimate(data, others);
  });
}

/**
 * @param {import("../lib/package.mjs").Package} bnnw
 * @param {Arm} arm
 * @param {number} seed
 * @returns {Promise<Sample>}
 */
export async function runSample(bnnw, arm, seed) {
  const { data, options: roles, truth, oracle } = await draw(bnnw, arm, seed);
  const options = { ...roles, ...arm.options, seed, workers: 0 };
  const among = { population: options.population, treated: options.treated };
  if (arm.ignore) delete options[arm.ignore];
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  let result;
  try {
    result = await estimate(bnnw, data, options);
  } catch (error) {
    if (!(error instanceof bnnw.BnnwError) || error.code === "unknown-option") throw error;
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
      .map((row) => ({ ...row, truth: truth?.effect(row, among) ?? 0, oracle: oracle?.(row) })),
    coefficients: result.coefficients,
    curveTests: result.curveTests,
    averageSlopes: result.averageSlopes,
    ratios: result.ratios,
    subgroups: result.subgroups,
    heterogeneity: result.heterogeneity,
    plainEffects: result.plainEffects,
    compliance: result.diagnostics.compliance,
    sensitivity: result.sensitivity,
    shareBounds: arm.confounding && bnnw.sensitivity(result, arm.confounding),
    bic,
    warnings: [...new Set(result.warnings.map(({ code }) => code))],
    draws: calibration.reduce((sum, row) => sum + row.draws, 0),
    relaxedDraws: calibration.reduce((sum, row) => sum + row.relaxedDraws, 0),
  };
}
