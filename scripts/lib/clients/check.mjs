// The clients' checks. Each is built, and then tested as it is installed outside the checkout.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inRoot, readJson } from "../paths.mjs";
import { Failure, findProgram, run, Skipped } from "../process.mjs";
import { toolsFolder } from "../setup/local.mjs";
import { announce } from "../setup/terminal.mjs";

/**
 * Gives the work a new folder, and the package's own answers in `BNNW_STUDIES`.
 * @param {(folder: string) => Promise<void>} work
 */
async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-client-"));
  try {
    process.env.BNNW_STUDIES = join(folder, "studies.json");
    await run(process.execPath, [inRoot("tests/clients/studies.mjs"), process.env.BNNW_STUDIES]);
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function pythonWithTools() {
  const folder = join(toolsFolder, "python");
  const [python, stamp] = [join(folder, "bin/python"), join(folder, "requirements.txt")];
  const wanted = inRoot("clients/python/requirements.txt");
  if (existsSync(stamp) && readFileSync(stamp).equals(readFileSync(wanted))) return python;
  if (process.env.BNNW_NO_INSTALL) throw new Failure(`Missing: the packages in ${wanted}.`);
  announce(`Installing with pip into ${folder}: the packages in ${wanted}`);
  await run("python3", ["-m", "venv", "--clear", folder], { quiet: true });
  await run(python, ["-m", "pip", "install", "--no-compile", "-r", wanted], { quiet: true });
  writeFileSync(stamp, readFileSync(wanted));
  return python;
}

export async function checkPython() {
  if (spawnSync("python3", ["-c", "import sys; sys.exit(sys.version_info < (3, 11))"]).status) {
    throw new Skipped("The Python client's checks need Python 3.11 or later.");
  }
  const python = await pythonWithTools();
  const cwd = inRoot("clients/python");
  const cache = (/** @type {string} */ name) => `--cache-dir=${inRoot("build/cache", name)}`;
  await run(python, ["-m", "ruff", "check", cache("ruff")], { cwd });
  await run(python, ["-m", "ruff", "format", "--check", cache("ruff")], { cwd });
  await run(python, ["-m", "mypy", cache("mypy")], { cwd });
  await inScratch(async (folder) => {
    await run(python, ["-m", "hatchling", "build", "-t", "wheel", "-d", folder], { cwd });
    const wheel = readdirSync(folder).filter((name) => name.endsWith(".whl"));
    const flags = ["--no-deps", "--no-index", "--target", "."];
    await run(python, ["-m", "pip", "install", ...flags, ...wheel], { cwd: folder, quiet: true });
    // "-m" puts the working folder, and so the installed wheel, on the path.
    const tests = join(cwd, "tests");
    await run(python, ["-m", "pytest", "-q", "-p", "no:cacheprovider", tests], { cwd: folder });
  });
}

export async function checkR() {
  const needed = ["generics", "jsonlite", "knitr", "processx", "testthat"];
  const program = findProgram("R");
  const probe = needed.map((name) => `find.package("${name}")`).join(";");
  if (!program || spawnSync(program, ["-s", "-e", probe]).status !== 0) {
    throw new Skipped(`The R client's tests need R on PATH, with ${needed.join(", ")}.`);
  }
  await inScratch(async (cwd) => {
    await run(program, ["CMD", "build", inRoot("clients/r")], { cwd, quiet: true });
    const source = `bnnw_${readJson(inRoot("package.json")).version}.tar.gz`;
    // The check looks for circles among the packages of a repository. An empty one needs no network.
    mkdirSync(join(cwd, "src/contrib"), { recursive: true });
    writeFileSync(join(cwd, "src/contrib/PACKAGES"), "");
    process.env.R_PROFILE_USER = join(cwd, "profile.R");
    writeFileSync(process.env.R_PROFILE_USER, `options(repos = c(CRAN = "file://${cwd}"))\n`);
    process.env._R_CHECK_PACKAGE_DEPENDS_IGNORE_MISSING_ENHANCES_ = "true";
    process.env._R_CHECK_TESTS_NLINES_ = "0";
    const log = await run(program, ["CMD", "check", "--no-manual", source], { cwd, quiet: true });
    const status = log.match(/^Status: .*/m)?.[0] ?? "";
    if (/WARNING|^$/.test(status)) throw new Failure(log);
    console.log(status === "Status: OK" ? `R CMD check: ${status}` : log);
  });
}
