import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as bnnw from "bnnw";
import * as plots from "bnnw/plot";
import * as reports from "bnnw/report";
import * as simulation from "bnnw/simulate";
import { expect, test } from "vitest";
import { inRoot, readJson } from "../../../scripts/lib/paths.mjs";
import { estimateOptions, parseArguments, readOptions } from "../../../web/cli/arguments.js";
import { checkOptions } from "../../../web/lib/prepare/check-options.js";
import { releases } from "../../release/index.js";

const including = (items: unknown[]) => expect.arrayContaining(items);

test.each(releases)("every path, function, class and design of $commit is there", (released) => {
  expect(Object.keys(readJson(inRoot("package.json")).exports)).toEqual(including(released.paths));
  const modules = { bnnw, "bnnw/plot": plots, "bnnw/report": reports, "bnnw/simulate": simulation };
  for (const [path, { values }] of Object.entries(released.entries)) {
    expect(Object.keys(modules[path])).toEqual(including(values));
  }
  const { DesignName } = released.entries["bnnw/simulate"].types;
  expect(simulation.designs.map(({ name }) => name)).toEqual(including(DesignName.words));
  for (const [design, names] of Object.entries(released.parameters ?? {})) {
    const { parameters } = simulation.designs.find(({ name }) => name === design);
    expect(Object.keys(parameters)).toEqual(including(names));
  }
});

/** What follows each released flag that gives an option, and that option's value. */
const ESTIMATING = {
  treatment: ["t", "t"],
  outcome: ["y", "y"],
  covariates: ["a,b", ["a", "b"]],
  treatmentType: ["mixed", "mixed"],
  reference: ["low", "low"],
  quantiles: ["0.25,0.5", [0.25, 0.5]],
  expectiles: ["0.8", [0.8]],
  thresholds: ["-1,2", [-1, 2]],
  degree: ["bic", "bic"],
  link: ["probit", "probit"],
  doses: ["1,2", [1, 2]],
  method: ["p-bnnw", "p-bnnw"],
  population: ["treated", "treated"],
  treated: ["high", "high"],
  weights: ["w", "w"],
  cluster: ["c", "c"],
  folds: ["3", 3],
  repeats: ["2", 2],
  bootstrap: ["0", 0],
  confidence: ["0.9", 0.9],
  seed: ["7", 7],
  tuning: ["paper", "paper"],
  workers: ["0", 0],
  categorical: ["a", ["a"]],
  missingCodes: ['{"a":[-99]}', { a: [-99] }],
  where: ['{"a":{"min":1},"b":["x",null]}', { a: { min: 1 }, b: ["x", null] }],
  event: ["ill", "ill"],
  missingOutcomes: ["drop", "drop"],
  curve: ["polynomial", "polynomial"],
  subgroups: ["b,a:40:60", ["b", { column: "a", cuts: [40, 60] }]],
  benchmarks: ['["a",["a","b"]]', ["a", ["a", "b"]]],
  oddsBounds: ["1.5,2", [1.5, 2]],
  frequency: ["n", "n"],
};
const READING = {
  format: ["delimited", "delimited"],
  sheet: ["Data", "Data"],
  header: ["1", [1]],
  delimiter: ["tab", "\t"],
  decimal: [",", ","],
  encoding: ["windows-1250", "windows-1250"],
  missing: ["-99,refused", ["-99", "refused"]],
  types: ["zip=text", { zip: "text" }],
  dateOrder: ["dmy", "dmy"],
  caseSensitive: [null, true],
};
const valuesOf = (flags: object) =>
  Object.fromEntries(Object.entries(flags).map(([name, [, value]]) => [name, value]));

test.each(releases)("every flag of $commit gives the option that it gave", (released) => {
  const words = Object.entries({ ...ESTIMATING, ...READING }).flatMap(([name, [text]]) => [
    `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    ...(text === null ? [] : [text]),
  ]);
  words.push("--report", "paper.md", "--json", "--quiet", "--help", "--version", "-q", "-h", "-v");
  expect(words).toEqual(including(released.flags));
  const { given } = parseArguments(["study.csv", ...words]);
  expect(estimateOptions(given, [])).toEqual(valuesOf(ESTIMATING));
  expect(readOptions(given)).toEqual(valuesOf(READING));
});

test.each(releases)("every option of $commit is accepted, with each of its words", (released) => {
  const { types } = released.entries.bnnw;
  const controls = { signal: new AbortController().signal, onProgress() {} };
  const options = { ...valuesOf(ESTIMATING), ...controls };
  expect(Object.keys(options)).toEqual(including(types.EstimateOptions.fields));
  const named = {
    treatmentType: "TreatmentType",
    link: "Link",
    method: "Method",
    population: "Population",
    curve: "Curve",
    missingOutcomes: "MissingOutcomes",
  };
  const variants = [
    { covariates: "rest", degree: 2, reference: 0, treated: true },
    ...released.results.map(({ result }) => ({ tuning: result.settings.tuning })),
    ...Object.entries(named).flatMap(([name, type]) =>
      (types[type]?.words ?? []).map((word) => ({ [name]: word })),
    ),
  ];
  for (const variant of variants) {
    expect(() => checkOptions({ ...options, ...variant })).not.toThrow();
  }
});

test.each(releases)("every reading option of $commit is accepted", async (released) => {
  const { types } = released.entries.bnnw;
  expect(Object.keys(READING)).toEqual(including(types.ReadOptions.fields));
  const text = "zip\tx\n01234\t1,5\n-99\trefused\n";
  const { columns } = await bnnw.readTable(new Blob([text]), {
    ...valuesOf(READING),
    sheet: undefined,
  });
  expect(columns.map(({ values }) => values[0])).toEqual(["01234", 1.5]);
  const workbook = readFileSync(inRoot("tests/lib/table/fixtures/openpyxl.xlsx"));
  expect((await bnnw.readTable(workbook, { sheet: 1 })).source.format).toBe("xlsx");
});

test.each(releases)("every error and warning code of $commit is raised somewhere", (released) => {
  const { types } = released.entries.bnnw;
  const source = ["core/src", "web/lib"]
    .flatMap((folder) =>
      readdirSync(inRoot(folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.(ts|[ch]pp)$/.test(file) && file !== "web/lib/error.ts")
    .map((file) => readFileSync(inRoot(file), "utf8"))
    .join("");
  const codes = [...types.ErrorCode.words, ...released.warnings];
  // The releases declared "no-overlap" and never raised it.
  const absent = codes.filter((code) => code !== "no-overlap" && !source.includes(`"${code}"`));
  expect(absent).toEqual([]);
});
