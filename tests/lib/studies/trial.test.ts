import { estimate, sensitivity } from "bnnw";
import { expect, test } from "vitest";
import { codes, drawn, exact, groupBy, mean, roles, sum, variance } from "./tables.js";

const outcomes = (rows, t) => rows.filter((row) => row.t === t).map(({ y }) => y);
const gap = (rows) => mean(outcomes(rows, 1)) - mean(outcomes(rows, 0));
const neyman = (rows) =>
  sum([0, 1].map((t) => variance(outcomes(rows, t)) / outcomes(rows, t).length));

const simple = drawn(600, 1, (random) => {
  const [t, x, z] = [random.bernoulli(0.4), random.normal(), random.normal()];
  return { t, x, z, y: t + 2 * x + random.normal() };
});

test("without covariates a trial gives the plain difference, and says nothing of confounding", async () => {
  const result = await estimate(simple, { ...roles, ...exact, randomized: true });
  expect(result.effects[0].estimate).toBeCloseTo(gap(simple), 5);
  expect(result.effects[0].stdError / Math.sqrt(neyman(simple))).toBeCloseTo(1, 1);
  expect(result.warnings).toEqual([]);
  expect(() => sensitivity(result, { outcomeShare: 0.1, treatmentShare: 0.1 })).toThrow(
    /no hidden confounder/,
  );
});

test("covariates buy the precision that they explain", async () => {
  const result = await estimate(simple, { ...roles, covariates: ["x", "z"], randomized: true });
  const [plain] = result.plainEffects;
  expect(plain.estimate).toBeCloseTo(gap(simple), 5);
  // They explain 4 of the 5 units of variance.
  expect(plain.efficiency).toBeGreaterThan(4);
  expect(plain.efficiency).toBeLessThan(6);
  expect(result.sensitivity.robustness).toEqual([]);
  expect(result.diagnostics.randomization.pValue).toBeGreaterThan(0.01);
});

/** Blocks with higher outcomes treat more rows, so pooling them is far off. */
const blocked = drawn(600, 2, (random, row) => {
  const block = row % 5;
  const t = Number(Math.floor(row / 5) % 6 <= block);
  return {
    t,
    block,
    x: block + random.normal(),
    chance: (block + 1) / 6,
    y: t * (1 + block) + 10 * block + random.normal(),
  };
});

test("blocks are compared within, and their own differences stay out of the error", async () => {
  const blocks = groupBy(blocked, ({ block }) => block);
  const [{ estimate: found, stdError }] = (
    await estimate(blocked, { ...roles, ...exact, randomized: { blocks: "block" } })
  ).effects;
  expect(found).toBeCloseTo(mean(blocks.map(gap)), 4);
  const error = Math.sqrt(sum(blocks.map(neyman)) / 25 + (0.8 * variance(blocks.map(gap))) / 600);
  expect(stdError / error).toBeCloseTo(1, 1);
});

test("a covariate that only tells blocks apart costs no precision", async () => {
  const result = await estimate(blocked, {
    ...roles,
    covariates: ["x"],
    randomized: { blocks: "block" },
  });
  expect(Math.abs(result.effects[0].estimate - 3)).toBeLessThan(0.3);
  expect(codes(result)).not.toContain("randomization-check");
  expect(result.plainEffects[0].efficiency).toBeGreaterThan(0.9);
});

test("pairs give the paired t test's error, even with their id as a covariate", async () => {
  const pairs = drawn(400, 3, (random, row) => {
    const pair = row >> 1;
    return { pair, t: row % 2, y: (row % 2) + 3 * Math.sin(pair) + random.normal() };
  });
  const error = Math.sqrt(variance(groupBy(pairs, ({ pair }) => pair).map(gap)) / 200);
  for (const covariates of [[], ["pair"]]) {
    const { effects } = await estimate(pairs, {
      ...roles,
      ...exact,
      covariates,
      randomized: { blocks: "pair" },
    });
    expect(effects[0].estimate).toBeCloseTo(gap(pairs), 2);
    expect(effects[0].stdError / error).toBeCloseTo(1, 1);
  }
});

test("known chances are inverted, whichever level is the reference", async () => {
  const asked = { ...roles, randomized: { probability: "chance" } };
  const effect = mean(groupBy(blocked, ({ block }) => block).map(gap));
  expect((await estimate(blocked, asked)).effects[0].estimate).toBeCloseTo(effect, 4);
  expect((await estimate(blocked, { ...asked, reference: 1 })).effects[0].estimate).toBeCloseTo(
    -effect,
    4,
  );
});

test("the check finds arms that were not dealt alike, and chances that are turned round", async () => {
  const pooled = await estimate(blocked, { ...roles, covariates: ["x"], randomized: true });
  expect(pooled.diagnostics.randomization.column).toBe("x");
  expect(codes(pooled)).toContain("randomization-check");
  const turned = blocked.map((row) => ({ ...row, chance: 1 - row.chance }));
  const { warnings } = await estimate(turned, { ...roles, randomized: { probability: "chance" } });
  expect(warnings[0].message).toMatch(/The chances in "chance" do not fit/);
});

test("a rare trait that a small arm happens to lack is no sign against the lot", async () => {
  // A lot that treats one in ten misses all of 24 rows about one time in twelve.
  const rows = simple.map(({ y }, row) => ({
    y,
    t: Number(row % 10 === 0),
    rare: Number(row % 25 === 1),
  }));
  const { diagnostics } = await estimate(rows, {
    ...roles,
    covariates: ["rare"],
    randomized: true,
    bootstrap: 0,
  });
  expect(diagnostics.randomization.pValue).toBeGreaterThan(0.05);
  expect(diagnostics.randomization.pValue).toBeLessThan(0.2);
});

test("a randomised dose has its curve", async () => {
  const doses = drawn(500, 4, (random) => {
    const [t, x] = [random.uniform(), random.normal()];
    return { t, x, y: 2 * t + x + 0.3 * random.normal() };
  });
  const result = await estimate(doses, {
    ...roles,
    covariates: ["x"],
    randomized: true,
    degree: 1,
    bootstrap: 99,
  });
  expect(Math.abs(result.averageSlopes[0].estimate - 2)).toBeLessThan(0.15);
  expect(result.warnings).toEqual([]);
});

test.each([
  [{ probability: "chance" }, { chance: 1 }, /a chance of 1 in .*treatment was certain/],
  [{ probability: "chance" }, { chance: 50 }, /Write 50% as 0.5/],
  [{ blocks: "block" }, { block: 9 }, /Block "9" of "block" has no row of "t" at level/],
  [{ blocks: "y" }, {}, /both as the outcome and as the blocks/],
  [{ blocks: "block", probability: "chance" }, {}, /"randomized"/],
])("randomized %j with a row of %j is refused", async (randomized, change, message) => {
  const rows = blocked.with(0, { ...blocked[0], ...change });
  await expect(estimate(rows, { ...roles, randomized })).rejects.toThrow(message);
});
