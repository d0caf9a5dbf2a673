import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { builds, configure, jobs } from "../../scripts/lib/cmake.mjs";
import { withLock } from "../../scripts/lib/lock.mjs";
import { Failure, run } from "../../scripts/lib/process.mjs";
import { requirements, setUp } from "../../scripts/lib/setup.mjs";
import { root } from "./paths.mjs";

export const peerScript = join(root, "bench/lib/peer.py");

/** @param {string} path An interpreter, or the folder of a virtual environment. */
function interpreterAt(path) {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, "bin/python") : path;
}

/**
 * @param {string} python
 * @returns {string | undefined} Undefined without DoubleML and LightGBM.
 */
function peerVersions(python) {
  const { status, stdout } = spawnSync(python, [peerScript, "versions"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * A Python with DoubleML and LightGBM: the one given, or one that is set up under build/.
 * @param {string | undefined} given
 */
export async function preparePython(given = process.env.BNNW_PYTHON) {
  const folder = join(root, "build/venv");
  let python = interpreterAt(given ?? folder);
  let versions = peerVersions(python);
  if (!versions && !given) {
    await setUp(requirements.python);
    console.error(`Installing from PyPI into ${folder}: DoubleML and LightGBM`);
    await run("python3", ["-m", "venv", folder], { quiet: true });
    python = interpreterAt(folder);
    const pinned = join(root, "bench/lib/requirements.txt");
    await run(python, ["-m", "pip", "install", "--requirement", pinned], { quiet: true });
    versions = peerVersions(python);
  }
  if (versions) return { python, versions };
  throw new Failure(
    `${python} cannot import doubleml and lightgbm. Install them there, or name another with --python.`,
  );
}

/**
 * Builds one of the native programs that the default build leaves out.
 * @param {"bnnw_bench" | "bnnw_boosting_check"} target
 * @param {string} [folder] A CMake build folder.
 */
export async function buildProgram(target, folder = builds.native.folder) {
  await setUp(requirements.native);
  console.error(`Building ${target}`);
  await withLock(folder, async () => {
    if (!existsSync(join(folder, "CMakeCache.txt"))) await configure({ ...builds.native, folder });
    const flags = ["--target", target, "--parallel", String(jobs)];
    await run("cmake", ["--build", folder, ...flags], { quiet: true });
  });
  return join(folder, target);
}
