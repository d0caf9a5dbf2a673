import { readFileSync } from "node:fs";
import { contrast, estimate, readTable } from "bnnw";
import { report } from "bnnw/report";
import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../../web/lib/simulate/random.js";
import { sharedData, testWithData } from "../../support/shared-data.js";
import survfit from "./fixtures/survfit.json";

const rowOf = (rows, estimand, treatment = 1) =>
  rows.find((row) => row.estimand === estimand && row.treatment === treatment);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const plain = { covariates: [], method: "unadjusted", workers: 0 } as const;

/** Within three standard errors. */
const expectNear = (row, truth) =>
  expect(Math.abs(row.estimate - truth), JSON.stringify({ truth, ...row })).toBeLessThan(
    3 * row.stdError,
  );

describe("without adjustment", () => {
  const options = { ...plain, treatment: "arm", outcome: "time", status: "cause", event: 1 };

  test.each([
    ["plain", {}],
    ["weighted", { weights: "weight" }],
    ["weighted", { frequency: "weight" }],
  ])("curves are R's Kaplan–Meier and Aalen–Johansen, ties included: %s %j", async (name, more) => {
    const asked = { ...options, ...more, horizons: [15.5], quantiles: [0.35] };
    const result = await estimate(survfit.data, asked);
    expect(result.survival!.length).toBeGreaterThan(45);
    for (const [treatment, known] of survfit[name].entries()) {
      for (const estimand of ["survival", "incidence"]) {
        for (const point of result[estimand].filter((row) => row.treatment === treatment)) {
          const step = known.time.findLastIndex((time) => time <= point.time);
          const value = known[estimand][step] ?? Number(estimand === "survival");
          expect(Math.abs(point.estimate - value)).toBeLessThan(1e-8);
          expect(Math.abs(point.unadjusted - value)).toBeLessThan(1e-8);
        }
      }
      const response = (estimand) => rowOf(result.responses, estimand, treatment);
      expect(response("restricted-mean").estimate).toBeCloseTo(known.restricted, 6);
      expect(response("quantile").estimate).toBe(known.quantile);
      if (name !== "plain") continue;
      const greenwood = known.stdError[known.time.findLastIndex((time) => time <= 15.5)];
      expect(response("survival").stdError / greenwood).toBeCloseTo(1.05, 0.5);
    }
  });

  test("any times give the product-limit estimate, and the numbers at risk", async () => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.constantFrom(1, 7, 1e6),
      async (seed, fineness) => {
        const rows = fineness > 10 ? 4000 : 120;
        const { data, options } = simulate("censored", { rows, seed });
        const outcome = data.outcome.map((time) => Math.round(time * fineness) / fineness);
        const asked = { ...options, ...plain, horizons: [12], bootstrap: 0 };
        const { survival } = await estimate({ ...data, outcome }, asked);
        const own = [...outcome.keys()].filter((row) => data.treatment[row] === 1);
        own.sort((a, b) => outcome[a] - outcome[b] || data.status[b] - data.status[a]);
        for (const { time, estimate: found, atRisk } of survival!.filter(
          (row) => row.treatment === 1,
        )) {
          const factors = own.map((row, at) =>
            outcome[row] <= time ? 1 - data.status[row] / (own.length - at) : 1,
          );
          expect(found).toBeCloseTo(
            factors.reduce((a, b) => a * b),
            9,
          );
          expect(atRisk).toBe(own.filter((row) => outcome[row] >= time).length);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 6 });
  });
});

