import { estimate, estimatesCsv, predictEffects, readTable, rowsCsv } from "bnnw";
import { plotGain, plotRule } from "bnnw/plot";
import { report } from "bnnw/report";
import { describe, expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { Random } from "../../../web/lib/simulate/random.js";
import { document, panelsOf, textsOf, valuesOf } from "../plot/reading.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rmse = (found, truth) => Math.sqrt(mean(found.map((own, at) => (own - truth[at]) ** 2)));

/** Confounded by age. `effect` is that of the level "mail", and "call" has minus that. */
function people(count, effect, { seed = 1, levels = ["mail"], noise = 0.5 } = {}) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const row = {
      age: Math.round(20 + 50 * random.uniform()),
      region: ["<b>north", "south", "east", "west"][random.below(4)],
      member: random.uniform() < 0.5,
      score: random.normal(),
    };
    const isTreated = random.uniform() < row.age / 90;
    const offer = isTreated ? levels[random.below(levels.length)] : "none";
    const truth = effect(row);
    const gain = { mail: truth, call: -truth, none: 0 }[offer];
    return { ...row, offer, truth, spend: row.age / 20 + gain + noise * random.normal() };
  });
}

const covariates = ["age", "region", "member", "score"];
const run = (rows, targeting, more = {}) =>
  estimate(rows, {
    ...{ treatment: "offer", outcome: "spend", covariates, bootstrap: 99, workers: 0 },
    targeting,
    ...more,
  });

const corner = ({ age, region }) => 2 * (age >= 40 && ["<b>north", "east"].includes(region));
const rows = people(1500, corner);
const truths = rows.map(({ truth }) => truth);
const result = await run(rows, { cost: 1 });
const { targeting } = result;

describe("with an effect in one corner", () => {
  test("predictions are near the truth, here and in new rows", () => {
    expect(rmse(targeting.predictions, truths)).toBeLessThan(0.3);
    const fresh = people(300, corner, { seed: 2 });
    const wanted = fresh.map(({ truth }) => truth);
    expect(rmse(predictEffects(result, fresh), wanted)).toBeLessThan(0.3);
    const [first, second] = targeting.modifiers;
    expect([first.covariate, second.covariate].sort()).toEqual(["age", "region"]);
    expect(first.share + second.share).toBeGreaterThan(0.95);
  });

  test("the area, the curve and the fifths are those of the true ranking", () => {
    // A share p has an effect of 2, and the rest none.
    const p = mean(truths) / 2;
    const { area, curve, fifths } = targeting;
    expect(Math.abs(area.estimate + 2 * p * Math.log(p))).toBeLessThan(3 * area.stdError);
    expect(area.pValue).toBeLessThan(1e-6);
    for (const { share, estimate: gain, stdError } of curve)
      expect(Math.abs(gain - 2 * (Math.min(1, p / share) - p))).toBeLessThan(4 * stdError + 1e-9);
    expect(fifths[0].estimate).toBeCloseTo(2, 0);
    expect(mean(fifths.map((row) => row.estimate))).toBeCloseTo(result.effects[0].estimate, 1);
  });

  test("the rule finds the corner, and its value is the corner's gain less the cost", () => {
    const { choices, value, overEveryone, recommended, text } = targeting.rule;
    expect(mean(choices.map((own, at) => (own === "mail") === truths[at] > 0))).toBeGreaterThan(
      0.97,
    );
    expect(text).toMatch(/^Set offer to mail where .*age is at least 4[01].*otherwise to none\.$/);
    expect(recommended).toBe(true);
    const p = mean(truths) / 2;
    expect(Math.abs(value.estimate - p)).toBeLessThan(3 * value.stdError);
    expect(Math.abs(overEveryone.estimate - (1 - p))).toBeLessThan(3 * overEveryone.stdError);
  });

  test("a saved result predicts the same, and other workers give the same bits", async () => {
    const saved = JSON.parse(JSON.stringify(result));
    expect(saved).toEqual(result);
    expect(predictEffects(saved, rows)).toEqual(predictEffects(result, rows));
    expect((await run(rows, { cost: 1 }, { workers: 2 })).targeting).toEqual(targeting);
    expect((await run(rows, false)).effects).toEqual(result.effects);
  });

  test("a new table may be written otherwise, but may lack no column and invent no level", async () => {
    const row = { age: 50, region: "east", member: true, score: 0 };
    const table = await readTable("score,member,region,age\n0,Yes,East,50\n0,No,,50\n");
    const [same, unknown] = predictEffects(result, table);
    expect([same]).toEqual(predictEffects(result, [row]));
    expect(unknown).toBeCloseTo(1, 0);
    const { age: _, ...ageless } = row;
    expect(() => predictEffects(result, [ageless])).toThrow(/no column "age"/);
    expect(() => predictEffects(result, [{ ...row, region: "eats" }])).toThrow(/never saw.*"east"/);
    expect(() => predictEffects(result, [{ ...row, age: "old" }])).toThrow(/it held numbers/);
    expect(() => predictEffects({ ...result, targeting: undefined }, [row])).toThrow(
      /no targeting/,
    );
  });

  test("every output has the curve and the rule, and the user's words stay text", () => {
    const [panel] = panelsOf(plotGain(result, { document }));
    expect(valuesOf(panel, "circle", "cy")).toEqual(
      targeting.curve.map((row) => expect.closeTo(row.estimate, 1)),
    );
    expect(textsOf(plotRule(result, { document })).join("|")).toMatch(/If region is .*<b>north/);
    expect(summary(result).replace(/\s+/g, " ")).toContain(targeting.rule.text);
    for (const format of ["html", "markdown", "latex"]) {
      const text = report(result, { format });
      expect(text).toMatch(/Whom to treat/);
      expect(text).not.toMatch(/undefined|NaN|[^\\]<b>north/);
    }
    expect(rowsCsv(result).split("\r\n", 2)).toEqual([
      "row,weight,predictedEffect,ruleChoice",
      `1,${result.weights[0]},${targeting.predictions[0]},${targeting.rule.choices[0]}`,
    ]);
    expect(estimatesCsv(result)).toMatch(/^fifths,spend/m);
  });
});

