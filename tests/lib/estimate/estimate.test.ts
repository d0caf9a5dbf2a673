import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { contrast, estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { beforeAll, describe, expect, test } from "vitest";

const nativeProgram = fileURLToPath(
  new URL("../../../build/native/tests/core/bnnw_native_effects", import.meta.url),
);

test("the same seed gives the same result on 0, 1, 2 and 5 workers", async () => {
  const { data, options } = simulate("confounded-mixed", { rows: 400 });
  const run = (more) => estimate(data, { ...options, quantiles: [0.5], repeats: 2, ...more });
  const alone = await run({ workers: 0 });
  for (const workers of [1, 2, 5]) expect(await run({ workers })).toEqual(alone);
  expect((await run({ seed: 2 })).effects).not.toEqual(alone.effects);
});

test.each(["confounded-binary", "confounded-levels", "curved-dose", "confounded-mixed"])(
  "native and WebAssembly estimates agree to a quarter of a standard error on %s",
  async (design) => {
    const { data, options } = simulate(design, { rows: 600 });
    const result = await estimate(data, { ...options, quantiles: [0.5] });
    const names = [options.treatment, options.outcome, ...result.settings.covariates];
    const input = [600, names.length - 2, ...names.map((name) => data[name].join(" "))].join("\n");
    const lines = execFileSync(nativeProgram, { input, encoding: "utf8" }).trim().split("\n");
    expect(lines).toHaveLength(result.effects.length);
    for (const [i, line] of lines.entries()) {
      const [value, stdError] = line.split(" ").map(Number);
      expect(Math.abs(value - result.effects[i].estimate)).toBeLessThan(stdError / 4);
      expect(Math.abs(stdError - result.effects[i].stdError)).toBeLessThan(stdError / 4);
    }
  },
);

describe("over eight samples of each design", () => {
  const DESIGNS = ["confounded-binary", "confounded-levels", "curved-dose", "confounded-mixed"];
  const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

  /** For each effect, its error and standard error in each sample. */
  async function errorsOf(design, method) {
    const samples = [];
    for (const seed of SEEDS) {
      const { data, options, truth } = simulate(design, { rows: 1500, seed });
      const curve = truth.degree && { degree: truth.degree, doses: [1.5], reference: 0 };
      const asked = { quantiles: [0.5], expectiles: [0.75], thresholds: [1], link: "probit" };
      const more = { method, seed, bootstrap: 49, workers: 0 };
      const { effects } = await estimate(data, { ...options, ...asked, ...curve, ...more });
      samples.push(effects.map((row) => ({ ...row, error: row.estimate - truth.effect(row) })));
    }
    return samples[0].map((_, at) => samples.map((effects) => effects[at]));
  }

  /** The mean error of `rows`, in the standard errors that a mean of `scale` has. */
  const bias = (rows, scale = rows) =>
    (Math.abs(mean(rows.map((row) => row.error))) * Math.sqrt(rows.length)) /
    mean(scale.map((row) => row.stdError));

  const found = {};
  beforeAll(async () => {
    for (const design of DESIGNS) found[design] = await errorsOf(design, "bnnw");
  });

  test.each(DESIGNS)("every estimand finds the truth of %s, unlike the raw fit", async (design) => {
    const raw = await errorsOf(design, "unadjusted");
    for (const [at, rows] of found[design].entries()) {
      expect(bias(rows)).toBeLessThan(3.5);
      // On the same scale, since intervals that are wide enough would hide any error.
      expect(bias(raw[at], rows)).toBeGreaterThan(3.5);
      expect(bias(raw[at])).toBeGreaterThan(7);
    }
  });

  test("errors are as large as the standard errors say", () => {
    const rows = Object.values(found).flat(2);
    // About 60 of these are independent, so their root mean square is known to about a tenth.
    const size = Math.sqrt(mean(rows.map((row) => (row.error / row.stdError) ** 2)));
    expect(size).toBeGreaterThan(0.65);
    expect(size).toBeLessThan(1.35);
  });
});

describe("a result", async () => {
  const { data, options } = simulate("confounded-levels", { rows: 500 });
  const words = ["control", "low", "high"];
  const table = {
    ...data,
    treatment: Array.from(data.treatment, (level, row) => (row === 3 ? null : words[level])),
  };
  const result = await estimate(table, { ...options, quantiles: [0.5], bootstrap: 199 });

  test("survives JSON whole", () => {
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  test("speaks in the user's levels and rows", () => {
    expect(result.effects.map((row) => [row.estimand, row.treatment, row.reference])).toEqual([
      ["mean", "low", "control"],
      ["mean", "high", "control"],
      ["quantile", "low", "control"],
      ["quantile", "high", "control"],
    ]);
    expect(result.settings).toMatchObject({ reference: "control", degree: null, link: "identity" });
    expect(result.rows).toMatchObject({ used: 499, dropped: 1 });
    expect(result.weights.indexOf(null)).toBe(3);
  });

  test("has the weights that give its means", () => {
    const rows = [...table.treatment.keys()].filter((row) => table.treatment[row] === "low");
    const sum = (of) => rows.reduce((total, row) => total + result.weights[row] * of(row), 0);
    const response = result.responses.find((row) => row.treatment === "low");
    expect(sum((row) => data.outcome[row]) / sum(() => 1)).toBeCloseTo(response.estimate, 9);
  });

  test("gives a contrast that equals the core's effect", () => {
    const median = { estimand: "quantile", at: 0.5 };
    const interval = contrast(result, [
      { ...median, treatment: "low", weight: 1 },
      { ...median, treatment: "control", weight: -1 },
    ]);
    for (const [key, value] of Object.entries(interval)) {
      expect(value).toBeCloseTo(result.effects[2][key], 10);
    }
  });

  test.each([
    [[], /list of terms/],
    [[{ treatment: "none", weight: 1 }], /"none".*"control"/],
    [[{ estimand: "quantile", at: 0.9, treatment: "low", weight: 1 }], /quantile at 0.9/],
    [[{ treatment: "low" }], /weight/],
    [[{ treatment: "low", weight: 1, quantile: 0.5 }], /unknown key "quantile"/],
  ])("refuses the contrast %j", (terms, message) => {
    expect(() => contrast(result, terms)).toThrow(message);
  });
});

test("without draws, every interval is null", async () => {
  const { data, options } = simulate("confounded-binary", { rows: 200 });
  const result = await estimate(data, { ...options, bootstrap: 0 });
  const nulls = { stdError: null, lower: null, upper: null };
  expect(result.effects[0]).toMatchObject({ ...nulls, bandLower: null, bandUpper: null });
  expect(contrast(result, [{ treatment: 1, weight: 1 }])).toMatchObject(nulls);
});

test("equal weights give the unweighted result, and scaling weights changes nothing", async () => {
  const { data, options } = simulate("survey", { rows: 400 });
  const effects = async (weight) => {
    const table = weight ? { ...data, weight } : data;
    const weights = weight && "weight";
    return (await estimate(table, { ...options, weights, quantiles: [0.5] })).effects;
  };
  expect(await effects(data.weight.map(() => 2.7))).toEqual(await effects(undefined));
  expect(await effects(data.weight.map((weight) => weight / 7))).toEqual(
    await effects(data.weight),
  );
});
