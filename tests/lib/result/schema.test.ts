import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import { estimate, readTable } from "bnnw";
import { simulate } from "bnnw/simulate";
import * as v from "valibot";
import { expect, test } from "vitest";
import { inRoot } from "../../../scripts/lib/paths.mjs";
import { resultSchema } from "../../../scripts/lib/schema.mjs";
import { Result } from "../../../web/lib/result/schema/index.js";
import { savedResults } from "../../release/index.js";
import { study } from "../prepare/study.js";

const data = study(300);
const columns = {
  ...data,
  t: data.t.map((treated) => (treated ? "yes" : "no")),
  died: data.y.map((y, row) => (row % 10 ? Number(y > 0.5) : null)),
  n: data.t.map((_, row) => 1 + (row % 2)),
  copy: data.age,
  gain: data.y.map((y, row) => y + (data.t[row] && data.age[row] > 40 ? 9 : 0)),
  ending: data.t.map((_, row) => row % 3),
  grade: data.t.map((_, row) => "abc"[row % 3]),
  // The coin moves the outcome, and all but one row's treatment not at all.
  coin: data.t.map((_, row) => row % 2),
  idle: data.t.map((_, row) => Number(row % 4 < 2 && row > 0)),
  pushed: data.y.map((y, row) => y + 9 * (row % 2)),
};
const lines = [
  Object.keys(columns),
  ...data.y.map((_, row) => Object.values(columns).map((c) => c[row])),
];
const table = await readTable(new Blob([lines.join("\n")]));
table.columns[0].label = "Treated";

/** Between them, these fill every table. */
const questions = [
  {
    outcome: "died",
    covariates: ["age", "score", "copy"],
    subgroups: ["site", { column: "age", cuts: [40] }],
    benchmarks: ["score"],
    oddsBounds: [1.5],
    where: { age: { min: 23 } },
    missingCodes: { age: [-1] },
    categorical: [],
    duplicates: "keep",
    repeats: 2,
  },
  { treatment: "dose", quantiles: [0.001], doses: [4, 5, 50], frequency: "n" },
  { treatment: "dose", degree: "bic", cluster: "school" },
  { outcome: "age", status: "ending", covariates: ["score"] },
  { outcome: ["site", "grade"], event: ["b", "c"], randomized: true, strata: "n" },
  { outcome: "gain", covariates: ["age", "site"], targeting: { cost: 1, budget: 0.8 } },
  { outcome: "pushed", instrument: "coin", treatment: "idle" },
];
const usual = {
  treatment: "t",
  outcome: "y",
  covariates: ["age", "score"],
  bootstrap: 39,
  workers: 0,
};
const results = await Promise.all(questions.map((more) => estimate(table, { ...usual, ...more })));
const panel = simulate("staggered", { rows: 300 });
results.push(await estimate(panel.data, { ...usual, ...panel.options }));
const { json } = await resultSchema();

/** The names of all the fields that a part of the JSON Schema declares. */
const declared = (part): string[] =>
  typeof part === "object" && part !== null
    ? [...Object.keys(part.properties ?? {}), ...Object.values(part).flatMap(declared)]
    : [];

test("the core gives no field that the schema lacks", () => {
  // Parsing drops whatever is not declared.
  for (const result of results) expect(v.parse(Result, result)).toEqual(result);
});

test("the schema declares no field that is never given", () => {
  const given = JSON.stringify(results);
  const absent = new Set(declared(json).filter((name) => !given.includes(`"${name}":`)));
  // Only a warning of a mistake has the first two, and the test's condition has no upper end.
  expect([...absent].filter((name) => !["leaveOut", "columns", "max"].includes(name))).toEqual([]);
});

test("the JSON Schema takes today's results and released ones, and no damaged one", () => {
  const accepts = new Ajv({ strict: true }).compile(json);
  for (const result of [...results, ...savedResults.map((saved) => saved.result)]) {
    expect(accepts(JSON.parse(JSON.stringify(result))), JSON.stringify(accepts.errors)).toBe(true);
    expect(accepts({ ...result, effects: [{ ...result.effects[0], lower: "1" }] })).toBe(false);
  }
});

test("the manual's table has each field of a result, and no other", () => {
  const [, section] = readFileSync(inRoot("docs/package.md"), "utf8").split("## The result\n");
  const [rows] = section.match(/(?:^\|.*\n)+/m)!;
  const named = rows.match(/^\| `[^|]+/gm)!.flatMap((cell) => cell.match(/\w+/g));
  expect(named.sort()).toEqual(Object.keys(json.properties).sort());
});
