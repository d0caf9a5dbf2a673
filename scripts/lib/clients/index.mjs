// Completes the packages in clients/ with what git ignores: the runtime, and `estimate` itself.
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { embedCoreInEsbuild } from "../embed.mjs";
import { licencesOf } from "../notices.mjs";
import { inRoot, moduleFolder } from "../paths.mjs";
import { describeInterface } from "./interface.mjs";
import { pythonSource } from "./python.mjs";
import { rHelp, rSource } from "./r.mjs";

/** @param {string} folder */
async function writeRuntime(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const { metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: { bridge: "clients/bridge/main.ts", cli: "web/cli/main.ts" },
    outdir: folder,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    metafile: true,
    plugins: [embedCoreInEsbuild(moduleFolder)],
  });
  copyFileSync(join(moduleFolder, "bnnw-core.wasm"), join(folder, "bnnw.wasm"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  const bundled = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const notices = ["LICENSE", "NOTICES.md"].map((name) => readFileSync(inRoot(name), "utf8"));
  writeFileSync(join(folder, "NOTICES.md"), notices.join("\n") + licencesOf(bundled));
}

export async function writeClients() {
  const [python, r] = [inRoot("clients/python/src/bnnw"), inRoot("clients/r")];
  await writeRuntime(join(python, "_runtime"));
  rmSync(join(r, "inst/runtime"), { recursive: true, force: true });
  cpSync(join(python, "_runtime"), join(r, "inst/runtime"), { recursive: true });

  const described = await describeInterface();
  writeFileSync(join(python, "_generated.py"), pythonSource(described.python));
  writeFileSync(join(r, "R/estimate.R"), rSource(described.r));
  writeFileSync(join(r, "man/estimate.Rd"), rHelp(described.r));
}
