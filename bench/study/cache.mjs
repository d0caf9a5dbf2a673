import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {import("./sample.mjs").Arm} Arm */
/** @typedef {import("./sample.mjs").Sample} Sample */

/** What a sample holds depends on these files as well as on the package. */
const harness = [
  "./sample.mjs",
  "./recipes.mjs",
  "./draws.mjs",
  "./designs/hidden.mjs",
  "./designs/kinds.mjs",
  "./designs/targets.mjs",
  "./spline-oracle.mjs",
  "./studies/unseen.mjs",
  "../lib/datasets.mjs",
]
  .map((file) => readFileSync(new URL(file, import.meta.url), "utf8"))
  .join();

/** @param {string} line A run that was stopped may have left half of one. */
function parseLine(line) {
  try {
    return [/** @type {Sample} */ (JSON.parse(line))];
  } catch {
    return [];
  }
}

/** Computes each sample once: within a run, and across runs through a file for each arm. */
export class SampleCache {
  /** @type {Map<string, Map<number, Promise<Sample>>>} */ #files = new Map();
  #folder;
  #compute;

  /**
   * @param {string} folder One for each build of the package.
   * @param {(arm: Arm, seed: number) => Promise<Sample>} compute
   */
  constructor(folder, compute) {
    mkdirSync(folder, { recursive: true });
    this.#folder = folder;
    this.#compute = compute;
  }

  /**
   * @param {Arm} arm
   * @param {readonly number[]} seeds
   */
  samples(arm, seeds) {
    const key = createHash("sha256").update(harness).update(JSON.stringify(arm)).digest("hex");
    const file = join(
      this.#folder,
      `${arm.design ?? arm.recipe ?? arm.dataset}-${key.slice(0, 12)}.jsonl`,
    );
    const known = this.#open(file);
    const fresh = async (/** @type {number} */ seed) => {
      const sample = await this.#compute(arm, seed);
      appendFileSync(file, `\n${JSON.stringify(sample)}`);
      return sample;
    };
    return Promise.all(
      seeds.map((seed) => {
        const sample = known.get(seed) ?? fresh(seed);
        known.set(seed, sample);
        return sample;
      }),
    );
  }

  /** @param {string} file */
  #open(file) {
    let known = this.#files.get(file);
    if (!known) {
      const stored = existsSync(file)
        ? readFileSync(file, "utf8").split("\n").flatMap(parseLine)
        : [];
      known = new Map(stored.map((sample) => [sample.seed, Promise.resolve(sample)]));
      this.#files.set(file, known);
    }
    return known;
  }
}
