import type { EstimateOptions } from "../options.js";
import { countCores, workerCount } from "./capacity.js";
import { currentConfiguration } from "./configure.js";
import type { CoreOptions, CoreSample } from "./core.js";
import { Engine } from "./engine.js";

export type Control = Pick<EstimateOptions, "workers" | "signal" | "onProgress">;

let engine: Engine | undefined;

/**
 * Runs the core's tasks and gives its summary. The sample is left as it is. A refusal rejects with
 * a `BnnwError`, an abort with the signal's reason, and an `onProgress` that throws with its error.
 */
export async function runAnalysis(
  sample: CoreSample,
  options: CoreOptions,
  { workers, signal, onProgress }: Control = {},
): Promise<unknown> {
  const configuration = currentConfiguration();
  const cores = await countCores();
  signal?.throwIfAborted();
  onProgress?.({ stage: "preparing", fraction: 0 });
  if (engine?.configuration !== configuration) {
    engine?.close();
    engine = new Engine(configuration, cores);
  }
  const count = workerCount({ sample, options }, cores, workers);
  return engine.run({ sample, options, workers: count, signal, onProgress });
}
