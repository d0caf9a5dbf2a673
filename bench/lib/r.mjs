import { basename, join } from "node:path";
import { Failure, findProgram, run } from "../../scripts/lib/process.mjs";
import { root } from "./paths.mjs";

/** R could not be had. */
export class NoR extends Failure {}

/**
 * @param {string} rscript
 * @param {readonly string[]} packages
 */
function hasPeers(rscript, packages) {
  const loading = packages.map((name) => `library(${name})`).join("; ");
  return run(rscript, ["-e", loading], { quiet: true }).then(
    () => true,
    () => false,
  );
}

/** An Rscript with these packages: the one on the PATH, or one that is set up under build/. */
export async function prepareR(packages = ["grf", "dbarts"]) {
  const folder = join(root, "build/r", packages.join("-"));
  const own = join(folder, "bin/Rscript");
  for (const rscript of [own, "Rscript"]) if (await hasPeers(rscript, packages)) return rscript;
  const client = findProgram("micromamba", "mamba", "conda");
  if (!client) throw new NoR("there is no micromamba, mamba or conda on the PATH to install them");
  console.error(`Installing from conda-forge into ${folder}: R, ${packages.join(", ")}`);
  const place = ["--yes", "--prefix", folder, "--override-channels", "--channel", "conda-forge"];
  await run(client, ["create", ...place, ...packages.map((name) => `r-${name}`)], {
    quiet: true,
  }).catch((error) => console.error(error.message));
  if (await hasPeers(own, packages)) return own;
  throw new NoR(`${basename(client)} could not install them`);
}
