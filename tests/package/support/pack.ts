import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { root } from "../../../scripts/lib/paths.mjs";
import { run } from "./run.js";

declare module "vitest" {
  interface ProvidedContext {
    tarball: string;
  }
}

/** Packs once for all the test files. */
export async function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-pack-"));
  const { stdout } = await run(root, "npm", ["pack", "--silent", "--pack-destination", folder]);
  project.provide("tarball", join(folder, stdout.trim()));
  return () => rmSync(folder, { recursive: true });
}
