// Runs every check and test, or the steps that are named: `npm test -- types lib`.
import { buildClients, buildPackage, buildSite } from "./lib/build.mjs";
import { checkPython, checkR } from "./lib/clients/check.mjs";
import { builds, cacheWasmObjects, compile, compileAndTest } from "./lib/cmake.mjs";
import { cppFiles } from "./lib/cpp-files.mjs";
import { Failure, main, run, Skipped, tool } from "./lib/process.mjs";
import { styleTool } from "./lib/setup/requirements.mjs";
import { requirements, setUp } from "./lib/setup.mjs";
import { tidy } from "./lib/tidy.mjs";

/**
 * @typedef {object} Step
 * @property {(options: import("./lib/process.mjs").RunOptions) => Promise<unknown>} run
 * @property {import("./lib/setup/requirements.mjs").Requirement[][]} [tools]
 * @property {string[]} [after] Earlier steps whose products this one uses.
 * @property {boolean} [background] Runs beside the others, on the time that they leave.
 */

const { wasm, native, headlessChromium, firefox, git, ccache, ninja } = requirements;

/** @param {string} project */
const vitest = (project) => () => run(tool("vitest"), ["run", "--project", project]);

/** @type {Record<string, Step>} */
const steps = {
  biome: { run: () => run(tool("biome"), ["check", "--error-on-warnings"]) },
  "clang-format": {
    tools: [requirements.format],
    run: async () => run(styleTool("clang-format"), ["--dry-run", "--Werror", ...cppFiles()]),
  },
  types: { run: () => run(tool("tsc"), []) },
  "build-package": { tools: [wasm], run: () => buildPackage({ release: true }) },
  "build-page": { after: ["build-package"], run: () => buildSite({ quiet: true }) },
  "build-clients": { after: ["build-package"], run: buildClients },
  "build-native": { tools: [native], run: () => compile(builds.native) },
  core: { after: ["build-native"], run: () => compileAndTest(builds.native) },
  lib: { after: ["build-package", "build-native"], run: vitest("lib") },
  browser: {
    tools: [headlessChromium, firefox],
    after: ["build-package", "build-page"],
    run: vitest("browser"),
  },
  package: {
    tools: [headlessChromium, git, ccache, ninja],
    after: ["build-package", "build-native"],
    run: vitest("package"),
  },
  python: {
    tools: [requirements.python],
    after: ["build-package", "build-clients"],
    run: checkPython,
  },
  r: { after: ["build-package", "build-clients"], run: checkR },
  sanitised: {
    tools: [native],
    background: true,
    run: (options) => compileAndTest(builds.sanitised, options),
  },
  "clang-tidy": { tools: [native, wasm, requirements.tidy], background: true, run: tidy },
};

/** @type {Map<string, { outcome: "passed" | "FAILED" | "skipped" | "not run", seconds: number }>} */
const results = new Map();

/** @param {number} start */
const secondsSince = (start) => Math.round((performance.now() - start) / 1000);

/**
 * @param {string[]} names
 * @param {import("./lib/process.mjs").RunOptions} options
 */
async function runInTurn(names, options) {
  for (const name of names) {
    const step = steps[name];
    if (step.after?.some((earlier) => results.get(earlier)?.outcome !== "passed")) {
      results.set(name, { outcome: "not run", seconds: 0 });
      continue;
    }
    console.log(`\n== ${name}${options.background ? " (in the background)" : ""}`);
    const start = performance.now();
    const outcome = await step.run(options).then(
      () => /** @type {const} */ ("passed"),
      (error) => {
        console.error(error instanceof Failure ? error.message : error);
        return error instanceof Skipped ? "skipped" : "FAILED";
      },
    );
    results.set(name, { outcome, seconds: secondsSince(start) });
    console.log(`== ${name} ${outcome} in ${secondsSince(start)} s`);
  }
}

/** @param {string[]} asked */
function select(asked) {
  const all = Object.keys(steps);
  const unknown = asked.find((name) => !all.includes(name));
  if (unknown) throw new Failure(`There is no step "${unknown}". The steps are ${all.join(", ")}.`);
  const wanted = asked.flatMap((name) => [name, ...(steps[name].after ?? [])]);
  return asked.length > 0 ? all.filter((name) => wanted.includes(name)) : all;
}

await main(async () => {
  const start = performance.now();
  const names = select(process.argv.slice(2));
  await setUp(...names.flatMap((name) => steps[name].tools ?? []));
  if (names.includes("package")) cacheWasmObjects();
  const foreground = names.filter((name) => !steps[name].background);
  const background = names.filter((name) => steps[name].background);
  const hidden = foreground.length > 0;
  await Promise.all([
    runInTurn(foreground, {}),
    runInTurn(background, { quiet: hidden, background: hidden }),
  ]);

  console.log();
  for (const [name, { outcome, seconds }] of results) {
    console.log(`${name.padEnd(15)}${outcome.padEnd(8)}${String(seconds).padStart(5)} s`);
  }
  console.log(`${"in all".padEnd(23)}${String(secondsSince(start)).padStart(5)} s`);
  const failed = names.filter((name) => results.get(name)?.outcome === "FAILED");
  if (failed.length > 0)
    throw new Failure(`To repeat what failed: npm test -- ${failed.join(" ")}`);
});
