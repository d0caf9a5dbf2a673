import { contrast, estimate, sensitivity } from "bnnw";
import { report } from "bnnw/report";
import { expect, test } from "vitest";
import { drawn, mean, roles, sum } from "./tables.js";

const ANSWERS = ["Disagree", "Neutral", "Agree", "Strongly agree"];

const rows = drawn(500, 5, (random, row) => {
  const x = random.normal();
  const t = random.bernoulli(x > 0 ? 0.6 : 0.4);
  const y = 0.2 * t + x + random.normal();
  const code = Math.max(0, Math.min(3, Math.round(1 + t + 0.5 * x + random.normal())));
  const [a, b, c] = random.normals(3);
  return {
    t,
    x,
    y,
    a,
    b,
    c,
    twin: 2 * y,
    gappy: row % 4 ? y + a : null,
    code,
    answer: ANSWERS[code],
  };
});
const asked = { ...roles, covariates: ["x"], folds: 2 };
const plain = { ...asked, method: "unadjusted" };

test("each outcome gets what it would get alone, with the rows that it has", async () => {
  const both = await estimate(rows, { ...plain, outcome: ["gappy", "y"] });
  for (const [at, outcome] of ["gappy", "y"].entries()) {
    const { effects } = await estimate(rows, { ...plain, outcome });
    expect(both.effects[at].outcome).toBe(outcome);
    expect(both.effects[at].estimate).toBeCloseTo(effects[0].estimate, 6);
  }
  expect(both.rows.used).toBe(500);
  expect(both.weights.filter((one) => one === null)).toHaveLength(125);
  expect(
    both.outcomes.map(({ diagnostics }) => sum(diagnostics.groups.map((one) => one.rows))),
  ).toEqual([375, 500]);
});

test("draws are joint, and a contrast must say which outcome it means", async () => {
  const result = await estimate(rows, { ...plain, outcome: ["y", "twin"] });
  const terms = [
    { outcome: "y", treatment: 1, weight: 2 },
    { outcome: "twin", treatment: 1, weight: -1 },
  ];
  expect(contrast(result, terms).stdError).toBeLessThan(1e-6);
  expect(() => contrast(result, [{ treatment: 1, weight: 1 }])).toThrow(
    /Name one of those with "outcome"/,
  );
});

test("p-values are adjusted as Šidák's for independent outcomes, and hardly for copies", async () => {
  const independent = await estimate(rows, { ...plain, outcome: ["a", "b", "c"], bootstrap: 4000 });
  const [least] = independent.effects.toSorted((one, other) => one.pValue - other.pValue);
  expect(least.adjustedPValue).toBeCloseTo(1 - (1 - least.pValue) ** 3, 1);
  const copies = rows.map(({ t, x, a }) => ({ t, x, a, again: -a }));
  const { effects } = await estimate(copies, {
    ...plain,
    outcome: ["a", "again"],
    bootstrap: 4000,
  });
  expect(effects[0].adjustedPValue).toBeCloseTo(effects[0].pValue, 1);
  for (const row of [...effects, ...independent.effects])
    expect(row.adjustedPValue).toBeGreaterThanOrEqual(row.pValue);
});

test("the headline does not call an effect clear that its adjusted p-value doubts", async () => {
  const result = await estimate(rows, { ...plain, outcome: ["y", "a"] });
  expect(report(result)).toContain("well clear of zero");
  result.effects[0].adjustedPValue = 0.2;
  expect(report(result)).toContain("chance alone could give such an effect");
  expect(report(result)).not.toContain("well clear of zero");
});

test("a warning about one outcome names it", async () => {
  const { warnings } = await estimate(rows, { ...asked, outcome: ["y", "gappy"], bootstrap: 99 });
  const lost = warnings.filter(({ code }) => code === "missing-outcomes");
  expect(lost.map(({ outcome }) => outcome)).toEqual(["gappy"]);
});

test("categories come in their scale's order, and their shares add up to one in every draw", async () => {
  const result = await estimate(rows, { ...asked, outcome: "answer", bootstrap: 99 });
  expect(result.effects.map(({ outcome, category }) => [outcome, category])).toEqual(
    ANSWERS.map((one) => ["answer", one]),
  );
  expect(sum(result.effects.map((row) => row.estimate))).toBeCloseTo(0, 10);
  const total = contrast(
    result,
    ANSWERS.map((category) => ({ category, treatment: 1, weight: 1 })),
  );
  expect([total.lower, total.upper]).toEqual([expect.closeTo(1, 10), expect.closeTo(1, 10)]);
  const bounds = sensitivity(result, { outcomeShare: 0, treatmentShare: 0 });
  expect(bounds.map((row) => [row.category, row.lowerBound])).toEqual(
    result.effects.map((row) => [row.category, row.estimate]),
  );
});

test("event picks one category or several, of text or of codes", async () => {
  const share = (t) => mean(rows.filter((row) => row.t === t).map(({ code }) => Number(code >= 2)));
  for (const more of [
    { outcome: "answer", event: ["agree", "Strongly agree"] },
    { outcome: "answer", event: "Agree,Strongly agree" },
    { outcome: "code", event: [2, 3] },
    { outcome: ["answer", "y"], event: ANSWERS.slice(2) },
  ]) {
    const { effects } = await estimate(rows, { ...plain, ...more, bootstrap: 0 });
    expect(effects[0].estimate).toBeCloseTo(share(1) - share(0), 6);
  }
  const coded = await estimate(rows, {
    ...plain,
    outcome: "code",
    categorical: ["code"],
    bootstrap: 0,
  });
  expect(coded.effects.map(({ category }) => category)).toEqual([0, 1, 2, 3]);
});

test.each([
  [{ outcome: ["y", "y"] }, /twice as the outcome/],
  [{ outcome: [] }, /"outcome"/],
  [{ outcome: ["answer", "y"], event: "Maybe" }, /not a level of "answer"/],
  [{ outcome: "answer", quantiles: [0.5] }, /needs an outcome of numbers/],
])("%j is refused", async (more, message) => {
  await expect(estimate(rows, { ...asked, ...more })).rejects.toThrow(message);
});
