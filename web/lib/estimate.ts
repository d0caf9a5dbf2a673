import { needsCovariates } from "./description/options.js";
import { ownWord } from "./description/own-words.js";
import { EXTRAS, type ExtendedOptions, type Preview } from "./extras.js";
import type { EstimateOptions, Randomized } from "./options.js";
import { withCountHint } from "./prepare/counts.js";
import { type Prepared, prepare } from "./prepare/prepare.js";
import { type CoreResult, fromCore } from "./result/from-core.js";
import type { Result } from "./result/types.js";
import type { CorePreview } from "./runtime/core.js";
import { runAnalysis } from "./runtime/run.js";
import { checkJavaScript } from "./runtime/support.js";
import { isRecord } from "./table/rules.js";
import type { Data } from "./table/types.js";

function previewOf(
  core: CorePreview,
  { levels, outcomes: [{ event }], words, sample }: Prepared,
): Preview {
  const level = (code: number) => ownWord(levels?.[code] ?? code, words?.[sample.treatmentName]);
  const effects = Array.from(core.treatments, (code, at) => ({
    treatment: level(code),
    estimate: core.effects[at],
  }));
  return {
    reference: level(core.reference),
    effects,
    isChance: core.isChance,
    event: ownWord(event, words?.[sample.outcomeName]),
  };
}

/** A trial, or a study with an instrument, needs no covariates. */
export function estimate(
  data: Data,
  options: Omit<EstimateOptions, "covariates"> &
    ({ randomized: Exclude<Randomized, false> } | { instrument: string }),
): Promise<Result>;
/**
 * Estimates what the treatment did to the outcome, assuming that the covariates hold everything
 * that drives both. Rejects with a `BnnwError` for input that it cannot answer, and with the
 * signal's reason when it is aborted.
 */
export function estimate(data: Data, options: EstimateOptions): Promise<Result>;
export async function estimate(data: Data, given: Partial<EstimateOptions>): Promise<Result> {
  checkJavaScript();
  const isBare = isRecord(given) && given.covariates === undefined && !needsCovariates(given);
  const options = (isBare ? { ...given, covariates: [] } : given) as EstimateOptions;
  const prepared = prepare(data, options);
  // The caller may change its options while the workers run.
  const { treatment, weights = null, cluster = null } = options;
  const [{ outcome }] = prepared.outcomes;
  const { workers, signal, onProgress } = options;
  const { memory, onPreview } = (options as ExtendedOptions)[EXTRAS] ?? {};
  const core = await runAnalysis(prepared.sample, prepared.options, {
    workers,
    signal,
    onProgress,
    memory,
    onPreview: onPreview && ((preview) => onPreview(previewOf(preview, prepared))),
  }).catch((error) => {
    throw withCountHint(error, prepared.warnings);
  });
  return fromCore(core as CoreResult, prepared, { treatment, outcome, weights, cluster });
}
