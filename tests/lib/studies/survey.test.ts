import { estimate } from "bnnw";
import { expect, test } from "vitest";
import { codes, drawn, exact, groupBy, mean, roles, sum, variance } from "./tables.js";

/** The effect differs much between strata, which sampling within them takes out of the error. */
const survey = (strata, units, size) =>
  drawn(strata * units * size, 3, (random, row) => {
    const [stratum, psu] = [row % strata, Math.floor(row / strata) % units];
    const t = random.bernoulli(0.5);
    const y = t * stratum + Math.sin(7 * stratum + 3 * psu) * t + random.normal();
    return { t, y, stratum, psu, row, x: random.normal(), w: 1 + (stratum % 3) };
  });

/** Taylor linearisation, as survey software does it. Rows outside the domain add zeros. */
function linearisedError(rows, unit, isKept = () => true) {
  const arms = [0, 1].map((t) => {
    const own = rows.filter((row) => row.t === t && isKept(row));
    const total = sum(own.map(({ w }) => w));
    return { total, centre: sum(own.map(({ w, y }) => w * y)) / total };
  });
  const influence = (row) =>
    isKept(row) ? ((2 * row.t - 1) * row.w * (row.y - arms[row.t].centre)) / arms[row.t].total : 0;
  const parts = groupBy(rows, ({ stratum }) => stratum).map((own) => {
    const totals = groupBy(own, (row) => row[unit]).map((members) => sum(members.map(influence)));
    return totals.length === 1 ? totals[0] ** 2 : totals.length * variance(totals);
  });
  return Math.sqrt(sum(parts));
}

const design = { ...roles, covariates: [], method: "unadjusted", weights: "w", strata: "stratum" };

test.each([
  ["two units numbered within each stratum", [20, 2, 20], "psu"],
  ["three units", [12, 3, 20], "psu"],
  ["draws that are made at once", [20, 5, 90], "psu"],
  ["rows as units", [9, 1, 51], "row"],
])("the standard error is the linearised one with %s", async (_, shape, unit) => {
  const rows = survey(...shape);
  const result = await estimate(rows, {
    ...design,
    ...exact,
    cluster: unit === "psu" ? unit : undefined,
  });
  expect(result.effects[0].stdError / linearisedError(rows, unit)).toBeCloseTo(1, 1);
  const units = shape[0] * (unit === "psu" ? shape[1] : shape[2]);
  expect(result.diagnostics.survey).toEqual({
    strata: shape[0],
    lonelyStrata: 0,
    degreesOfFreedom: units - shape[0],
  });
});

test("a subpopulation keeps the units that have none of its rows", async () => {
  const isKept = ({ stratum, psu }) => psu === 0 || stratum % 2 === 0;
  const rows = survey(20, 2, 20).map((row) => ({ ...row, kept: Number(isKept(row)) }));
  const result = await estimate(rows, { ...design, ...exact, cluster: "psu", where: { kept: 1 } });
  expect(result.effects[0].stdError / linearisedError(rows, "psu", isKept)).toBeCloseTo(1, 1);
  expect(codes(result)).not.toContain("lonely-stratum");

  const cut = rows.filter(isKept);
  const lonely = await estimate(cut, { ...design, ...exact, cluster: "psu" });
  expect(lonely.effects[0].stdError / linearisedError(cut, "psu")).toBeCloseTo(1, 1);
  expect(lonely.diagnostics.survey.lonelyStrata).toBe(10);
  expect(codes(lonely)).toContain("lonely-stratum");
});

test("intervals have no more than the design's degrees of freedom, by any method", async () => {
  const rows = survey(6, 2, 60);
  const asked = { ...design, cluster: "psu", covariates: ["x"], bootstrap: 2000 };
  const [plain, widened, augmented] = await Promise.all(
    [exact, {}, { method: "aipw" }].map((more) => estimate(rows, { ...asked, ...more })),
  );
  const ratios = [widened, augmented].map(
    ({ effects }) => effects[0].stdError / plain.effects[0].stdError,
  );
  // Student's quantile with 6 degrees is 1.25 times the normal one.
  expect(Math.min(...ratios)).toBeGreaterThan(1.18);
  expect(mean(ratios)).toBeLessThan(1.5);
});

test("a row without a stratum, and strata of counts, are refused", async () => {
  const rows = survey(10, 2, 5);
  await expect(estimate(rows.with(4, { ...rows[4], stratum: null }), design)).rejects.toThrow(
    /"stratum" has no value in .*Every row needs its stratum/,
  );
  await expect(estimate(rows, { ...design, weights: undefined, frequency: "w" })).rejects.toThrow(
    /these rows are counts/,
  );
});
