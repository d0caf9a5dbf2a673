import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { embedCoreInEsbuild, readCore, workerSource } from "./embed.mjs";
import { licencesOf } from "./notices.mjs";
import { inRoot } from "./paths.mjs";

const libraryEntries = {
  index: inRoot("web/lib/index.ts"),
  plot: inRoot("web/lib/plot/index.ts"),
  report: inRoot("web/lib/report/index.ts"),
  simulate: inRoot("web/lib/simulate/index.ts"),
};

/** A running program may still import a chunk of the build that it started with. */
const staleChunkMilliseconds = 60 * 60 * 1000;

/**
 * Replaces a file in one step, so that a reader never meets half of it.
 * @param {string} path
 * @param {string | Uint8Array} content
 */
function publish(path, content) {
  const bytes = Buffer.from(content);
  if (existsSync(path) && bytes.equals(readFileSync(path))) {
    utimesSync(path, new Date(), new Date());
    return;
  }
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, bytes, { mode: path.endsWith("cli.js") ? 0o755 : 0o644 });
  renameSync(draft, path);
}

/**
 * @param {string} folder
 * @param {number} before Files last written before this time go.
 */
function removeOlder(folder, before) {
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isFile() && stats.mtimeMs < before) rmSync(join(folder, name), { force: true });
  }
}

/**
 * Bundles the package around a compiled module. Dependencies are bundled too, so that the files
 * also run in a browser as they are. A `release` has types, the JSON Schema and the elements, and
 * nothing left from earlier builds.
 * @param {{ module: string, out: string, release?: boolean }} options
 */
export async function bundle({ module, out, release = false }) {
  const entries = Object.entries({ ...libraryEntries, cli: inRoot("web/cli/main.ts") });
  const { outputFiles, metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: Object.fromEntries(entries.filter(([, path]) => existsSync(path))),
    outdir: out,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    metafile: true,
    write: false,
    plugins: [embedCoreInEsbuild(module)],
  });

  /** @type {Map<string, string | Uint8Array>} */
  const files = new Map(outputFiles.map(({ path, text }) => [relative(out, path), text]));
  const cli = String(files.get("cli.js") ?? "");
  if (!cli.startsWith("#!")) files.set("cli.js", `#!/usr/bin/env node\n${cli}`);
  files.set("bnnw.wasm", readCore(module, "wasm"));
  files.set("worker.js", await workerSource(module));
  const bundled = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  if (release) {
    const { embedModule, embedScript } = await import("./standalone.mjs");
    const [elements, script] = await Promise.all([embedModule(), embedScript(module)]);
    files.set("embed.js", elements.text).set("bnnw-embed.js", script);
    bundled.push(...elements.inputs);
    const { declarationsOf } = await import("./declarations.mjs");
    const { resultSchema } = await import("./schema.mjs");
    const { json, types } = await resultSchema();
    files.set("result.schema.json", `${JSON.stringify(json, null, 2)}\n`);
    const declarations = declarationsOf(
      [...Object.values(libraryEntries), inRoot("web/lib/embed.ts")],
      types,
    );
    for (const [name, text] of declarations) files.set(name, text);
  }
  files.set("NOTICES.md", readFileSync(inRoot("NOTICES.md"), "utf8") + licencesOf(bundled));

  // File times are coarser than the clock.
  const started = Date.now() - 50;
  // Chunks come before the entry points that import them.
  const names = [...files.keys()].sort((a, b) => +b.startsWith("chunks") - +a.startsWith("chunks"));
  for (const name of names) publish(join(out, name), files.get(name) ?? "");
  removeOlder(join(out, "chunks"), release ? started : started - staleChunkMilliseconds);
  if (release) removeOlder(join(out, "types"), started);
}
