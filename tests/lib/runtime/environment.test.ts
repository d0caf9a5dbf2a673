import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { inRoot, readJson } from "../../../scripts/lib/paths.mjs";
import { workerCount } from "../../../web/lib/runtime/capacity.js";
import { version } from "../../../web/lib/version.js";
import { buildFakeRuntime, fakeSample, plan, together } from "./fake-runtime.js";

const { url, folder } = await buildFakeRuntime();
const { runAnalysis, configure } = await import(url);

/** Runs two calls in a new Node process, which must exit by itself. */
function inNewProcess(flags = [], before = "") {
  const script = `${before}
    const { runAnalysis } = await import(${JSON.stringify(url)});
    const sample = (${fakeSample})();
    for (const workers of [2, 3]) {
      await runAnalysis(sample, { tasks: [{}, { needs: [0] }] }, { workers }).then(
        ([record]) => console.log(record.value), (error) => console.log(error.code, error.message));
    }`;
  return promisify(execFile)(process.execPath, [...flags, "--input-type=module", "-e", script]);
}

describe("a Node process", () => {
  test("waits for its results and then exits", async () => {
    expect(await inNewProcess()).toEqual({ stdout: "3\n3\n", stderr: "" });
  });

  const early = `await (await import(${JSON.stringify(url)})).startEarly(2);`;

  test("that starts workers early uses them, and exits even if no call comes", async () => {
    const count =
      'let count = 0; process.on("worker", () => count++).on("exit", () => console.log(count));';
    expect(await inNewProcess([], count + early)).toEqual({ stdout: "3\n3\n3\n", stderr: "" });
    const idle = promisify(execFile)(process.execPath, [
      "--input-type=module",
      "-e",
      count + early,
    ]);
    expect(await idle).toEqual({ stdout: "2\n", stderr: "" });
  });

  test("that fails to start workers early hears of it from its call", async () => {
    const before = `WebAssembly.compile = async () => { throw new Error("broken"); }; ${early}`;
    const { stdout, stderr } = await inNewProcess([], before);
    expect(stdout.match(/^unsupported-runtime .*broken/gm)).toHaveLength(2);
    expect(stderr).toBe("");
  });

  test("works without process.getBuiltinModule, which came in Node 20.16", async () => {
    const { stdout, stderr } = await inNewProcess([], "delete process.getBuiltinModule;");
    expect([stdout, stderr]).toEqual(["3\n3\n", ""]);
  });

  test("that cannot start workers warns once and does the work itself", async () => {
    const { stdout, stderr } = await inNewProcess(
      [],
      'process.getBuiltinModule("node:worker_threads").Worker = class { constructor() { throw new Error("denied"); } };',
    );
    expect(stdout).toBe("3\n3\n");
    expect(stderr.match(/denied.*calling thread/g)).toHaveLength(1);
  });

  const noMemory = 'throw new RangeError("Out of memory: Cannot allocate Wasm memory");';
  const noWorkers = `process.getBuiltinModule("node:worker_threads").Worker = class { constructor() { ${noMemory} } };`;

  test.each(["compile", "instantiate"])("with no memory to %s says so", async (step) => {
    const before = `${noWorkers} WebAssembly.${step} = async () => { ${noMemory} };`;
    const { stdout, stderr } = await inNewProcess([], before);
    expect(stdout.match(/^out-of-memory There is too little memory to start/gm)).toHaveLength(2);
    expect(stdout + stderr).not.toMatch(/connection|blob:/);
  });

  test("with memory for itself but not for workers does the work, and says why", async () => {
    const { stdout, stderr } = await inNewProcess([], noWorkers);
    expect(stdout).toBe("3\n3\n");
    expect(stderr).toMatch(/Out of memory.*calling thread.*Free some memory/);
  });

  test.each([
    ["WebAssembly", "delete globalThis.WebAssembly;"],
    ["WebAssembly SIMD", "WebAssembly.validate = () => false;"],
  ])("without %s says so", async (feature, before) => {
    const { stdout } = await inNewProcess([], before);
    expect(stdout).toContain(`unsupported-runtime bnnw needs ${feature}, which is missing`);
  });
});

describe("configure", () => {
  const run = () => runAnalysis(fakeSample(), plan(together(2)), { workers: 2 });

  test("takes paths and URLs", async () => {
    const wasmUrl = join(folder, "bnnw-core.wasm");
    configure({ wasmUrl, workerUrl: pathToFileURL(join(folder, "worker.mjs")) });
    expect(await run()).toHaveLength(2);
  });

  test.each([
    ["wasmUrl", "unsupported-runtime"],
    ["workerUrl", "worker-failed"],
  ])("a wrong %s is named, and can be put right", async (name, code) => {
    configure({ [name]: join(folder, "absent.js") });
    await expect(run()).rejects.toMatchObject({ code, message: expect.stringContaining(name) });
    configure();
    expect(await run()).toHaveLength(2);
  });

  test.each([
    ["stays silent", "", "did not answer"],
    ["echoes", "port.postMessage(message)", "not bnnw's"],
    ["answers with nothing", "port.postMessage(null)", "not bnnw's"],
  ])("a workerUrl whose script %s is refused", async (name, answer, words) => {
    const workerUrl = join(folder, `${name}.cjs`);
    const port = 'const port = require("node:worker_threads").parentPort;';
    writeFileSync(workerUrl, `${port} port.on("message", (message) => { ${answer} });`);
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    configure({ workerUrl });
    const refusal = run().catch((error) => error);
    if (!answer) {
      await expect.poll(() => vi.getTimerCount(), { timeout: 60_000 }).toBe(2);
      vi.advanceTimersByTime(10_000);
    }
    expect(await refusal).toMatchObject({
      code: "worker-failed",
      message: expect.stringMatching(`${words}.*workerUrl`),
    });
    expect(vi.getTimerCount()).toBe(0);
  });

  test("refuses what it does not know", () => {
    expect(() => configure({ wasmURL: "a" })).toThrow('no option "wasmURL"');
    expect(() => configure({ wasmUrl: 3 })).toThrow("wasmUrl must be a URL");
    expect(() => configure("a.wasm")).toThrow("takes an object");
  });
});

test("by default, memory as well as cores limits the workers", () => {
  const sized = (rows, options = {}) => ({
    sample: {
      ...fakeSample(),
      outcome: new Float64Array(rows),
      covariates: new Float64Array(20 * rows),
    },
    options,
  });
  expect(workerCount(sized(100_000), 8)).toBe(8);
  expect(workerCount(sized(100_000, { quantiles: [0.1, 0.5, 0.9], repeats: 10 }), 8)).toBe(4);
  expect(workerCount(sized(1_000_000), 32)).toBe(2);
  expect(workerCount(sized(1_000_000), 1)).toBe(1);
  expect(workerCount(sized(1_000_000), 32, 6)).toBe(6);
});

test("the version is that of package.json", () => {
  expect(version).toBe(readJson(inRoot("package.json")).version);
});
