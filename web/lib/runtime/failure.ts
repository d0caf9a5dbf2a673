import { BnnwError } from "../error.js";

export function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** For a trap or a worker's death in the middle of a step. */
export function crashError(cause: unknown): BnnwError {
  if (cause instanceof BnnwError) return cause;
  const reason = reasonOf(cause);
  if (/out of memory|\bOOM\b|allocation failed|enlarge memory|memory limit/i.test(reason)) {
    return new BnnwError(
      "out-of-memory",
      `The analysis ran out of memory (${reason}). Use fewer workers, rows or covariates.`,
      { cause },
    );
  }
  return new BnnwError(
    "worker-failed",
    `The analysis stopped unexpectedly (${reason}). Try again, with fewer workers if memory is short.`,
    { cause },
  );
}

/** No worker would start, so nothing has run yet. */
export class WorkersUnavailable extends BnnwError {
  constructor(cause: unknown) {
    super("worker-failed", `No worker could be started (${reasonOf(cause)}).`, { cause });
  }
}
