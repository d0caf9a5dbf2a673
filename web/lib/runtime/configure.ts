import { BnnwError } from "../error.js";

/** Where to find the two files that the package otherwise carries inside its own code. */
export interface Configuration {
  /** A copy of `bnnw/bnnw.wasm`. */
  wasmUrl?: string | URL;
  /** A copy of `bnnw/worker.js`, for a page whose policy forbids `blob:` workers. */
  workerUrl?: string | URL;
}

let current: Configuration = {};

/** Applies to later calls, and replaces any earlier configuration. */
export function configure(configuration: Configuration = {}): void {
  if (typeof configuration !== "object" || configuration === null || configuration instanceof URL) {
    throw new BnnwError("invalid-option", "configure takes an object: { wasmUrl, workerUrl }.");
  }
  for (const [name, value] of Object.entries(configuration)) {
    if (name !== "wasmUrl" && name !== "workerUrl") {
      throw new BnnwError(
        "unknown-option",
        `configure has no option "${name}". It takes wasmUrl and workerUrl.`,
      );
    }
    if (!(value === undefined || value instanceof URL || (typeof value === "string" && value))) {
      throw new BnnwError("invalid-option", `${name} must be a URL, or a string that holds one.`);
    }
  }
  current = { ...configuration };
}

/** A new object after each `configure`. */
export function currentConfiguration(): Configuration {
  return current;
}
