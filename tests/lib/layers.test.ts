import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const source = new URL("../../core/src/", import.meta.url);
const manual = readFileSync(new URL("../../docs/architecture.md", import.meta.url), "utf8");
/** From the lowest to the highest, as the manual lists them. */
const layers = [...manual.matchAll(/^\| `core\/src\/(\w+)` \|/gm)].map((match) => match[1]);

const sourcesIn = (folder: string) =>
  readdirSync(new URL(folder, source), { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith("pp"),
  );

test("the manual lists every folder of the core", () => {
  expect([...layers].sort()).toEqual(readdirSync(source).sort());
});

test("no folder of the core includes a higher one", () => {
  const upward = layers.flatMap((folder, height) =>
    sourcesIn(folder).flatMap((file) => {
      const text = readFileSync(new URL(`${folder}/${file}`, source), "utf8");
      return [...text.matchAll(/#include "(\w+)\//g)]
        .filter((match) => layers.indexOf(match[1]) > height)
        .map((match) => `${folder}/${file} includes ${match[1]}`);
    }),
  );
  expect(upward).toEqual([]);
});
