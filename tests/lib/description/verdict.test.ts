import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { clarityOf, verdictOf } from "../../../web/lib/description/verdict.js";

test("no seed calls an effect clear where another calls it unclear", async () => {
  const { data, options } = simulate("adjustable", { rows: 400 });
  const [{ lower }] = (await estimate(data, options)).effects;
  const outcome = data.outcome.map((value, row) => value - lower! * data.treatment[row]);
  const found = new Set();
  for (let seed = 1; seed <= 8; seed++) {
    const result = await estimate({ ...data, outcome }, { ...options, seed });
    found.add(clarityOf(result, result.effects[0]));
  }
  expect(found).toContain("edge");
  expect(found.has("clear") && found.has("unclear")).toBe(false);
});

const { data, options } = simulate("binary-outcome", { rows: 500 });
const result = await estimate(data, options);

test.each([
  [[], "sound"],
  [["constant-covariate"], "sound"],
  [["a-later-warning"], "care"],
  [["few-clusters", "poor-overlap"], "doubt"],
])("the warnings %j give the verdict %s", (codes, level) => {
  const warnings = codes.map((code) => ({ code, message: code }));
  expect(verdictOf({ ...result, warnings }).level).toBe(level);
});

test("the command gives the verdict, and an effect on a chance in percentage points", () => {
  const text = summary(result);
  expect(text).toContain(verdictOf(result).text);
  const [, shown] = text.match(/in percentage points\n.*\n +1 +([\d.]+)/)!;
  expect(Number(shown)).toBeCloseTo(100 * result.effects[0].estimate, 1);
});
