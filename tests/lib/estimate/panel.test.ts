import { readFileSync } from "node:fs";
import { contrast, estimate, estimatesCsv, readTable } from "bnnw";
import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sharedData, testWithData } from "../../support/shared-data.js";

const did = JSON.parse(readFileSync(new URL("fixtures/did.json", import.meta.url), "utf8"));
/** 60 units in 2001 to 2006. They start in 2003, 2004 or 2006, or never. */
const rows = did.panel.id.map((id, at) => {
  const [year, first, weight, y] = ["year", "first", "weight", "y"].map(
    (key) => did.panel[key][at],
  );
  return { id, year, first, weight, y, on: Number(first > 0 && year >= first) };
});
const roles = { treatment: "on", outcome: "y", unit: "id", time: "year", covariates: [] };
const run = (data, options = {}) => estimate(data, { ...roles, workers: 0, ...options });
const changed = (change) => rows.map((row) => ({ ...row, ...change(row) }));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const numbers = ({ cells }) =>
  cells.map(({ period, estimate, stdError }) => [period, estimate, stdError]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("without covariates", () => {
  test.each(did.analyses)(
    "it is R's did: $comparison, weighted $weighted, all treated $allTreated",
    async (theirs) => {
      const result = await run(theirs.allTreated ? rows.filter(({ first }) => first) : rows, {
        comparison: theirs.comparison,
        weights: theirs.weighted ? "weight" : undefined,
        bootstrap: 4000,
        tuning: { bootstrap: { widen: false } },
      });
      const near = (table) => table.map((row) => row.map((value) => expect.closeTo(value, 9)));
      expect(result.cells.map((row) => [row.cohort, row.time, row.estimate])).toEqual(
        near(theirs.cells),
      );
      expect(result.eventStudy.map((row) => [row.period, row.estimate])).toEqual(
        near(theirs.eventStudy),
      );
      expect(result.cohorts.map((row) => [row.cohort, row.estimate])).toEqual(near(theirs.cohorts));
      expect(result.effects).toHaveLength(1);
      expect(result.effects[0].estimate).toBeCloseTo(theirs.overall, 9);
      expect(result.effects[0].stdError / theirs.stdError).toBeCloseTo(1.015, 1);
    },
  );

  test("any rows in any order give the differences in differences of the units seen twice", async () => {
    const some = fc.shuffledSubarray(rows, { minLength: 220 });
    const property = fc.asyncProperty(
      some,
      fc.constantFrom("never", "not-yet"),
      async (kept, comparison) => {
        const { cells, effects } = await run(kept, {
          treatment: "first",
          comparison,
          bootstrap: 0,
        });
        const changes = ({ cohort, time }, isIn) =>
          kept.flatMap(({ id, year, first, y }) => {
            const base =
              year === time &&
              isIn(first) &&
              kept.find((row) => row.id === id && row.year === cohort - 1);
            return base ? y - base.y : [];
          });
        const gains = [];
        for (const cell of cells) {
          const own = changes(cell, (first) => first === cell.cohort);
          const isWaiting = (first) =>
            comparison === "not-yet" && first > Math.max(cell.cohort, cell.time);
          const others = changes(cell, (first) => first === 0 || isWaiting(first));
          expect([cell.units, cell.comparisonUnits]).toEqual([own.length, others.length]);
          expect(cell.estimate).toBeCloseTo(mean(own) - mean(others), 10);
          if (cell.period >= 0) gains.push(...own.map((change) => change - mean(others)));
        }
        expect(effects[0].estimate).toBeCloseTo(mean(gains), 10);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 10 });
  });

  test("a drift in the treated is the largest step, and as much as is said undoes the effect", async () => {
    const drifting = (slope) =>
      changed(({ y, first, year }) => ({ y: y + (first ? slope * year : 0) }));
    const { preTrends, ...plain } = await run(rows);
    expect(codes(plain)).toEqual([]);
    expect((await run(drifting(-preTrends.drift))).effects[0].estimate).toBeCloseTo(0, 8);
    expect((await run(drifting(-preTrends.driftAtLimit))).effects[0].lower).toBeCloseTo(0, 1);
    expect(preTrends.breakdownAtLimit).toBeLessThan(preTrends.breakdown);
    const steep = await run(drifting(50));
    expect(steep.preTrends.largestStep / 50).toBeCloseTo(1, 1);
    expect(steep.preTrends.breakdown).toBeCloseTo(1, 1);
    expect(codes(steep)).toEqual(["pre-trends"]);
  });

  test("the two responses are the treated's mean and that less the effect", async () => {
    const result = await run(rows);
    const treated = rows.filter(({ on }) => on).map(({ y }) => y);
    expect(result.responses[1].estimate).toBeCloseTo(mean(treated), 10);
    const both = contrast(result, [
      { treatment: 1, weight: 1 },
      { treatment: 0, weight: -1 },
    ]);
    expect(both.lower).toBeCloseTo(result.effects[0].lower, 10);
    const cell = result.cells.find(({ cohort, time }) => cohort === 2004 && time === 2002);
    const own = rows.filter(({ first, year }) => first === 2004 && year === 2002);
    expect(cell.observed).toBeCloseTo(mean(own.map(({ y }) => y)), 10);
    expect(estimatesCsv(result)).toMatch(/^eventStudy,y,mean/m);
  });
});

describe("a panel as it comes", () => {
  const month = (year) => `2020-0${year - 2000}-01`;
  const quarter = (year) => `${1520 + Math.floor(year / 4)}Q${(year % 4) + 1}`;
  test.each([
    ["first treated years", (row) => ({ on: row.first }), 2003],
    ["blanks for never", (row) => ({ on: row.first || null }), 2003],
    ["a late year for never", (row) => ({ on: row.first || Infinity }), 2003],
    ["words", (row) => ({ on: row.on ? "yes" : "no", id: `u${100 + row.id}` }), 2003],
    ["every other year", (row) => ({ year: 2 * row.year }), 4006],
    [
      "time from zero",
      (row) => ({ year: row.year - 2003, on: row.first ? row.first - 2003 : null }),
      0,
    ],
    ["dates", (row) => ({ year: month(row.year) }), "2020-03-01"],
    [
      "first dates",
      (row) => ({ year: month(row.year), on: row.first ? month(row.first) : null }),
      "2020-03-01",
    ],
    [
      "quarters",
      (row) => ({ year: quarter(row.year), on: row.first ? quarter(row.first) : "never" }),
      "2020Q4",
    ],
    [
      "codes of months",
      (row) => ({ year: 201909 + row.year - 2000 + (row.year > 2003 ? 88 : 0) }),
      201912,
    ],
  ])("%s, in reverse order, give the same bits", async (_, change, cohort) => {
    const result = await run(changed(change).reverse());
    expect(numbers(result)).toEqual(numbers(await run(rows)));
    expect(result.cohorts[0].cohort).toBe(cohort);
  });

  test("a year that nobody has still counts as a period", async () => {
    const { cells } = await run(rows.filter(({ year }) => year !== 2005));
    const periods = (cohort) =>
      cells.filter((cell) => cell.cohort === cohort).map(({ period }) => period);
    expect(periods(2004)).toEqual([-3, -2, -1, 0, 2]);
    expect(periods(2006)).toEqual([-5, -4, -3, -2, 0]);
  });

  test("two periods have nothing to test, and units treated from the start are named", async () => {
    const result = await run(rows.filter(({ year }) => year === 2003 || year === 2004));
    expect(result.eventStudy.map(({ period }) => period)).toEqual([-1, 0]);
    expect(result.preTrends).toMatchObject({ pValue: null, breakdown: null });
    expect(result.panel).toMatchObject({ units: 60, leftOut: 14, neverTreated: 34 });
    expect(result.rows).toMatchObject({
      used: 92,
      reasons: [{ reason: "not-compared", count: 28 }],
    });
    expect(codes(result)).toEqual(["few-treated-units", "units-left-out"]);
    expect(result.warnings[1].message).toContain('14 units of "id" (25, 26');
  });

  test("several rows for a unit and period are averaged", async () => {
    const split = rows.flatMap((row) =>
      row.id % 3 ? row : [-1, 1].map((by) => ({ ...row, y: row.y + by })),
    );
    const result = await run(split);
    expect(result.effects[0].estimate).toBeCloseTo(did.analyses[0].overall, 9);
    expect(codes(result)).toEqual(["rows-averaged"]);
  });

  test("without never-treated units, the last cohort is only a comparison", async () => {
    const result = await run(rows.filter(({ first }) => first));
    expect(result.settings.comparison).toBe("not-yet");
    expect(result.cohorts.map(({ cohort }) => cohort)).toEqual([2003, 2004]);
    expect(codes(result)).toContain("periods-left-out");
  });

  test("one treated unit has the error of one unit, and a warning", async () => {
    const result = await run(rows.filter(({ first, id }) => !first || id === 60));
    // A change has the variance 2. The comparison's mean alone has a twenty-fourth of that.
    expect(result.effects[0].stdError).toBeGreaterThan(1);
    expect(codes(result)).toContain("few-treated-units");
  });

  test("copies of units within their clusters buy no precision", async () => {
    const copies = [0, 1, 2].flatMap((copy) =>
      changed(({ id }) => ({ id: 3 * id + copy, site: id })),
    );
    const [once, clustered] = await Promise.all([run(rows), run(copies, { cluster: "site" })]);
    expect(clustered.effects[0].stdError).toBeCloseTo(once.effects[0].stdError, 5);
    expect(numbers(await run(rows, { cluster: "id" }))).toEqual(numbers(once));
  });

  test("a subgroup is the panel of its own units", async () => {
    const data = changed(({ id, on, y }) => ({
      side: id % 2 ? "east" : "west",
      y: y + 5 * on * (id % 2),
    }));
    const result = await run(data, { subgroups: ["side"] });
    const alone = await run(data, { where: { side: "east" } });
    expect(result.subgroups[0]).toMatchObject({ group: "east", rows: 30 });
    expect(result.subgroups[0].estimate).toBeCloseTo(alone.effects[0].estimate, 10);
    expect(result.heterogeneity[0].pValue).toBeLessThan(0.001);
  });

  const flips = ({ id, year, on }) => ({ on: (id === 30 || id === 31) && year === 2006 ? 0 : on });
  test.each([
    [changed(flips), {}, /switches off again for 2 units of "id" \(30, 31\)/],
    [[...rows, { ...rows[5], on: 1 }], {}, /both on and off within one period for 1 unit/],
    [changed(({ first }) => ({ on: Number(first > 0) })), {}, /never changes within a unit/],
    [changed(({ on, year }) => ({ on: on * year })), {}, /has 5 values/],
    [
      changed(({ first }) => ({ on: first && first - 2000 })),
      {},
      /no unit is first treated after 2001/,
    ],
    [
      rows.filter(({ first }) => first),
      { comparison: "never" },
      /every unit is treated in the end/,
    ],
    [changed(({ year }) => ({ year: "abcdef"[year - 2001] })), {}, /order is not certain/],
    [rows.filter(({ year }) => year === 2004), {}, /has one period/],
    [changed(({ year }) => ({ site: year })), { cluster: "site" }, /cluster changes over time/],
    [rows, { time: undefined }, /both the options "unit" and "time"/],
    [rows, { quantiles: [0.5] }, /"quantiles" does not apply/],
    [rows, { population: "all" }, /effect on the treated/],
    [rows, { method: "aipw" }, /does not apply to a panel/],
    [rows, { covariates: ["id"] }, /both as the units and as a covariate/],
  ])("what cannot be answered is refused (%#)", async (data, options, message) => {
    await expect(run(data, options)).rejects.toThrow(message);
  });
});

describe("with covariates", () => {
  const { data, options, truth } = simulate("staggered", {
    rows: 6000,
    parameters: { trend: 0.6 },
  });
  const analyse = (table, more = {}) =>
    estimate(table, { ...options, bootstrap: 199, workers: 0, ...more });
  const errorOf = ({ effects }) => effects[0].estimate - truth.effect({ treatment: 1 });

  test("trends that they drive are removed, by any number of workers, whatever they become later", async () => {
    const result = await analyse(data);
    expect(errorOf(await analyse(data, { covariates: [] }))).toBeGreaterThan(0.7);
    expect(Math.abs(errorOf(result))).toBeLessThan(0.25);
    expect(new Set(result.cells.map(({ adjustment }) => adjustment))).toEqual(
      new Set(["weighting"]),
    );
    const x3 = data.x3.map((value, row) => value + data.treatment[row] * data.outcome[row]);
    expect(numbers(await analyse({ ...data, x3 }, { workers: 2 }))).toEqual(numbers(result));
  });

  test("a covariate that drives trends on one side of treatment costs the other side nothing", async () => {
    const kept = { where: { time: [2015, 2016, 2017] } };
    const plain = await analyse(data, kept);
    for (const year of [2015, 2017]) {
      const outcome = data.outcome.map(
        (y, row) => y + (data.time[row] === year ? 20 * data.x3[row] : 0),
      );
      const { cells } = await analyse({ ...data, outcome }, kept);
      for (const [at, { estimate, stdError }] of cells.entries()) {
        const own = plain.cells[at];
        expect(Math.abs(estimate - own.estimate)).toBeLessThanOrEqual(3 * own.stdError);
        expect(stdError).toBeLessThanOrEqual(2 * own.stdError);
      }
    }
  });

  test("cohorts too small for folds are adjusted by what the comparison units teach", async () => {
    // No cohort has the 200 units that so many folds need.
    const result = await analyse(data, { folds: 100 });
    expect(new Set(result.cells.map(({ adjustment }) => adjustment))).toEqual(
      new Set(["regression"]),
    );
    expect(Math.abs(errorOf(result))).toBeLessThan(0.25);
  });

  test("a cohort of one unit is set against the line through the comparison units", async () => {
    const few = changed(({ id, year, on }) => ({ x: id % 7, y: (id % 7) * year + 3 * on + id }));
    const result = await run(
      few.filter(({ first, id }) => !first || id === 27),
      { covariates: ["x"] },
    );
    expect(result.effects[0].estimate).toBeCloseTo(3, 1);
  });

  testWithData("the counties agree with R's did", async () => {
    const counties = await readTable(readFileSync(sharedData("mpdta.csv")));
    const asked = { treatment: "post", outcome: "lemp", unit: "countyreal", time: "year" };
    const plain = await run(counties, { ...asked, treatment: "first.treat" });
    expect(plain.effects[0].estimate).toBeCloseTo(-0.03995128, 7);
    const { effects, eventStudy, preTrends } = await run(counties, {
      ...asked,
      covariates: ["lpop"],
      // Its standard errors allow neither for few units nor for bias.
      tuning: { bootstrap: { widen: false } },
    });
    const theirs = [
      [-0.0418, 0.0115],
      [-0.021, 0.012],
      [-0.053, 0.016],
      [-0.14, 0.035],
      [-0.107, 0.033],
    ];
    [...effects, ...eventStudy.slice(-4)].forEach(({ estimate, stdError }, at) => {
      expect(Math.abs(estimate - theirs[at][0])).toBeLessThan(theirs[at][1] / 2);
      expect(Math.abs(Math.log(stdError / theirs[at][1]))).toBeLessThan(0.25);
    });
    expect(preTrends.pValue).toBeGreaterThan(0.1);
    // An allowance for bias would blunt the test. In did, the earliest period's error is 0.0245.
    const widened = await run(counties, { ...asked, covariates: ["lpop"] });
    expect(widened.eventStudy[0].stdError / 0.0245).toBeCloseTo(1, 0);
    expect(widened.preTrends.pValue).toBeLessThan(0.5);
  });
});
