import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, inject, test } from "vitest";
import { inRoot, readJson, root } from "../../scripts/lib/paths.mjs";
import { tool } from "../../scripts/lib/process.mjs";
import { readFixture, releases, typeUser } from "../release/index.js";
import { readEveryFormat } from "./support/formats.js";
import { analysis, effectInNode, installedProject } from "./support/project.js";

const project = await installedProject();
const effect = await effectInNode(project);
const installed = (...parts: string[]) => join(project.path, "node_modules/bnnw", ...parts);

describe("the tarball", () => {
  test("holds the module, types, command and notices, and needs nothing else", () => {
    const files = readdirSync(installed(), { recursive: true, encoding: "utf8" });
    expect(files).toEqual(
      expect.arrayContaining([
        "LICENSE",
        "dist/NOTICES.md",
        "dist/bnnw-embed.js",
        "dist/bnnw.wasm",
        "dist/cli.js",
        "dist/types/index.d.ts",
      ]),
    );
    const kept = /^(dist($|\/)|LICENSE$|README\.md$|package\.json$)/;
    expect(files.filter((file) => !kept.test(file))).toEqual([]);
    expect(readJson(installed("package.json")).dependencies).toBeUndefined();
  });

  test("does not name the folder it was built in", () => {
    const files = readdirSync(installed("dist"), { recursive: true, encoding: "utf8" });
    const naming = files.filter(
      (file) => /\.\w+$/.test(file) && readFileSync(installed("dist", file)).includes(`${root}/`),
    );
    expect(naming).toEqual([]);
  });

  test("credits what the module links and the JavaScript bundles", () => {
    const notices = readFileSync(installed("dist/NOTICES.md"), "utf8");
    for (const name of [
      "Eigen",
      "tiny-dnn",
      "Emscripten",
      "## papaparse",
      "## hyparquet ",
      "## d3-scale ",
    ]) {
      expect(notices).toContain(name);
    }
  });

  test("has a module that a slow line loads in three seconds", () => {
    const size = (file: string) => gzipSync(readFileSync(installed("dist", file))).length;
    expect(size("bnnw.wasm") + size("worker.js")).toBeLessThan(600_000);
  });

  test("passes publint", async () => {
    const { stdout } = await project.run(tool("publint"), ["run", inject("tarball"), "--strict"]);
    expect(stdout).toContain("All good");
  });

  test("passes arethetypeswrong as an ES module package", async () => {
    // The other two entry points are files to copy, not modules to import.
    const flags = [
      "--profile",
      "esm-only",
      "--entrypoints",
      ".",
      "./plot",
      "./report",
      "./simulate",
      "./embed",
    ];
    const { stdout } = await project.run(tool("attw"), [inject("tarball"), ...flags]);
    expect(stdout).toContain("bnnw/simulate");
  });
});

describe("Node", () => {
  test("runs the example, which exits by itself", async () => {
    cpSync(inRoot("examples/node/main.mjs"), join(project.path, "main.mjs"));
    const { stdout, stderr } = await project.node("main.mjs");
    expect(Number(stdout.match(/Adjusted effect: (\S+)/)![1])).toBeCloseTo(1, 0);
    expect(stderr).toBe("");
  });

  test("runs the command through npx", async () => {
    const flags = "study.csv --treatment treatment --outcome outcome --covariates rest --json";
    const { stdout } = await project.run("npx", `--offline --no -- bnnw ${flags}`.split(" "));
    expect(JSON.parse(stdout).effects[0]).toEqual(effect);
  });

  test("loads the reader of each format", async () => {
    project.write({
      "formats.js": `import { readTable } from "bnnw"; ${readEveryFormat} console.log(tables.length);`,
    });
    expect(await project.node("formats.js")).toEqual({ stdout: "6\n", stderr: "" });
  });

  test("exits by itself after a refusal and after an abort", async () => {
    project.write({
      "stopped.js": `import { estimate } from "bnnw";
        import { simulate } from "bnnw/simulate";
        const { data, options } = simulate("confounded-binary", { rows: 5000 });
        await estimate(data, { ...options, folds: 1 }).catch((error) => console.log(error.code));
        const stop = new AbortController();
        const onProgress = ({ fraction }) => fraction > 0 && stop.abort("enough");
        await estimate(data, { ...options, signal: stop.signal, onProgress }).catch(console.log);`,
    });
    expect(await project.node("stopped.js")).toEqual({
      stdout: "invalid-option\nenough\n",
      stderr: "",
    });
  });

  test.each([
    ["CommonJS", "main.cjs", 'import("bnnw").then(({ estimate, readTable }) => RUN);'],
    [
      "a worker thread of the user's",
      "thread.js",
      `import { isMainThread, Worker } from "node:worker_threads";
       import { estimate, readTable } from "bnnw";
       if (isMainThread) new Worker(new URL(import.meta.url)); else RUN;`,
    ],
    [
      "a script that names the module and the worker",
      "located.js",
      `import { configure, estimate, readTable } from "bnnw";
       configure({
         wasmUrl: import.meta.resolve("bnnw/bnnw.wasm"),
         workerUrl: import.meta.resolve("bnnw/worker.js"),
       });
       RUN;`,
    ],
  ])("gives the same bits in %s", async (_, file, script) => {
    const print = ".then(({ effects }) => console.log(JSON.stringify(effects[0])))";
    project.write({ [file]: script.replace("RUN", analysis + print) });
    const { stdout, stderr } = await project.node(file);
    expect([JSON.parse(stdout), stderr]).toEqual([effect, ""]);
  });
});

test.each([
  ["nodenext", "nodenext"],
  ["esnext", "bundler"],
])(
  "a strict TypeScript consumer, and those of the releases, compile with module %s and resolution %s",
  async (module, how) => {
    cpSync(inRoot("tests/package/fixtures/consumer.ts"), join(project.path, "consumer.ts"));
    const released = {
      "program.ts": readFixture("9143889/program.ts"),
      ...Object.fromEntries(releases.map((release) => [`${release.commit}.ts`, typeUser(release)])),
    };
    project.write(released);
    const files = ["consumer.ts", ...Object.keys(released)];
    const compilerOptions = {
      target: "es2022",
      module,
      moduleResolution: how,
      types: [],
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      skipDefaultLibCheck: true,
      noEmit: true,
    };
    project.write({ "tsconfig.json": JSON.stringify({ compilerOptions, files }) });
    expect(await project.run(tool("tsc"), [])).toEqual({ stdout: "", stderr: "" });
  },
);
