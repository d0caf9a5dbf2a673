import { readFileSync } from "node:fs";
import { designs, simulate } from "bnnw/simulate";
import { describe, expect, test } from "vitest";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { expectLaw, lawAt } from "./moments.js";

const rows = 100_000;
const logistic = (x) => 1 / (1 + Math.exp(-x));
const index = (d, i, x2 = d.x2[i]) =>
  0.5 * d.x1[i] + 0.4 * x2 + 0.3 * d.x3[i] + 0.2 * d.x4[i] + 0.1 * d.x5[i];
const skewedIndex = (d, i) => index(d, i, 2 * Math.log(d.x2[i]));

describe("a discrete design", () => {
  const stressed = { strength: 3, hidden: 1, overlap: 0.7, effect: -2, spread: 2 };
  // The truth of many-sites is that of all possible sites, which a few rows to a site stand for.
  const scaled = { "many-weak": { confounders: 5 }, "many-sites": { sites: rows } };
  const cases = designs
    .filter(({ name, treatmentType }) => treatmentType === "discrete" && name !== "staggered")
    // Censored rows do not show their own law, so tests/lib/survival checks those truths.
    .filter(({ name }) => !simulate(name, { rows: 1 }).options.status)
    .map(({ name }) => [name, scaled[name]])
    .concat([["adjustable", stressed]]);

  test.each(cases)("%s %j: each level's rows follow that level's truth", (name, parameters) => {
    const { data, truth } = simulate(name, { rows, seed: 3, parameters });
    const levels = [...new Set(data.treatment)];
    const total = (values) => values.reduce((a, b) => a + b, 0);
    const weightsAt = (level) =>
      data.treatment.map((t, i) => Number(t === level) * (data.weight?.[i] ?? 1));
    const options = {
      designEffect: data.cluster ? 5 : data.site ? 1.5 : 1,
      binary: name === "binary-outcome",
    };
    for (const treated of levels) {
      const law = lawAt(truth, treated, { population: "treated", treated });
      expectLaw(data.outcome, weightsAt(treated), law, options);
    }

    // The whole population is the levels' populations mixed in their observed shares.
    const sizes = levels.map((level) => total(weightsAt(level)));
    for (const treatment of levels) {
      const at = truth.response({ treatment }, { population: "all" });
      const query = { estimand: "distribution", at, treatment };
      const parts = levels.map(
        (treated, k) => sizes[k] * truth.response(query, { population: "treated", treated }),
      );
      const whole = truth.response(query, { population: "all" });
      expect(Math.abs(total(parts) / total(sizes) - whole)).toBeLessThan(0.003);
    }
  });

  test.each([
    ["confounded-binary", (d, i) => logistic(index(d, i))],
    ["paper-binary", (d, i) => 0.4 * d.x1[i] + 0.3 * d.x2[i] + 0.2 * d.x3[i] + 0.1 * d.x4[i]],
    ["survey", (d, i) => logistic(skewedIndex(d, i))],
    ["selected-treated", (d, i) => logistic(-0.8 + skewedIndex(d, i))],
    ["adjustable", (d, i) => logistic(0.8 * d.x1[i] + 0.4 * d.x2[i])],
  ])("%s: weighting by the true propensity gives the truth", (name, propensity) => {
    const { data, truth } = simulate(name, { rows, seed: 4 });
    const weigh = (formula) =>
      data.treatment.map((t, i) => formula(t, propensity(data, i)) * (data.weight?.[i] ?? 1));
    const [all, treated] = [{ population: "all" }, { population: "treated" }];
    expectLaw(
      data.outcome,
      weigh((t, p) => t / p),
      lawAt(truth, 1, all),
    );
    expectLaw(
      data.outcome,
      weigh((t, p) => (1 - t) / (1 - p)),
      lawAt(truth, 0, all),
    );
    expectLaw(
      data.outcome,
      weigh((t, p) => ((1 - t) * p) / (1 - p)),
      lawAt(truth, 0, treated),
    );
  });
});

test("a panel's treated rows follow its truth, and without the effect that of no treatment", () => {
  const parameters = { drift: 0.2, lateDrift: -0.3 };
  const { truth } = simulate("staggered", { rows: 1, parameters });
  for (const effect of [0, 1]) {
    const { data } = simulate("staggered", { rows, parameters: { ...parameters, effect } });
    expectLaw(data.outcome, data.treatment, lawAt(truth, effect), { designEffect: 3 });
  }
});

