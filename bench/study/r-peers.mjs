import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withColumnsFile } from "../lib/columns.mjs";
import { LineProcess } from "../lib/line-process.mjs";
import { root } from "../lib/paths.mjs";
import { prepareR } from "../lib/r.mjs";
import { peerScript, preparePython } from "../lib/tools.mjs";

/** @typedef {{ estimate: number, lower: number, upper: number, seconds: number, versions: string }} Answer */

/** @typedef {Pick<import("./draws.mjs").Drawn, "data" | "options">} Drawn */

const script = join(root, "bench/lib/peer.R");
const answerFolder = join(root, "build/study/peers");

/**
 * The treatment, the outcome and the covariates, with an indicator for each level of a text. A status
 * and its horizon go before the covariates.
 * @param {Drawn} simulation
 */
function peerColumns({ data, options }) {
  const { treatment, outcome, status, horizons = [], covariates = [] } = options;
  /** @type {(name: string) => unknown[]} */
  const column = (name) =>
    Array.isArray(data) ? data.map((row) => row[name]) : Reflect.get(data, name);
  return [treatment, outcome, status ?? [], covariates].flat().flatMap((name) => {
    const values = column(name);
    if (name === status)
      return [Float64Array.from(values, Number), Float64Array.from(values, () => horizons[0])];
    if (typeof values[0] !== "string") return [Float64Array.from(values, Number)];
    return [...new Set(values)].map((level) =>
      Float64Array.from(values, (value) => Number(value === level)),
    );
  });
}

/**
 * grf, BART and DoubleML, one question at a time. An answer is kept under the hash of its data and of the
 * R script, so it outlives builds of the package, and R starts only for a new question.
 */
export class RPeers {
  /** @type {LineProcess | undefined} */ #process;
  /** @type {LineProcess | undefined} */ #python;

  /**
   * @param {"grf" | "bart" | "survival" | "doubleml"} peer
   * @param {Drawn} simulation
   * @param {number} seed
   * @returns {Promise<Answer>}
   */
  async answer(peer, simulation, seed) {
    const columns = peerColumns(simulation);
    const hash = createHash("sha256").update(readFileSync(script));
    for (const column of columns) hash.update(column);
    const file = join(answerFolder, `${peer}-${seed}-${hash.digest("hex").slice(0, 16)}.json`);
    if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));

    const r = await this.#processOf(peer);
    const answer = await withColumnsFile(columns, (data) => r.ask([peer, seed, data]));
    mkdirSync(answerFolder, { recursive: true });
    writeFileSync(`${file}.partial`, JSON.stringify(answer));
    renameSync(`${file}.partial`, file);
    return answer;
  }

  /** @param {string} peer */
  async #processOf(peer) {
    if (peer === "doubleml") {
      this.#python ??= new LineProcess((await preparePython()).python, [peerScript, "averages"]);
      return this.#python;
    }
    this.#process ??= new LineProcess(await prepareR(), [script]);
    return this.#process;
  }

  async close() {
    await this.#python?.close();
    await this.#process?.close();
  }
}
