import { spawn } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { inRoot, root } from "./paths.mjs";

/**
 * @typedef {object} RunOptions
 * @property {boolean} [quiet] Returns the output, and shows it only on failure.
 * @property {boolean} [background] Takes only the time that other programs leave.
 * @property {string} [cwd] By default the project's root.
 */

/** @type {Set<import("node:child_process").ChildProcess>} */
const children = new Set();

/** A failure whose message says all there is to say. */
export class Failure extends Error {}

/** A check that this machine's tools cannot make. */
export class Skipped extends Failure {}

/**
 * The full path of the first of these programs on `PATH`.
 * @param {...string} names
 * @returns {string | undefined}
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/**
 * A command that one of the development dependencies provides.
 * @param {string} name
 */
export const tool = (name) => inRoot("node_modules/.bin", name);

/**
 * Runs a program.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 * @returns {Promise<string>}
 */
export function run(program, args, { quiet = false, background = false, cwd = root } = {}) {
  const [first, ...rest] = [...(background ? ["nice", "-n", "19"] : []), program, ...args];
  return new Promise((resolve, reject) => {
    const child = spawn(first, rest, {
      cwd,
      stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
    });
    children.add(child);
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding("utf8").on("data", (text) => {
        output += text;
      });
    }
    const command = [basename(program), ...args].join(" ").slice(0, 200);
    child.on("error", (error) => reject(new Failure(`Could not run ${command}: ${error.message}`)));
    child.on("close", (status, signal) => {
      children.delete(child);
      if (status === 0) resolve(output);
      else reject(new Failure(`${output}${command} failed (${signal ?? `status ${status}`}).`));
    });
  });
}

/**
 * Runs a script's body, and reports a failure without a stack. Stopping the script also stops the
 * programs that it runs.
 * @param {() => Promise<void>} body
 */
export async function main(body) {
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    process.once(signal, () => {
      for (const child of children) child.kill(signal);
      process.kill(process.pid, signal);
    });
  }
  try {
    await body();
  } catch (error) {
    const badFlag = String(Object(error).code).startsWith("ERR_PARSE_ARGS");
    if (!(error instanceof Failure || badFlag)) throw error;
    console.error(`\n${Object(error).message}`);
    process.exitCode = 1;
  }
}