describe("a design with a dose", () => {
  test.each([
    ["confounded-dose", [-2, 0, 1.5], (t, d, i) => t * (1 + 0.3 * d.x2[i])],
    ["curved-dose", [-2, 0, 1.5], (t) => 0.5 * t - 0.25 * t * t],
    ["confounded-mixed", [0, 0.5, 3], (t) => (t > 0 ? 0.5 + 0.5 * t : 0)],
  ])("%s: outcomes moved to one dose follow its truth", (name, doses, gain) => {
    const { data, truth } = simulate(name, { rows, seed: 5 });
    for (const dose of doses) {
      const moved = data.outcome.map(
        (y, i) => y - gain(data.treatment[i], data, i) + gain(dose, data, i),
      );
      expectLaw(moved, null, lawAt(truth, dose));
    }
  });

  test("binary-outcome-dose: rows weighted by the true density ratio follow the curve", () => {
    const { data, truth } = simulate("binary-outcome-dose", { rows, seed: 6 });
    const sums = [0, 0];
    data.treatment.forEach((t, i) => {
      const weight = Math.exp((t - 0.6 * skewedIndex(data, i)) ** 2 / 2 - t ** 2 / 2);
      const dose = Math.round(t * 50) / 50;
      const residual = weight * (data.outcome[i] - truth.response({ treatment: dose }));
      sums[0] += residual / rows;
      sums[1] += (residual * t) / rows;
    });
    for (const sum of sums) expect(Math.abs(sum)).toBeLessThan(0.008);
  });

  testWithData("ihdp-dose has the published curve, and its samples follow it", () => {
    const text = readFileSync(sharedData("ihdp_covariates.csv"), "utf8");
    const [names, ...lines] = text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const covariates = Object.fromEntries(
      names.map((name, j) => [name, lines.map((line) => Number(line[j]))]),
    );
    const { data, truth } = simulate("ihdp-dose", { covariates });
    expect(data.outcome).toHaveLength(747);
    expect(truth.response({ treatment: 0 }) / -0.8).toBeCloseTo(3.6377, 4);
    expect(truth.response({ estimand: "quantile", at: 0.975, treatment: 0.5 })).toBeCloseTo(
      1.96,
      3,
    );

    const large = simulate("ihdp-dose", { covariates, rows }).data;
    const nearPeak = large.outcome.filter((_, i) => Math.abs(large.treatment[i] - 0.5) < 0.02);
    expect(nearPeak.length).toBeGreaterThan(1000);
    expectLaw(nearPeak, null, lawAt(truth, 0.5));
  });
});

test.each([
  ["paper-binary", 0.5 - 0.254 / 6],
  ["confounded-binary", 1],
  ["kang-schafer", 10],
  ["confounded-dose", 1],
  ["confounded-levels", 1],
  ["clustered", 1],
  ["survey", 1],
  ["adjustable", 1],
])("the mean effect in %s equals its closed form", (name, effect) => {
  expect(simulate(name, { rows: 1 }).truth.effect({ treatment: 1 })).toBeCloseTo(effect, 7);
});

test("a normal outcome has the normal's quantiles, distribution and expectiles", () => {
  const { truth } = simulate("curved-dose", { rows: 1 });
  const sd = Math.sqrt(1.5 ** 2 * 0.55 + 1.25);
  const at = (estimand, level) => truth.response({ estimand, at: level, treatment: 1 });
  expect(at("quantile", 0.975)).toBeCloseTo(1.25 + 1.959963985 * sd, 7);
  expect(at("distribution", 1.25 - sd)).toBeCloseTo(0.158655254, 8);
  expect(at("expectile", 0.9)).toBeCloseTo(1.25 + 0.8616 * sd, 4);
  expect(at("expectile", 0.5)).toBeCloseTo(1.25, 9);
});

test("the figures in the descriptions are true", () => {
  const success = simulate("binary-outcome", { rows: 1 }).truth;
  expect(success.response({ treatment: 0 })).toBeCloseTo(0.35, 2);
  expect(success.response({ treatment: 1 })).toBeCloseTo(0.55, 2);
  const selected = simulate("selected-treated", { rows: 1 }).truth;
  expect(selected.effect({ treatment: 1 })).toBeCloseTo(1.5, 1);
  expect(selected.effect({ treatment: 1 }, { population: "all" })).toBeCloseTo(1, 9);
});
