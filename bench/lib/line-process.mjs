import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/** A program that answers each line on its input with one line of JSON. */
export class LineProcess {
  #child;
  #lines;
  #ended;

  /**
   * @param {string} program
   * @param {readonly string[]} args
   */
  constructor(program, args) {
    this.#child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]();
    /** @type {Promise<string>} */
    this.#ended = new Promise((resolve) => {
      this.#child.on("error", (error) => resolve(error.message));
      this.#child.on("exit", (status, signal) => resolve(signal ?? `status ${status}`));
    });
    // A program that has died is reported by `read`.
    this.#child.stdin.on("error", () => {});
  }

  get pid() {
    return this.#child.pid ?? 0;
  }

  async read() {
    const { value, done } = await this.#lines.next();
    if (!done) return JSON.parse(value);
    throw new Error(`${this.#child.spawnargs.join(" ")} stopped: ${await this.#ended}`);
  }

  /** @param {object} [request] */
  ask(request = {}) {
    this.#child.stdin.write(`${JSON.stringify(request)}\n`);
    return this.read();
  }

  async close() {
    this.#child.stdin.end();
    await this.#ended;
  }
}
