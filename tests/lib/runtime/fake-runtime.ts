import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll } from "vitest";
import { embedCoreInEsbuild, workerSource } from "../../../scripts/lib/embed.mjs";
import { inRoot } from "../../../scripts/lib/paths.mjs";

// (module (memory (export "m") 1))
const memoryOnly = [0, 97, 115, 109, 1, 0, 0, 0, 5, 3, 1, 0, 1, 7, 5, 1, 1, 109, 2, 0];

/** The real runtime, with real workers, bundled around the fake core. */
export async function buildFakeRuntime() {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-runtime-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  copyFileSync(new URL("fake-core.js", import.meta.url), join(folder, "bnnw-core.js"));
  writeFileSync(join(folder, "bnnw-core.wasm"), Uint8Array.from(memoryOnly));
  writeFileSync(join(folder, "worker.mjs"), await workerSource(folder));
  const outfile = join(folder, "runtime.mjs");
  await build({
    stdin: {
      contents: 'export * from "./run.js"; export * from "./configure.js";',
      resolveDir: inRoot("web/lib/runtime"),
    },
    bundle: true,
    format: "esm",
    outfile,
    plugins: [embedCoreInEsbuild(folder)],
  });
  return { folder, url: pathToFileURL(outfile).href };
}

export function fakeSample(covariates = Float64Array.of(1, 2)) {
  return {
    treatment: Float64Array.of(0, 1),
    outcome: Float64Array.of(3, 4),
    covariates,
    weights: new Float64Array(),
    frequency: new Float64Array(),
    clusters: new Int32Array(),
    status: new Int32Array(),
    treatmentName: "t",
    outcomeName: "y",
    covariateNames: ["x"],
    levelNames: [],
  };
}

/** These tasks, a summary that needs them all, and counters that the test and the workers share. */
export function plan(tasks: object[], cells = new Int32Array(new SharedArrayBuffer(32))) {
  return { tasks: [...tasks, { needs: tasks.map((_, task) => task) }], cells };
}

export const repeat = (count: number, task = {}) => Array.from({ length: count }, () => task);

/** Tasks that can end only if they all run at once. */
export const together = (count: number) => repeat(count, { meet: { cell: 0, count } });
