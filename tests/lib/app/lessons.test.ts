import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { badCovariates, drawResidents } from "../../../web/app/learn/experiments/bad-covariates.js";
import { beyondTheMean } from "../../../web/app/learn/experiments/beyond-the-mean.js";
import { bias } from "../../../web/app/learn/experiments/bias.js";
import { censoring } from "../../../web/app/learn/experiments/censoring.js";
import { confounding } from "../../../web/app/learn/experiments/confounding.js";
import { coverage, usualHits } from "../../../web/app/learn/experiments/coverage.js";
import { failure } from "../../../web/app/learn/experiments/failure.js";
import { instrument } from "../../../web/app/learn/experiments/instrument.js";
import { weighByLookAlikes } from "../../../web/app/learn/experiments/look-alikes.js";
import { parallelTrends } from "../../../web/app/learn/experiments/parallel-trends.js";
import { steps } from "../../../web/app/learn/experiments/steps.js";
import { findTerms } from "../../../web/app/learn/glossary.js";
import { readSettings } from "../../../web/app/learn/settings.js";
import { tell, variable } from "../../../web/app/learn/story.js";

/** Two lessons repeat a study 100 times for each seed, which takes minutes. */
const whole = Boolean(process.env.BNNW_WHOLE_LESSONS);

/** The findings at a lesson's default settings, for seeds 1 to 20. */
async function overSeeds(experiment, { bootstrap = 0, samples = 0 } = {}) {
  const all = [];
  for (let seed = 1; seed <= 20; seed++) {
    const { settings } = readSettings(experiment.controls, `seed=${seed}`);
    await experiment.run(whole || !samples ? settings : { ...settings, samples }, {
      options: whole ? { workers: 0 } : { workers: 0, bootstrap },
      first: false,
      show: (findings) => {
        all[seed - 1] = findings;
      },
    });
  }
  return all;
}

function expectClaim(experiment, all) {
  const verdicts = all.map(experiment.judge);
  const against = verdicts.filter(({ claimShows }) => !claimShows).map(({ text }) => text);
  if (whole) console.log(`The claim shows for ${20 - against.length} seeds of 20.`, against);
  expect(verdicts).toHaveLength(20);
  expect(against.length, against.join("\n")).toBeLessThanOrEqual(2);
}

describe("a default shows its claim for 18 seeds of 20", { timeout: 1_200_000 }, () => {
  test.each([
    ["confounding", confounding, {}],
    ["bias", bias, { samples: 2 }],
    ["steps", steps, {}],
    ["beyond-the-mean", beyondTheMean, {}],
    ["failure", failure, { bootstrap: 99 }],
    ["bad-covariates", badCovariates, {}],
    ["censoring", censoring, {}],
    ["instrument", instrument, {}],
    ["parallel-trends", parallelTrends, { bootstrap: 199 }],
  ])("%s", async (_, experiment, savings) => {
    expectClaim(experiment, await overSeeds(experiment, savings));
  });

  test("coverage", async () => {
    const all = await overSeeds(coverage, { samples: 4, bootstrap: 199 });
    expectClaim(coverage, all);
    // Four studies say little, so the seeds' first four are also judged as one run.
    const effects = [0, 1, 2].map((method) =>
      all.flatMap((one) => one.effects[method].slice(0, 4)),
    );
    expect(coverage.judge({ ...all[0], effects })).toMatchObject({ claimShows: true });
  });
});

test.each([
  ["confounding", confounding, "strength=0"],
  ["bad-covariates", badCovariates, "through=0&pull=0"],
  ["censoring", censoring, "dropout=1"],
  ["failure", failure, "hidden=0&always=0"],
  ["instrument", instrument, "strength=20&leak=0.5"],
  ["beyond-the-mean", beyondTheMean, "degree=1&spread=1"],
])("%s claims nothing where there is nothing to show", async (_, experiment, query) => {
  let verdict: unknown;
  await experiment.run(readSettings(experiment.controls, query).settings, {
    options: { workers: 0, bootstrap: 0 },
    show: (findings) => {
      verdict = experiment.judge(findings);
    },
  });
  expect(verdict).toMatchObject({ claimShows: false });
});

