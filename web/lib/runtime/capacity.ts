import { ESTIMAND_OPTIONS } from "../description/estimands.js";
import type { CoreOptions, CoreSample } from "./core.js";
import { builtin, isNode } from "./platform.js";
import { sampleBytes } from "./sample-buffers.js";

export interface Workload {
  sample: CoreSample;
  options: CoreOptions;
}

const MiB = 2 ** 20;

/** An analysis has too few tasks at once to keep more workers than this busy. */
const mostByDefault = 16;
const mostOnRequest = 64;
/** By default, a call has more than two workers only if together they take less than this. */
const memoryBudget = 2000 * MiB;

/** WebAssembly memory never shrinks, so a worker whose heap passed this is not kept. */
export const largestIdleHeap = 128 * MiB;
/** Nor is one whose heap passed this, once no call has come for a while. */
export const largestRestingHeap = 32 * MiB;

export async function countCores(): Promise<number> {
  if (isNode) return (await builtin("node:os")).availableParallelism();
  return globalThis.navigator?.hardwareConcurrency || 2;
}

/** A generous bound on one worker's peak: the sample twice, and each estimand's tables over the rows. */
function workerBytes({ sample, options }: Workload): number {
  const further = ESTIMAND_OPTIONS.flatMap((option) => options[option] ?? []);
  const outcomes = [{ levels: sample.outcomeLevels }, ...(sample.furtherOutcomes ?? [])];
  const learned = outcomes.reduce((all, { levels }) => all + (levels?.length || 1), 0);
  // An instrument's treatment is learned too, and each carries columns that describe compliers.
  const ofInstrument = sample.instrument ? 8 : 0;
  const fits = (learned * (1 + further.length) + ofInstrument) * Math.max(1, options.repeats ?? 1);
  // With a status, each point of a curve is a column, which is held three times.
  const curves = 1200 * sample.status.length;
  return 16 * MiB + curves + 2 * sampleBytes(sample) + (280 + 100 * fits) * sample.outcome.length;
}

/** Large analyses take turns, since two at once could pass the budget. */
export function isLarge(workload: Workload): boolean {
  return workerBytes(workload) > largestIdleHeap;
}

export function workerCount(workload: Workload, cores: number, requested?: number): number {
  if (requested !== undefined) return Math.min(requested, mostOnRequest);
  const affordable = Math.floor(memoryBudget / workerBytes(workload));
  return Math.min(cores, mostByDefault, Math.max(2, affordable));
}