describe("with adjustment", () => {
  const { data, options, truth } = simulate("competing-risks", { rows: 1200 });
  const quick = { ...options, bootstrap: 99, workers: 0 };

  test.each(["censored", "crossing-hazards", "competing-risks", "short-follow-up"] as const)(
    "%s recovers its truths",
    async (design) => {
      const { data, options, truth } = simulate(design, { rows: 5000, seed: 2 });
      const result = await estimate(data, { ...options, quantiles: [0.3], bootstrap: 99 });
      for (const row of result.responses) expectNear(row, truth.response(row));
      expect(codes(result)).toEqual([]);
    },
  );

  test("curves are monotone, hold their bands, and agree with the tables", async () => {
    const result = await estimate(data, { ...quick, horizons: [24, 6] });
    expect(result.settings.horizons).toEqual([6, 24]);
    expect(result.effects.map(({ estimand, at }) => `${estimand} ${at}`)).toEqual(
      ["survival", "restricted-mean", "incidence"].flatMap((name) => [`${name} 6`, `${name} 24`]),
    );
    for (const [estimand, sign] of [
      ["survival", -1],
      ["incidence", 1],
    ] as const) {
      for (const [at, point] of result[estimand]!.entries()) {
        const { bandLower, lower, upper, bandUpper } = point;
        const limits = [0, bandLower, lower, upper, bandUpper, 1];
        expect(limits).toEqual(limits.toSorted((a, b) => a - b));
        const before = result[estimand]![at - 1];
        if (point.time > 0)
          expect(sign * (point.estimate - before.estimate)).toBeGreaterThanOrEqual(0);
      }
      for (const row of result.responses.filter((one) => one.estimand === estimand)) {
        const { estimate: value, lower, upper, treatment } = row;
        expect(result[estimand]).toContainEqual(
          expect.objectContaining({ treatment, time: row.at, estimate: value, lower, upper }),
        );
      }
    }
    const [early, late] = [0, 2].map((at) => result.draws[at]);
    expect(early.every((share, draw) => share >= late[draw])).toBe(true);

    const [free, time, incidence] = ["survival", "restricted-mean", "incidence"].map((estimand) =>
      result.responses.filter((row) => row.estimand === estimand && row.at === 24),
    );
    const rate = (level) => incidence[level].estimate / time[level].estimate;
    const ratio = result.ratios!.find(({ measure, at }) => measure === "rate-ratio" && at === 24);
    expect(ratio!.estimate).toBeCloseTo(rate(1) / rate(0), 12);
    const terms = free.map(({ estimand, at, treatment }) => ({
      estimand,
      at,
      treatment,
      weight: treatment ? 1 : -1,
    }));
    expect(contrast(result, terms).lower).toBeCloseTo(result.effects[1].lower!, 12);
  });

  test("the unit of time, and the workers, change no share", async () => {
    const [months, days] = await Promise.all([
      estimate(data, quick),
      estimate(
        { ...data, outcome: data.outcome.map((time) => 32 * time) },
        { ...quick, horizons: [32 * 24], workers: 2 },
      ),
    ]);
    expect(days.effects.map(({ estimate: value }, at) => value / (at === 1 ? 32 : 1))).toEqual(
      months.effects.map(({ estimate: value }) => value),
    );
  });

  test("populations, subgroups, weights, clusters and missing statuses all apply", async () => {
    const more = {
      status: Array.from(data.status, (status, row) => (row % 15 === 0 ? null : status)),
      weight: data.x5.map((x) => Math.exp(0.3 * x)),
      site: data.x5.map((_, row) => row % 150),
    };
    const subgroups = [{ column: "x6", cuts: [0] }];
    const asked = {
      ...quick,
      population: "treated",
      weights: "weight",
      cluster: "site",
      subgroups,
    };
    const result = await estimate({ ...data, ...more }, asked);
    expect(result.rows.reasons).toEqual([{ reason: "missing-outcome", count: 80 }]);
    expect(result.subgroups).toHaveLength(6);
    for (const row of [...result.effects, ...result.subgroups!])
      expectNear(row, truth.effect(row, result.settings));
    expect(result.heterogeneity!.map(({ estimand }) => estimand)).toEqual(
      result.effects.map(({ estimand }) => estimand),
    );
  });

  test("censoring that hangs on a covariate, a site and the dose is undone", async () => {
    const random = new Random(3);
    const rows = Array.from({ length: 3000 }, () => {
      const [x, site] = [random.normal(), random.below(40)];
      const [dose, risk] = [4 * random.uniform(), Math.sign(x) * 0.7 + (site % 2 ? 0.5 : -0.5)];
      const end = -Math.log(random.uniform()) / (0.1 * Math.exp(risk - 0.2 * dose));
      const leaving = -Math.log(random.uniform()) / (0.05 * Math.exp(risk + 0.3 * dose));
      return { dose, x, site: `site ${site}`, time: Math.min(end, leaving), died: end < leaving };
    });
    const asked = {
      treatment: "dose",
      outcome: "time",
      status: "died",
      horizons: [8],
      doses: [1, 3],
    };
    const result = await estimate(rows, { ...asked, covariates: "rest", bootstrap: 99 });
    const naive = await estimate(rows, { ...asked, ...plain, bootstrap: 99 });
    const alive = (dose) =>
      [1.2, 0.2, -0.2, -1.2].reduce(
        (sum, risk) => sum + Math.exp(-0.8 * Math.exp(risk - 0.2 * dose)) / 4,
        0,
      );
    for (const dose of [1, 3]) expectNear(rowOf(result.responses, "survival", dose), alive(dose));
    expect(rowOf(naive.responses, "survival", 3).estimate).toBeGreaterThan(
      rowOf(result.responses, "survival", 3).estimate + 0.02,
    );
    expect(result.averageSlopes).toMatchObject([{ estimand: "restricted-mean", at: 8 }]);
  });

  test("a study that closes soon after late entrants join gets a warning, which its remedy ends", async () => {
    const open = data.x6.map((x) => (x > 0 ? 10 : 60));
    const closed = {
      ...data,
      outcome: data.outcome.map((time, row) => Math.min(time, open[row])),
      status: data.status.map((status, row) => (data.outcome[row] > open[row] ? 0 : status)),
    };
    const { warnings } = await estimate(closed, { ...quick, bootstrap: 0 });
    expect(warnings).toMatchObject([{ code: "short-follow-up" }]);
    const mended = await estimate(closed, {
      ...quick,
      bootstrap: 0,
      ...warnings[0].remedies![0].set,
    });
    expect(mended.warnings).toEqual([]);
  });
});

