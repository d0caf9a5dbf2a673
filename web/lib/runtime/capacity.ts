import type { CoreSample } from "./core.js";
import { builtin, isNode } from "./platform.js";
import { sampleBytes } from "./sample-buffers.js";

const MiB = 2 ** 20;

/** An analysis has too few tasks at once to keep more workers than this busy. */
const mostByDefault = 16;
const mostOnRequest = 64;
/** What one call's workers may take together, unless the caller asks for more of them. */
const memoryBudget = 2400 * MiB;

/** WebAssembly memory never shrinks, so a worker whose heap passed this is not kept. */
export const largestIdleHeap = 128 * MiB;

export async function countCores(): Promise<number> {
  if (isNode) return (await builtin("node:os")).availableParallelism();
  return globalThis.navigator?.hardwareConcurrency || 2;
}

/** Roughly one worker's peak: the sample, working copies of it, and vectors over the rows. */
function workerBytes(sample: CoreSample): number {
  return 16 * MiB + 3 * sampleBytes(sample) + 400 * sample.outcome.length;
}

/** Large analyses take turns, since two at once could pass the budget. */
export function isLarge(sample: CoreSample): boolean {
  return workerBytes(sample) > largestIdleHeap;
}

export function workerCount(sample: CoreSample, cores: number, requested?: number): number {
  if (requested !== undefined) return Math.min(requested, mostOnRequest);
  const affordable = Math.floor(memoryBudget / workerBytes(sample));
  return Math.max(1, Math.min(cores, mostByDefault, affordable));
}
