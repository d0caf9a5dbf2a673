import { readFileSync, writeFileSync } from "node:fs";
import { builds, compile } from "./cmake.mjs";
import { withLock } from "./lock.mjs";
import { licencesOf, packagesImportedIn } from "./notices.mjs";
import { inRoot, moduleFolder, siteConfig } from "./paths.mjs";
import { run, tool } from "./process.mjs";

/**
 * Compiles the module, unless one is given here or in `BNNW_MODULE`, and bundles the package.
 * @param {{ module?: string, out?: string, release?: boolean, quiet?: boolean }} [options]
 */
export async function buildPackage({ module, out = inRoot("dist"), release, quiet } = {}) {
  if (!module && !process.env.BNNW_MODULE) await compile(builds.wasm, { quiet });
  // Imported late, since esbuild may only just have been installed.
  const { bundle } = await import("./bundle.mjs");
  const folder = module ?? moduleFolder;
  await withLock(builds.wasm.folder, () => bundle({ module: folder, out, release }));
}

/**
 * Builds the page from the built package.
 * @param {{ quiet?: boolean }} [options]
 */
export function buildSite(options) {
  return withLock(inRoot("build/site"), async () => {
    await run(tool("vite"), ["build", "--config", siteConfig], options);
    const notices = [inRoot("LICENSE"), inRoot("dist/NOTICES.md")].map((path) =>
      readFileSync(path, "utf8"),
    );
    const text = notices.join("\n") + licencesOf(packagesImportedIn("web/app"));
    writeFileSync(inRoot("build/site/notices.txt"), text);
    // Imported late too, and run after all that belongs in the offline copy: it lists every file.
    const { writeServiceWorker } = await import("./offline.mjs");
    await writeServiceWorker(inRoot("build/site"));
    const { embedScript, singleFile } = await import("./standalone.mjs");
    writeFileSync(inRoot("build/site/bnnw.html"), await singleFile(moduleFolder, text));
    writeFileSync(inRoot("build/site/bnnw-embed.js"), await embedScript(moduleFolder));
  });
}

/** Makes the packages in clients/ ready to install, with the module that `buildPackage` used. */
export async function buildClients() {
  const { writeClients } = await import("./clients/index.mjs");
  await withLock(inRoot("build/clients"), writeClients);
}