describe("in a trial", () => {
  const random = new Random(4);
  // Site 1 has the sicker rows, treats more of them, and loses them sooner.
  const rows = Array.from({ length: 4000 }, (_, row) => {
    const site = row % 2;
    const arm = random.bernoulli(site ? 0.7 : 0.3);
    const end = -Math.log(random.uniform()) / ((site ? 0.2 : 0.04) * (arm ? 0.7 : 1));
    const leaving = -Math.log(random.uniform()) / (site ? 0.2 : 0.02);
    return { arm, site, psu: row % 60, time: Math.min(end, leaving), died: end < leaving };
  });
  const asked = {
    treatment: "arm",
    outcome: "time",
    status: "died",
    covariates: [],
    horizons: [8],
  };
  const alive = (arm) => (Math.exp(-1.6 * (arm ? 0.7 : 1)) + Math.exp(-0.32 * (arm ? 0.7 : 1))) / 2;

  test("without covariates, the curves are Kaplan and Meier's", async () => {
    const { survival } = await estimate(rows, { ...asked, randomized: true, bootstrap: 0 });
    for (const point of survival!) expect(point.estimate).toBeCloseTo(point.unadjusted!, 6);
  });

  test.each([{}, { strata: "site", cluster: "psu" }])(
    "blocks may differ in censoring %j",
    async (more) => {
      const result = await estimate(rows, {
        ...asked,
        ...more,
        randomized: { blocks: "site" },
        bootstrap: 99,
      });
      for (const arm of [0, 1]) expectNear(rowOf(result.responses, "survival", arm), alive(arm));
      const text = report(result, { format: "markdown" });
      expect(text).toMatch(/assuming that it was dealt by lot/);
      expect(text).not.toMatch(/hidden confound/i);
    },
  );
});

describe("real data", () => {
  const read = (name) => readTable(readFileSync(sharedData(name)));

  testWithData("GBSG has its published Kaplan–Meier figures", async () => {
    const asked = { treatment: "hormon", outcome: "rfstime", status: "status", horizons: [1826] };
    const result = await estimate(await read("gbsg.csv"), {
      ...asked,
      ...plain,
      quantiles: [0.5, 0.9],
    });
    expect(result.responses.map(({ estimate: value }) => Number(value.toPrecision(4)))).toEqual([
      0.4368, 0.5812, 1265, 1414, 1528, 2018,
    ]);
    // The second median's upper limit is not reached, and nor is the 0.9 quantile.
    expect(result.responses.at(-1)).toMatchObject({ lower: 1918, upper: null });
    expect(result.warnings).toMatchObject([
      { code: "short-follow-up", estimand: "quantile", at: 0.9 },
    ]);
  });

  testWithData("Rotterdam agrees with grf", async () => {
    const { effects, warnings } = await estimate(await read("rotterdam.csv"), {
      treatment: "hormon",
      outcome: "dtime",
      status: "death",
      covariates: "age meno size grade nodes pgr er".split(" "),
      where: { nodes: { min: 1 } },
      horizons: [1826],
    });
    expect(Math.abs(effects[0].estimate - 0.049)).toBeLessThan(0.035);
    expect(Math.abs(effects[1].estimate - 95)).toBeLessThan(28);
    expect(warnings.map(({ code }) => code)).not.toContain("short-follow-up");
  });
});
