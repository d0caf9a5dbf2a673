import { readFileSync } from "node:fs";
import { estimate, readTable } from "bnnw";
import { expect } from "vitest";
import { sharedData, testWithData } from "../../support/shared-data.js";

const read = (name) => readTable(readFileSync(sharedData(name)));
const codes = (result) => result.warnings.map((warning) => warning.code);

const pension = {
  treatment: "e401",
  outcome: "net_tfa",
  covariates: "age inc educ fsize marr twoearn db pira hown".split(" "),
};

const expectNear = (row, peer, error) => expect(Math.abs(row.estimate - peer)).toBeLessThan(error);

testWithData("Hillstrom's e-mails have their plain effects, or a little sharper", async () => {
  const { effects, plainEffects, warnings } = await estimate(await read("hillstrom.csv"), {
    treatment: "segment",
    outcome: ["visit", "conversion", "spend"],
    covariates: "rest",
    randomized: true,
  });
  const plain = [
    [0.0766, 0.0034],
    [0.0452, 0.0032],
    [0.0068, 0.0009],
    [0.0031, 0.0008],
    [0.77, 0.145],
    [0.424, 0.13],
  ];
  for (const [at, [difference, error]] of plain.entries()) {
    expectNear(effects[at], difference, error / 2);
    expectNear(plainEffects[at], difference, error / 10);
    expect(plainEffects[at].efficiency).toBeGreaterThan(1 / 1.03 ** 2);
  }
  expect(warnings).toEqual([]);
});

testWithData("NHANES agrees with R's survey package, in its standard error too", async () => {
  const { effects, diagnostics } = await estimate(await read("nhanes_chol.csv"), {
    treatment: "female",
    outcome: "HI_CHOL",
    covariates: ["race", "agecat"],
    categorical: ["race"],
    weights: "WTMEC2YR",
    strata: "SDMVSTRA",
    cluster: "SDMVPSU",
  });
  expectNear(effects[0], 0.0202, 0.003);
  expect(Math.abs(effects[0].stdError / 0.0078 - 1)).toBeLessThan(0.15);
  expect(diagnostics.survey.degreesOfFreedom).toBe(16);
});

testWithData("the effects of taking part in a 401(k) agree with DoubleML's", async () => {
  const asked = { ...pension, treatment: "p401", instrument: "e401", quantiles: [0.25, 0.5, 0.75] };
  const { effects } = await estimate(await read("401k.csv"), asked);
  const peers = [
    [10_710, 1740],
    [1600, 340],
    [7200, 650],
    [20_550, 2480],
  ];
  for (const [at, [peer, error]] of peers.entries()) expectNear(effects[at], peer, 1.5 * error);
});

testWithData(
  "the 401(k) effects agree with published ones, without an overlap warning",
  async () => {
    const table = await read("401k.csv");
    const result = await estimate(table, { ...pension, quantiles: [0.1, 0.25, 0.5, 0.75, 0.9] });
    // The mean's range holds DoubleML's results. The others are the paper's LDML intervals.
    const ranges = [
      [7000, 9300],
      [564, 2366],
      [410, 1590],
      [3531, 5469],
      [9804, 15298],
      [14839, 26575],
    ];
    for (const [i, [low, high]] of ranges.entries()) {
      const effect = result.effects[i];
      expect(effect.estimate).toBeGreaterThan(low);
      expect(effect.estimate).toBeLessThan(high);
      if (i > 0) expect(effect.upper - effect.lower).toBeLessThan(high - low);
    }
    expect(codes(result)).not.toContain("poor-overlap");
    const unadjusted = await estimate(table, { ...pension, method: "unadjusted", bootstrap: 0 });
    expect(unadjusted.effects[0].estimate).toBeCloseTo(19559.34, 1);
  },
);

testWithData("a covariate that follows the treatment shows as poor overlap", async () => {
  const covariates = [...pension.covariates, "p401"];
  const result = await estimate(await read("401k.csv"), { ...pension, covariates, bootstrap: 0 });
  const [cause, overlap] = result.warnings;
  expect(cause).toMatchObject({ code: "post-treatment", columns: ["p401"] });
  expect(overlap).toMatchObject({ code: "poor-overlap" });
  expect(overlap.message).toContain('"p401"');
});

testWithData(
  "LaLonde's data warn for everyone, and hold the experiment for the treated",
  async () => {
    const table = await read("lalonde_psid.csv");
    const covariates = "age education black hispanic married nodegree re74 re75".split(" ");
    const options = { treatment: "treat", outcome: "re78", covariates };
    const everyone = await estimate(table, { ...options, bootstrap: 0 });
    const [copies, overlap] = everyone.warnings;
    // The comparison group holds 140 rows more than once, earnings to the cent included.
    expect(copies.code).toBe("repeated-rows");
    expect(overlap.message).toMatch(/Overlap is poor.*population "treated"/);
    const [effect] = (await estimate(table, { ...options, population: "treated" })).effects;
    expect(effect.lower).toBeLessThan(1794);
    expect(effect.upper).toBeGreaterThan(1794);
  },
);

testWithData(
  "quitting smoking in NHEFS agrees with Hernán and Robins, without warnings",
  async () => {
    const result = await estimate(await read("nhefs.csv"), {
      treatment: "qsmk",
      outcome: "wt82_71",
      covariates: "sex race age education smokeintensity smokeyrs exercise active wt71".split(" "),
    });
    expect(Math.abs(result.effects[0].estimate - 3.44)).toBeLessThan(result.effects[0].stdError);
    expect(result.warnings).toEqual([]);
  },
);

testWithData("the unadjusted probit on the MSF data has the classical BIC", async () => {
  const result = await estimate(await read("msf.csv"), {
    treatment: "v001_Age_Of_Mother",
    outcome: "v120_PreTerm",
    covariates: [],
    link: "probit",
    method: "unadjusted",
    bootstrap: 0,
  });
  expect(result.diagnostics.bic.map((row) => row.bic.toFixed(2))).toEqual([
    "436.35",
    "430.43",
    "436.34",
  ]);
});
