import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { effectText } from "../../../web/lib/description/effects.js";
import { coefficientScale, isChance } from "../../../web/lib/description/scales.js";

const withoutScales = (result: object) =>
  JSON.parse(JSON.stringify(result), (key, value) =>
    ["scale", "binaryOutcome"].includes(key) ? undefined : value,
  );

async function analyse(design: string, more: object, change = (outcome: number) => outcome) {
  const { data, options } = simulate(design, { rows: 400 });
  const table = { ...data, outcome: Array.from(data.outcome, change) };
  // Results that lack the scales all follow a polynomial.
  const tuning = { curve: { flexible: false } };
  return estimate(table, { ...options, method: "unadjusted", bootstrap: 0, tuning, ...more });
}

test.each([
  ["confounded-binary", "probit", false, "identity", "probit"],
  ["confounded-binary", undefined, false, "identity", "logit"],
  ["confounded-dose", "logit", false, "identity", "logit"],
  ["confounded-mixed", "probit", false, "identity", "probit"],
  ["binary-outcome", "probit", true, "probit", "probit"],
  ["binary-outcome-dose", undefined, true, "logit", "logit"],
])("%s with thresholds and link %s, new or saved", async (design, link, chance, mean, share) => {
  const fresh = await analyse(design, { link, thresholds: [0.5] });
  for (const result of [fresh, withoutScales(fresh)]) {
    expect(isChance(result)).toBe(chance);
    const scales = result.coefficients.map((row) => [row.estimand, coefficientScale(result, row)]);
    expect(new Set(scales.map(String))).toEqual(new Set([`mean,${mean}`, `distribution,${share}`]));
    const effect = { estimate: 0.25, stdError: 0.01, lower: null, upper: null };
    expect(Number(effectText(effect, result).estimate)).toBe(chance ? 25 : 0.25);
  }
});

test("an outcome between 0 and 1 is no chance", async () => {
  const squeeze = (outcome: number) => 1 / (1 + Math.exp(-outcome));
  const fresh = await analyse("confounded-dose", { link: "probit", thresholds: [0.5] }, squeeze);
  expect([fresh, withoutScales(fresh)].map(isChance)).toEqual([false, false]);
});

test("the command gives each coefficient its own scale", async () => {
  const text = summary(await analyse("confounded-dose", { link: "probit", thresholds: [0.5] }));
  expect(text).toMatch(/^ *Mean +t +identity /m);
  expect(text).toMatch(/^ *Share at or below 0.5 +t +probit /m);
  expect(text).not.toContain("probit link");
});