test("a row's own outcome does not move its prediction", async () => {
  const changed = rows.map((row, at) => (at === 7 ? { ...row, spend: row.spend + 40 } : row));
  const { predictions } = (await run(changed, true)).targeting;
  expect(Math.abs(predictions[7] - targeting.predictions[7])).toBeLessThan(0.3);
});

test("a constant effect gives flat predictions, says so, and urges no rule", async () => {
  const flat = await run(
    people(1000, () => 1),
    { cost: 1 },
  );
  expect(rmse(flat.targeting.predictions, Array(1000).fill(1))).toBeLessThan(0.12);
  expect(flat.targeting.rule.recommended).toBe(false);
  const text = summary(flat).replace(/\s+/g, " ");
  expect(text).toMatch(/no evidence that the effect differs/);
  expect(text).not.toMatch(/Whom to treat|Set offer/);
});

test("a budget is kept and spent on those who gain most, in the preferred direction", async () => {
  const sloped = people(1000, ({ score }) => -2 - score);
  const { rule, area } = (await run(sloped, { budget: 0.3, depth: 1, prefer: "lower" })).targeting;
  const treated = sloped.filter((_, at) => rule.choices[at] === "mail");
  expect(treated.length).toBeLessThanOrEqual(300);
  expect(treated.length).toBeGreaterThan(250);
  expect(mean(treated.map(({ score }) => score))).toBeGreaterThan(1);
  expect(rule.tree).toHaveLength(2);
  expect(Math.min(area.lower, rule.overRandom.lower)).toBeGreaterThan(0);
});

test("each of several levels has its predictions and its cost", async () => {
  const three = people(900, ({ member }) => (member ? 2 : -2), { levels: ["mail", "call"] });
  const found = await run(three, { cost: { mail: 1, call: 0.5 } }, { reference: "none" });
  const wanted = three.map(({ truth }) => -truth);
  expect(rmse(found.targeting.predictions.call, wanted)).toBeLessThan(0.25);
  expect(Object.keys(predictEffects(found, three)).sort()).toEqual(["call", "mail"]);
  expect(found.targeting.rule.choices).toEqual(three.map((row) => (row.member ? "mail" : "call")));
  expect(found.targeting.rule.text).toMatch(/member is (true|false)/);
  expect(found.targeting.rule.value.estimate).toBeCloseTo(1.25, 0);
  expect(summary(found)).toMatch(/Area under each level's curve/);
});

test("weights, dropped rows, counts and missing covariates keep each row in its place", async () => {
  const gappy = people(800, ({ score }) => 2 * (score > 0)).map((row, at) => ({
    ...row,
    score: row.score > 0 ? null : row.score,
    spend: at % 10 === 1 ? null : row.spend,
    offer: at % 10 === 2 ? null : row.offer,
    weight: row.score > 0 ? 3 : 1,
  }));
  for (const role of ["weights", "frequency"]) {
    const more = { [role]: "weight", missingOutcomes: "drop" };
    const { predictions, rule } = (await run(gappy, { cost: 1 }, more)).targeting;
    const isKept = (_, at) => at % 10 !== 1 && at % 10 !== 2;
    expect(predictions.map((own) => own !== null)).toEqual(gappy.map(isKept));
    const wanted = gappy.filter(isKept).map(({ truth }) => truth);
    expect(rmse(predictions.filter(isKept), wanted)).toBeLessThan(0.25);
    expect(rule.text).toBe("Set offer to mail where score is missing; otherwise to none.");
    expect(rule.tree.find(({ treatment }) => treatment === "mail").share).toBeCloseTo(0.75, 1);
  }
});

test("copies of a row in one cluster add no certainty", async () => {
  const once = people(300, corner).map((row, id) => ({ ...row, id }));
  const more = { cluster: "id", randomized: true, bootstrap: 199 };
  const [one, four] = await Promise.all(
    [once, [...once, ...once, ...once, ...once]].map((own) => run(own, true, more)),
  );
  expect(four.targeting.area.stdError / one.targeting.area.stdError).toBeGreaterThan(0.75);
});

test("without draws nothing is tested or urged", async () => {
  const bare = await run(rows.slice(0, 200), true, { bootstrap: 0 });
  expect(bare.targeting.area).toMatchObject({ pValue: null, lower: null });
  expect(summary(bare).replace(/\s+/g, " ")).toMatch(/was not tested/);
});

test.each([
  [true, { treatment: "score", covariates: ["age"] }, /a dose/],
  [true, { outcome: ["spend", "truth"] }, /several outcomes/],
  [true, { instrument: "member", covariates: ["age"] }, /"instrument"/],
  [true, { outcome: "age", status: "member", covariates: ["score"] }, /"status"/],
  [true, { population: "treated" }, /"population"/],
  [true, { method: "ipw" }, /does not learn the outcome/],
  [true, { randomized: true, covariates: [] }, /no covariates/],
  [{ depth: 3 }, {}, /Give 1 or 2/],
  [{ budget: 30 }, {}, /at most 1/],
  [{ cost: { post: 1 } }, {}, /must name each level/],
  [{ covariates: ["truth"] }, {}, /targeting\.covariates/],
  [{ costs: 1 }, {}, /no option "targeting.costs"/],
])("targeting %j with %j is refused", async (asked, more, message) => {
  await expect(run(rows.slice(0, 200), asked, more)).rejects.toThrow(message);
});