test.each([
  [confounding, "strength=3&effect=-2&rows=3000&seed=9"],
  [bias, "treatment=binary&rows=2000&samples=300&seed=9"],
  [steps, "step=4&strength=0.5&folds=10&rows=200&seed=9"],
  [coverage, "confidence=0.99&strength=0&rows=200&samples=200&seed=9"],
  [beyondTheMean, "degree=bic&spread=0.5&rows=3000&seed=9"],
  [failure, "hidden=2&always=60&rows=5000&seed=9"],
])("a released link keeps its settings (%#)", ({ controls }, query) => {
  const { settings, problems } = readSettings(controls, query);
  expect(problems).toEqual([]);
  for (const [name, text] of new URLSearchParams(query)) expect(`${settings[name]}`).toBe(text);
});

test("a released link that leaves a setting out keeps the value that it meant", () => {
  expect(readSettings(failure.controls, "hidden=1.5").settings.always).toBe(0);
  expect(readSettings(beyondTheMean.controls, "degree=1").settings.spread).toBe(2);
  expect(steps.controls.step.choices.find(({ value }) => value === 4)?.label).toMatch(/Calibrate/);
});

test("a story changes units, and no effect", () => {
  const story = {
    treatment: { name: "Spending", centre: 5 },
    outcome: { name: "Profit", centre: 6 },
    covariates: [variable("Footfall", 400, 80)],
  };
  const sample = simulate("curved-dose", { rows: 3 });
  const { data, truth } = tell(story, sample);
  expect(data.Footfall[2]).toBeCloseTo(400 + 80 * sample.data.x1[2]);
  // The design's curve is 1 + d/2 − d²/4.
  expect(truth.response({ treatment: 6 })).toBeCloseTo(7.25);
  expect(truth.effect({ treatment: 3, reference: 6 })).toBeCloseTo(-2.25);
});

/** Least squares' coefficient on the first regressor, by sweeping the others out. */
function coefficient(outcome, first, ...others) {
  const dot = (a, b) => a.reduce((sum, value, row) => sum + value * b[row], 0);
  let columns = [outcome, first, ...others, outcome.map(() => 1)];
  while (columns.length > 2) {
    const swept = columns.pop();
    columns = columns.map((column) => {
      const slope = dot(column, swept) / dot(swept, swept);
      return column.map((value, row) => value - slope * swept[row]);
    });
  }
  return dot(columns[0], columns[1]) / dot(columns[1], columns[1]);
}

test("the walking club's total, direct and collided effects are what path analysis gives", () => {
  const { data } = drawResidents(40_000, 1, 0.7, 1);
  const given = (...more) =>
    coefficient(
      data.Fitness,
      data.Club,
      data["Earlier fitness"],
      ...more.map((name) => data[name]),
    );
  expect(given()).toBeCloseTo(1, 1);
  expect(given("Hours walked")).toBeCloseTo(0.3, 1);
  // Fitness has noise of variance 1.49, and gear holds that, 2 for membership, and noise of 1.
  expect(given("Gear bought")).toBeCloseTo(1 - (2 * 1.49) / 2.49, 1);
});

test("a cross-fitted row learns nothing from its own fold", () => {
  const sample = simulate("adjustable", { rows: 100 });
  const weight = (folds) => weighByLookAlikes(sample, folds).weights[0];
  const before = [weight(5), weight(null)];
  // Row 5 shares a fold with row 0, and becomes its twin.
  for (const name of sample.options.covariates) sample.data[name][5] = sample.data[name][0];
  expect(weight(5)).toBe(before[0]);
  expect(weight(null)).not.toBe(before[1]);
});

test("the usual counts of hits are the binomial's quantiles", () => {
  expect(usualHits(100, 0.95)).toEqual([90, 99]);
  expect(usualHits(100, 0.5)).toEqual([40, 60]);
  expect(usualHits(200, 0.99)).toEqual([195, 200]);
  expect(usualHits(0, 0.95)).toEqual([0, 0]);
});

test("a passage keeps its text, and explains the first use of each whole term", () => {
  const terms = findTerms("AIPW unfolds a hidden confounder; a Fold, a fold.").filter(
    ({ meaning }) => meaning,
  );
  expect(terms.map(({ text }) => text)).toEqual(["AIPW", "hidden confounder;", "Fold,"]);
  const word = fc.oneof(fc.string(), fc.constantFrom("bias", "IPW", "weights", " ", "."));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const pieces = findTerms(words.join(""));
      expect(pieces.map(({ text }) => text).join("")).toBe(words.join(""));
    }),
    { seed: 1 },
  );
});
