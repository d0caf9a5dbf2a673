import type { EstimateOptions, Method, Result } from "bnnw";
import { METHODS } from "../../lib/description/choices.js";
import { ESTIMAND_OPTIONS, type EstimandOption } from "../../lib/description/estimands.js";
import type { Analysis, AnalysisOptions, Comparison } from "./model.js";
import { type TableWorker, WorkerFailure } from "./worker/client.js";

/**
 * The options with which another method answers the same question, from the fullest to the mean
 * alone: a method that lacks one estimand can still be compared on the others.
 */
function attemptsFor(options: AnalysisOptions, result: Result, method: Method): AnalysisOptions[] {
  // Only the overall effects are compared, and not every method can give the rest.
  const { repeats, subgroups = [], benchmarks, oddsBounds, targeting, ...rest } = options;
  const grouping = subgroups.map((one) => (typeof one === "string" ? one : one.column));
  const { degree, curve } = result.settings;
  const fullest: AnalysisOptions = {
    ...rest,
    covariates: [...new Set([...rest.covariates, ...grouping])],
    method,
    ...(METHODS[method].usesFolds && repeats !== undefined && { repeats }),
    // Left to BIC, each method could choose a different polynomial.
    ...(degree !== null && { degree, curve: curve ?? "polynomial" }),
  };
  const asked = ESTIMAND_OPTIONS.filter((option) => options[option]?.length);
  const subsets = asked.reduce<EstimandOption[][]>(
    (found, option) => found.flatMap((subset) => [subset, [...subset, option]]),
    [[]],
  );
  return subsets
    .sort((a, b) => a.length - b.length)
    .map((leftOut) => ({
      ...fullest,
      ...Object.fromEntries(leftOut.map((option) => [option, undefined])),
    }));
}

/** Another method's answer to an analysis's question, or the package's reason for refusing. */
export async function compareWith(
  method: Method,
  { options, result }: Pick<Analysis, "options" | "result">,
  worker: TableWorker,
  controls: Pick<EstimateOptions, "signal" | "onProgress">,
): Promise<Comparison> {
  let refusal = "";
  for (const attempt of attemptsFor(options, result, method)) {
    try {
      return { method, result: await worker.call("compare", attempt, controls) };
    } catch (error) {
      if (!(error instanceof WorkerFailure) || error.code === null) throw error;
      refusal = error.message;
      if (error.code !== "unsupported-method") break;
    }
  }
  return { method, refusal };
}
