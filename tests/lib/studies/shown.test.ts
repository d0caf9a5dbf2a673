// Each kind of study, from the page's form and the command's flags to its report and plots.
import { estimate, estimatesCsv } from "bnnw";
import * as plots from "bnnw/plot";
import { report } from "bnnw/report";
import * as v from "valibot";
import { expect, test } from "vitest";
import { commandFor } from "../../../web/app/analyse/export/code.js";
import { formOf, optionsOf } from "../../../web/app/analyse/question/form.js";
import { summariseColumn } from "../../../web/app/analyse/worker/summary.js";
import { estimateOptions, parseArguments } from "../../../web/cli/arguments.js";
import { present } from "../../../web/lib/present/index.js";
import { printed } from "../../../web/lib/present/print.js";
import { Result } from "../../../web/lib/result/schema/index.js";
import { document } from "../plot/reading.js";
import { drawn } from "./tables.js";

const rows = drawn(400, 7, (random, row) => {
  const [z, x] = [random.bernoulli(0.5), random.normal()];
  const t = random.bernoulli(0.1 + 0.7 * z);
  const y = t + x + random.normal();
  const rating = y < 0 ? "poor" : y < 1 ? "fair" : "good";
  return {
    z,
    x,
    t,
    y,
    rating,
    dose: t + random.uniform(),
    coin: row % 2,
    site: row % 5,
    psu: row % 4,
    "a,b": x * x,
  };
});
const columns = Object.keys(rows[0]).map((name) =>
  summariseColumn(
    name === "rating"
      ? { name, type: "text", values: rows.map((row) => row[name]), missing: 0 }
      : { name, type: "number", values: Float64Array.from(rows, (row) => row[name]), missing: 0 },
  ),
);

const STUDIES = [
  [
    { outcome: ["y", "a,b", "rating"], subgroups: ["coin"] },
    ["on y, a,b and rating", "Adjusted p", "rating = good"],
  ],
  [{ treatment: "dose", outcome: ["y", "a,b"], degree: 1 }, ["Allowing for 2 outcomes"]],
  [{ outcome: "rating", event: ["fair", "good"] }, ["the chance that rating is fair or good"]],
  [
    { randomized: { blocks: "site" } },
    ["within the blocks of site", "The covariates narrow the interval by"],
  ],
  [{ randomized: true, covariates: [] }, ["dealt by lot", "The checks passed"]],
  [{ strata: "site", cluster: "psu" }, ["5 strata in site, and 15 degrees of freedom"]],
  [
    { instrument: "z", quantiles: [0.5], subgroups: ["coin"] },
    ["Among compliers", "first stage", "intention to treat", "Compliers beside all rows"],
  ],
  [
    {
      instrument: "z",
      treatment: "dose",
      randomized: true,
      outcome: ["y", "rating"],
      subgroups: ["coin"],
    },
    ["one more unit of dose"],
  ],
  [{ instrument: "coin" }, ["any value", "the instrument is weak"]],
];

test.each(STUDIES)("%j is asked, saved, written up and drawn", async (more, phrases) => {
  const options = {
    treatment: "t",
    outcome: "y",
    covariates: ["x"],
    folds: 2,
    bootstrap: 199,
    ...more,
  };
  expect(optionsOf(formOf(options), columns)).toEqual(options);
  const source = { kind: "file", name: "f.csv", readOptions: {} };
  const words = commandFor({ source, options })
    .replace(" ''", "=")
    .replace(/['\\]/g, "")
    .trim()
    .split(/ +\n? */);
  expect(estimateOptions(parseArguments(words.slice(1)).given, Object.keys(rows[0]))).toEqual(
    options,
  );

  const result = await estimate(rows, { ...options, workers: 0 });
  expect(v.parse(Result, JSON.parse(JSON.stringify(result))).effects).toEqual(result.effects);
  expect(estimatesCsv(result)).toContain("adjustedPValue");
  const text = report(result, { format: "markdown" }).replaceAll("\\", "");
  for (const phrase of phrases) expect(text).toContain(phrase);
  expect(text).not.toMatch(/undefined|NaN|null/);
  if (more.randomized) expect(text).not.toMatch(/confound/i);
  for (const block of printed(present(result).sections)) {
    if (block.kind === "figure")
      expect(block.draw(plots, { document, percent: true }).outerHTML).not.toMatch(/NaN|undefined/);
  }
});

test("the flag for a trial stands alone, before a file or another flag", () => {
  for (const words of [
    ["--randomized", "f.csv"],
    ["f.csv", "--randomized"],
    ["--randomized", "true", "f.csv"],
  ]) {
    const { file, given } = parseArguments(["--treatment=t", ...words, "--outcome=y"]);
    expect([file, estimateOptions(given, [])]).toEqual([
      "f.csv",
      { treatment: "t", outcome: "y", randomized: true },
    ]);
  }
});

test("a field of another kind of study asks for nothing", () => {
  const form = formOf({
    treatment: "t",
    outcome: "y",
    covariates: ["x", "z"],
    instrument: "z",
    randomized: true,
  });
  expect(optionsOf({ ...form, study: "observational" }, columns)).toEqual({
    treatment: "t",
    outcome: "y",
    covariates: ["x", "z"],
  });
  expect(() => optionsOf({ ...form, study: "survey" }, columns)).toThrow(
    "Choose the column that holds the strata.",
  );
});
