import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { inRoot } from "../../scripts/lib/paths.mjs";

const web = inRoot("web");
const files = readdirSync(web, { recursive: true }).filter((file) => /\.tsx?$/.test(file));

/** Imports of types and lazy ones count too: a reader has to follow them all the same. */
function importsOf(file: string): string[] {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(web, file), "utf8"));
  return importedFiles.flatMap(({ fileName }) => {
    const entry = /^bnnw(\/\w+)?$/.exec(fileName);
    const path = entry
      ? join(web, `lib${entry[1] ?? ""}/index.js`)
      : join(web, dirname(file), fileName);
    const sources = [".ts", ".tsx"].map((ending) => path.replace(/\.js$/, ending));
    return sources
      .filter((one) => /\.tsx?$/.test(one) && existsSync(one))
      .map((one) => relative(web, one));
  });
}

const graph = new Map(files.map((file) => [file, importsOf(file)]));

function circlesIn(imports: Map<string, string[]>): string[] {
  const [circles, done] = [[], new Set()];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) for (const next of imports.get(file)) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

test("no import in web/ leads back to its own file", () => {
  expect(circlesIn(graph)).toEqual([]);
  expect(circlesIn(new Map([...graph, ["lib/error.ts", ["cli/main.ts"]]]))).not.toEqual([]);
});
