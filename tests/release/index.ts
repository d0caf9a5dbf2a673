// What each release exported, accepted and saved. The fixtures came from its own build, and are
// never made again: they stand for programs and files that exist.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const fixture = (path: string) =>
  fileURLToPath(new URL(`fixtures/${path}`, import.meta.url));
export const readFixture = (path: string) => readFileSync(fixture(path), "utf8");
const read = (name: string) => JSON.parse(readFixture(`${name}.json`));

function release(commit: string, folder: string, results: string[]) {
  return {
    commit,
    // Its entry points with their values and types, its flags, and its warning codes.
    ...read(`${folder}interface`),
    // Each has options, their result, and what was worked out from it. Its rows are those of a
    // design if it names one, and otherwise those of `study`.
    results: results.map((name) => ({ name, ...read(`${folder}result-${name}`) })),
  };
}

export const releases = [
  release("ebd5314", "", ["discrete", "dose"]),
  release("9143889", "9143889/", ["levels", "dose", "mixed", "subgroups", "counts", "points"]),
];

/** The results of ebd5314, which lack all that came later. */
export const savedResults = releases[0].results;

/** A simulated table. */
export const study = readFixture("9143889/study.csv");

/** Command lines on it, each with its exit status and the settings and rows that it printed. */
export const commands = read("9143889/commands");

/** As the page saved them: one of `study`, and one of an example. */
export const savedAnalyses = ["file", "example"].map((name) => ({
  name,
  text: readFixture(`9143889/${name}.bnnw.json`),
}));

/** A module that compiles only while every type of a release has each of its fields and words. */
export function typeUser({ entries, results }): string {
  const lines = Object.entries(entries).flatMap(([path, { values, types }]) => [
    `export { ${values.join(", ")} } from "${path}";`,
    `import type { ${Object.keys(types).join(", ")} } from "${path}";`,
    ...Object.entries(types).map(([name, { fields = [], words = [] }]) => {
      const uses = `[(keyof ${name})[], ${name}[]]`;
      return `export const use${name}: ${uses} = ${JSON.stringify([fields, words])};`;
    }),
  ]);
  for (const { name, options, result } of results) {
    lines.push(
      `export const ${name}: [EstimateOptions, Result] = ${JSON.stringify([options, result])};`,
    );
  }
  return lines.join("\n");
}
