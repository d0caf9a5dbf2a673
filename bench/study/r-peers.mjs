import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withColumnsFile } from "../lib/columns.mjs";
import { LineProcess } from "../lib/line-process.mjs";
import { root } from "../lib/paths.mjs";
import { prepareR } from "../lib/r.mjs";

/** @typedef {{ estimate: number, lower: number, upper: number, seconds: number, versions: string }} Answer */

const script = join(root, "bench/lib/peer.R");
const answerFolder = join(root, "build/study/peers");

/**
 * The treatment, the outcome and the covariates, with an indicator for each level of a text. A status
 * and its horizon go before the covariates.
 * @param {import("bnnw/simulate").Simulation} simulation
 */
function peerColumns({ data, options }) {
  const { treatment, outcome, status, horizons = [], covariates } = options;
  return [treatment, outcome, ...(status ? [status] : []), ...covariates].flatMap((name) => {
    if (name === status) return [data[name], data[name].map(() => horizons[0])];
    const values = /** @type {Float64Array | string[]} */ (data[name]);
    if (values instanceof Float64Array) return [values];
    return [...new Set(values)].map((level) =>
      Float64Array.from(values, (value) => Number(value === level)),
    );
  });
}

/**
 * grf and BART, one question at a time. An answer is kept under the hash of its data and of the
 * R script, so it outlives builds of the package, and R starts only for a new question.
 */
export class RPeers {
  /** @type {LineProcess | undefined} */ #process;

  /**
   * @param {"grf" | "bart" | "survival"} peer
   * @param {import("bnnw/simulate").Simulation} simulation
   * @param {number} seed
   * @returns {Promise<Answer>}
   */
  async answer(peer, simulation, seed) {
    const columns = peerColumns(simulation);
    const hash = createHash("sha256").update(readFileSync(script));
    for (const column of columns) hash.update(column);
    const file = join(answerFolder, `${peer}-${seed}-${hash.digest("hex").slice(0, 16)}.json`);
    if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));

    this.#process ??= new LineProcess(await prepareR(), [script]);
    const r = this.#process;
    const answer = await withColumnsFile(columns, (data) => r.ask([peer, seed, data]));
    mkdirSync(answerFolder, { recursive: true });
    writeFileSync(`${file}.partial`, JSON.stringify(answer));
    renameSync(`${file}.partial`, file);
    return answer;
  }

  async close() {
    await this.#process?.close();
  }
}
