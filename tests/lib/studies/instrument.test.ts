import { contrast, estimate } from "bnnw";
import { expect, test } from "vitest";
import { codes, drawn, exact, mean, roles, sum, variance } from "./tables.js";

/** Compliers gain 1 and have x = 1. Those who are treated anyway do better anyway. */
const encouraged = (rows, compliers, always, seed = 6) =>
  drawn(rows, seed, (random) => {
    const [u, z] = [random.uniform(), random.bernoulli(0.5)];
    const complies = u < compliers;
    const t = complies ? z : Number(u > 1 - always);
    return {
      z,
      t,
      x: Number(complies) + random.normal(),
      y: (complies ? t : 3 * t - 1) + random.normal(),
    };
  });
const asked = { ...roles, instrument: "z" };

/** The instrument's plain effect on a function of the rows, and its squared standard error. */
function effectOn(rows, measure) {
  const arms = [0, 1].map((z) => rows.filter((row) => row.z === z).map(measure));
  return {
    gap: mean(arms[1]) - mean(arms[0]),
    noise: sum(arms.map((own) => variance(own) / own.length)),
  };
}
const testAt = (rows, value) => {
  const { gap, noise } = effectOn(rows, ({ y, t }) => y - value * t);
  return Math.abs(gap) / Math.sqrt(noise);
};

test("the estimate is Wald's, and each limit is where Anderson and Rubin's test rejects", async () => {
  const rows = encouraged(800, 0.2, 0.3);
  const result = await estimate(rows, { ...asked, ...exact, method: "unadjusted" });
  const [first, itself] = [effectOn(rows, ({ t }) => t), effectOn(rows, ({ y }) => y)];
  const [effect] = result.effects;
  expect(effect.estimate).toBeCloseTo(itself.gap / first.gap, 5);
  expect(result.firstStage[0].estimate).toBeCloseTo(first.gap, 6);
  expect(result.intentionToTreat[0].estimate).toBeCloseTo(itself.gap, 6);
  expect(result.diagnostics.compliance.f / (first.gap ** 2 / first.noise)).toBeCloseTo(1, 1);
  for (const limit of [effect.lower, effect.upper])
    expect(testAt(rows, limit) / 1.96).toBeCloseTo(1, 1);
});

test("an instrument that may move nobody gives a set without limits, of either shape", async () => {
  const shapes = new Set();
  const unmoved = encouraged(600, 0, 0.5);
  // The outcome follows the treatment exactly, or goes its own way.
  for (const direct of [-effectOn(unmoved, ({ y, t }) => y - 3 * t).gap, 0.6]) {
    const rows = unmoved.map((row) => ({ ...row, y: row.y + direct * row.z }));
    const result = await estimate(rows, { ...asked, ...exact, randomized: true, quantiles: [0.5] });
    const [{ shape, gapLower, gapUpper }] = result.effects;
    shapes.add(shape);
    expect(result.effects.flatMap(({ lower, upper }) => [lower, upper])).toEqual([
      null,
      null,
      null,
      null,
    ]);
    expect(codes(result)).toContain("weak-instrument");
    expect(contrast(result, [{ treatment: 1, weight: 1 }]).lower).toBeNull();
    if (shape !== "rays") continue;
    for (const end of [gapLower, gapUpper]) expect(testAt(rows, end) / 1.96).toBeCloseTo(1, 1);
  }
  expect([...shapes]).toEqual(["line", "rays"]);
});

test("the compliers' quantiles, shares and covariates are their own", async () => {
  const result = await estimate(encouraged(9000, 0.5, 0.25), {
    ...asked,
    randomized: true,
    covariates: ["x"],
    folds: 2,
    quantiles: [0.25, 0.75],
    thresholds: [0.5],
  });
  const truths = [0, 1, -0.6745, 0.3255, 0.6745, 1.6745, 0.6915, 0.3085];
  for (const [at, { estimate: found, stdError }] of result.responses.entries()) {
    expect(stdError).toBeLessThan(0.12);
    expect(Math.abs(found - truths[at])).toBeLessThan(3.5 * stdError);
  }
  expect(result.responses).toHaveLength(8);
  const [x] = result.compliers;
  expect([x.estimate, x.overall]).toEqual([expect.closeTo(1, 1), expect.closeTo(0.5, 1)]);
  expect(result.diagnostics.compliance).toMatchObject({
    alwaysTakers: expect.closeTo(0.25, 1),
    neverTakers: expect.closeTo(0.25, 1),
  });
});

test("one-sided and full compliance are ordinary", async () => {
  for (const compliers of [0.6, 1]) {
    const rows = encouraged(600, compliers, 0).map((row, at) => ({ ...row, noise: Math.sin(at) }));
    const result = await estimate(rows, { ...asked, covariates: ["noise"], folds: 2 });
    expect(result.warnings).toEqual([]);
    expect(result.diagnostics.compliance.alwaysTakers).toBe(0);
    expect(Math.abs(result.effects[0].estimate - 1)).toBeLessThan(3 * result.effects[0].stdError);
  }
});

test("turning the instrument round changes nothing, and a dose's effect is per unit", async () => {
  const rows = encouraged(600, 0.5, 0.2);
  const plain = { ...asked, method: "unadjusted" };
  const [usual] = (await estimate(rows, plain)).effects;
  const turned = await estimate(
    rows.map((row) => ({ ...row, z: row.z ? "control" : "offer" })),
    plain,
  );
  expect(turned.firstStage[0]).toMatchObject({ treatment: "offer", reference: "control" });
  expect([turned.effects[0].lower, turned.effects[0].upper]).toEqual([
    expect.closeTo(usual.lower, 5),
    expect.closeTo(usual.upper, 5),
  ]);
  const dose = await estimate(
    rows.map((row) => ({ ...row, t: 4 * row.t + 7 })),
    { ...plain, treatmentType: "continuous" },
  );
  expect(dose.effects[0].upper).toBeCloseTo(usual.upper / 4, 5);
});

test("each outcome, and each subgroup, is set against the first stage of its own rows", async () => {
  const rows = encouraged(800, 0.5, 0.2).map((row, at) => ({
    ...row,
    side: at % 2,
    part: at % 2 ? row.y : null,
  }));
  const { effects, subgroups } = await estimate(rows, {
    ...asked,
    method: "unadjusted",
    outcome: ["y", "part"],
    subgroups: ["side"],
  });
  const odd = rows.filter(({ side }) => side);
  const wald = effectOn(odd, ({ y }) => y).gap / effectOn(odd, ({ t }) => t).gap;
  expect(effects[1].estimate).toBeCloseTo(wald, 5);
  expect(subgroups.find((row) => row.outcome === "y" && row.group === "1").estimate).toBeCloseTo(
    wald,
    5,
  );
});

test.each([
  [{ covariates: ["z"] }, /both as the instrument and as a covariate. Adjusting for an instrument/],
  [{ instrument: "x" }, /Instrument "x" has 100 different values, and must have two/],
  [{ population: "treated" }, /"population" does not apply with an instrument/],
  [{ treatment: "x", quantiles: [0.5] }, /"quantiles" needs a treatment of two levels/],
  [{ where: { z: 1 } }, /Instrument "z" is the same in every row/],
])("%j is refused", async (more, message) => {
  await expect(estimate(encouraged(100, 0.5, 0.2), { ...asked, ...more })).rejects.toThrow(message);
});
