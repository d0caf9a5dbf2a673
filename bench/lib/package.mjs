import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Failure } from "../../scripts/lib/process.mjs";
import { root } from "./paths.mjs";

/**
 * Copies a built package to a folder named for its content, so that a rebuild cannot change it
 * in the middle of a run and results can be cached beside it.
 * @param {string} [built]
 */
export function snapshotPackage(built = join(root, "dist")) {
  if (!existsSync(join(built, "index.js"))) {
    throw new Failure(`${built} holds no built package. Run "npm run build" first.`);
  }
  const hash = createHash("sha256");
  for (const file of readdirSync(built, { recursive: true, encoding: "utf8" }).sort()) {
    if (/\.(js|mjs|wasm)$/.test(file)) hash.update(file).update(readFileSync(join(built, file)));
  }
  const folder = join(root, "build/packages", hash.digest("hex").slice(0, 12));
  if (!existsSync(folder)) {
    const partial = `${folder}.${process.pid}`;
    cpSync(built, partial, { recursive: true });
    renameSync(partial, folder);
  }
  return folder;
}

/**
 * @param {string} folder
 * @returns {Promise<typeof import("bnnw") & typeof import("bnnw/simulate")>}
 */
export async function importPackage(folder) {
  const load = (/** @type {string} */ file) => import(pathToFileURL(join(folder, file)).href);
  return { ...(await load("index.js")), ...(await load("simulate.js")) };
}

/** @typedef {Awaited<ReturnType<typeof importPackage>>} Package */
