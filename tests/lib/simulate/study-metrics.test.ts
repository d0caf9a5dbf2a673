import { expect, test } from "vitest";
import { jackknife, mean, standardDeviation } from "../../../bench/lib/statistics.mjs";
import { meanKey, measure } from "../../../bench/study/metrics.mjs";

/** The truth is 0, the interval reaches 1 to each side and the band 2. */
const row = (estimate: number, key: object = meanKey) => ({
  ...key,
  estimate,
  truth: 0,
  lower: estimate - 1,
  upper: estimate + 1,
  bandLower: estimate - 2,
  bandUpper: estimate + 2,
});

test("the jackknife's error of a mean is the usual standard error", () => {
  const values = [1, 4, 2, 8, 5];
  expect(jackknife(values, mean).error).toBeCloseTo(standardDeviation(values) / Math.sqrt(5), 12);
});

test("one effect's figures are those worked out by hand, without refused samples", () => {
  const samples = [...[-0.5, 0.5, 1.5, 2.5].map((x) => ({ effects: [row(x)] })), { effects: [] }];
  const found = measure(samples, "effects", meanKey);
  expect(found.samples).toBe(4);
  expect(found.bias.value).toBe(1);
  expect(found.sd.value).toBeCloseTo(Math.sqrt(5 / 3), 12);
  expect(found.rmse.value).toBe(1.5);
  expect(found.absoluteError.value).toBe(1.25);
  expect(found.coverage.value).toBe(0.5);
  expect(found.width.value).toBe(2);
  expect(found.bandCoverage.value).toBeNaN();
});

test("a curve's biases do not cancel, and its band must cover every dose", () => {
  const samples = [{ effects: [row(0.5), row(-0.5)] }, { effects: [row(0.5), row(-2.5)] }];
  const found = measure(samples, "effects", meanKey);
  expect(found.bias.value).toBe(1);
  expect(found.coverage.value).toBe(0.75);
  expect(found.bandCoverage.value).toBe(0.5);
});

test("a discrete treatment's band spans its quantiles, and counts once", () => {
  const [low, high] = [0.1, 0.9].map((at) => ({ estimand: "quantile", at }));
  const samples = [0, 3].map((x) => ({ discrete: true, effects: [row(0, low), row(x, high)] }));
  expect(measure(samples, "effects", low).bandCoverage.value).toBe(0.5);
  expect(measure(samples, "effects", high).bandCoverage.value).toBeNaN();
});
