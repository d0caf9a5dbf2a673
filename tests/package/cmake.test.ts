import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { builds } from "../../scripts/lib/cmake.mjs";
import { inRoot, readJson } from "../../scripts/lib/paths.mjs";
import { emptyFolder } from "./support/project.js";

const folder = emptyFolder();
const prefix = join(folder.path, "moved");

beforeAll(async () => {
  await folder.run("cmake", ["--install", builds.native.folder, "--prefix", "installed"]);
  // A package that names its own location, or the checkout, would break here.
  renameSync(join(folder.path, "installed"), prefix);
});

test("the installed headers need only the standard library", () => {
  const headers = readdirSync(join(prefix, "include/bnnw"));
  expect(headers).toContain("bnnw.hpp");
  const includes = headers.flatMap(
    (header) => folder.read(`moved/include/bnnw/${header}`).match(/^#include .*/gm) ?? [],
  );
  expect(includes.filter((line) => !/<[a-z_]+>|"bnnw\/\w+\.hpp"/.test(line))).toEqual([]);
});

test("CMake's package and CITATION.cff have the version of package.json", () => {
  const { version } = readJson(inRoot("package.json"));
  const versionFile = join(builds.native.folder, "bnnwConfigVersion.cmake");
  expect(readFileSync(versionFile, "utf8")).toContain(`set(PACKAGE_VERSION "${version}")`);
  expect(readFileSync(inRoot("CITATION.cff"), "utf8")).toContain(`\nversion: ${version}\n`);
});

const contentOf = (example: string) =>
  ["CMakeLists.txt", "main.cpp"].map((file) => readFileSync(inRoot(example, file), "utf8")).join();

// Released programs must go on building. While today's example is one of them, one build serves both.
const released = ["tests/release/fixtures/cpp", "tests/release/fixtures/9143889/cpp"];
const today = "examples/cpp";
const examples = released.map(contentOf).includes(contentOf(today))
  ? released
  : [today, ...released];

test.each(examples)(
  "%s builds against the installed package and removes the bias",
  async (example) => {
    rmSync(join(folder.path, "build"), { recursive: true, force: true });
    cpSync(inRoot(example), join(folder.path, "example"), { recursive: true });
    const flags = [`-DCMAKE_PREFIX_PATH=${prefix}`, "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"];
    await folder.run("cmake", ["-S", "example", "-B", "build", "-G", "Ninja", ...flags]);
    await folder.run("cmake", ["--build", "build"]);
    expect(folder.read("build/build.ninja")).not.toContain(inRoot("core"));

    const { stdout } = await folder.run(join(folder.path, "build/example"), []);
    const figure = (label: string) => Number(stdout.match(`${label}: (\\S+)`)![1]);
    expect(figure("Raw difference")).toBeGreaterThan(1.5);
    expect(Math.abs(figure("Adjusted effect") - 1)).toBeLessThan(0.2);
  },
);
