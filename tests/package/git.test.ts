import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { inRoot, root } from "../../scripts/lib/paths.mjs";
import { effectInNode, emptyFolder, installedProject, manifest } from "./support/project.js";
import { run } from "./support/run.js";

const [repository, project] = [emptyFolder(), emptyFolder()];
const effect = await effectInNode(await installedProject());

/** Commits the files as they are now, so that the test covers uncommitted work too. */
async function commitWorkingTree() {
  const listing = await run(root, "git", ["ls-files", "-z", "-co", "--exclude-standard"]);
  for (const file of listing.stdout.split("\0")) {
    if (file && existsSync(inRoot(file))) cpSync(inRoot(file), join(repository.path, file));
  }
  const settings = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const git = (...args: string[]) =>
    repository.run("git", [...settings.flatMap((setting) => ["-c", setting]), ...args]);
  await git("init");
  await git("add", ".");
  await git("commit", "--message", "Snapshot");
}

test("installing from a git URL builds the package", { timeout: 1_200_000 }, async () => {
  await commitWorkingTree();
  expect(existsSync(join(repository.path, "dist"))).toBe(false);
  project.write({ "package.json": manifest });
  const url = `git+${pathToFileURL(repository.path)}`;
  await project.run("npm", ["install", "--prefer-offline", url]);

  expect(await effectInNode(project)).toEqual(effect);
  expect(project.read("node_modules/bnnw/dist/types/index.d.ts")).toContain("estimate");
  const { stdout } = await project.run("npx", ["--offline", "--no", "--", "bnnw", "--help"]);
  expect(stdout).toContain("--treatment");
});
