// npm runs this before it packs the package or installs it from a git URL or a folder. It also
// runs it after a plain `npm install` in a clone, where nobody has asked for a build.
import { existsSync, realpathSync } from "node:fs";
import { sep } from "node:path";
import { buildPackage } from "./lib/build.mjs";
import { inRoot, root } from "./lib/paths.mjs";
import { main } from "./lib/process.mjs";
import { requirements, setUp } from "./lib/setup.mjs";

const {
  npm_command: command,
  npm_config_global: isGlobal,
  npm_config_local_prefix: project,
} = process.env;
const packing = command === "pack" || command === "publish" || command === "link";
const inClone = `${realpathSync(project ?? root)}${sep}`.startsWith(`${root}${sep}`);
// `npx bnnw` in a clone.
const commandMissing = command === "exec" && !existsSync(inRoot("dist/cli.js"));

if (packing || commandMissing || isGlobal === "true" || !inClone) {
  await main(async () => {
    await setUp(requirements.wasm);
    // `npm pack` prints the tarball's name, which scripts read.
    console.error("Building bnnw. The first time takes a few minutes.");
    await buildPackage({ release: true, quiet: true });
  });
}
