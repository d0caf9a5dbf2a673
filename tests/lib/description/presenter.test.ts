import { estimate, estimatesCsv, readTable } from "bnnw";
import * as plots from "bnnw/plot";
import { report } from "bnnw/report";
import { describe, expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { document } from "../plot/reading.js";
import { study } from "../prepare/study.js";

const data = study(400);
const quick = { outcome: "y", covariates: ["age", "score"], bootstrap: 39, workers: 0 };
const inOneLine = (result) => summary(result).replace(/\s+/g, " ");

describe("a table's words for yes and no", async () => {
  const rows = data.t.map((t, row) => [
    ...[t ? "Yes" : "No", data.y[row] > 0.5 ? "y" : "n", row % 2 ? "yes" : "no"],
    ...[data.y[row], data.age[row], data.score[row]],
  ]);
  const table = await readTable(new Blob([["t,ill,old,y,age,score", ...rows].join("\n")]));
  const asked = { ...quick, treatment: "t", subgroups: ["old"], oddsBounds: [2] };
  const chance = await estimate(table, { ...asked, outcome: "ill" });
  const spread = await estimate(table, { ...asked, quantiles: [0.25, 0.001], thresholds: [1] });
  const targeted = await estimate(table, { ...quick, treatment: "t", targeting: true });
  const timed = await estimate(table, {
    ...quick,
    treatment: "t",
    outcome: "age",
    status: "ill",
    covariates: ["score"],
  });

  test("are what people read, while programs keep their booleans", () => {
    expect(inOneLine(chance)).toContain(
      "t to Yes rather than No changes the chance that ill is y ",
    );
    expect(report(chance, { treatment: true })).toBe(report(chance));
    expect(estimatesCsv(chance)).toMatch(/\nsubgroups,ill,mean,,old,no,Yes,No,/);
    expect(chance.effects[0]).toMatchObject({ treatment: true, reference: false });
    expect(chance.coefficients.map(({ term }) => term)).toEqual(["false", "true"]);
    expect(spread.warnings.map(({ message }) => message).join()).not.toMatch(/true|false/);
  });

  // These name no level.
  const names = Object.keys(plots).filter(
    (name) => !/Dose|Slopes|Weights|Cohorts|EventStudy/.test(name),
  );
  test.each(names)("reach %s", (name) => {
    const options = { document, treatment: true, treatments: [true] };
    const svg = { ...plots }[name](
      { plotMethods: [spread], plotSurvival: timed, plotGain: targeted, plotRule: targeted }[
        name
      ] ?? spread,
      options,
    );
    expect(`${svg.textContent} ${svg.getAttribute("aria-label")}`).not.toMatch(/true|false/);
  });
});

test("the headline follows the plotted curve when a crowded end falls steeply", async () => {
  // The curve rises by 1 a unit from 2 on. A fifth of the rows lie below that, where it falls by 10.
  const dose = Array.from({ length: 1000 }, (_, row) =>
    row < 200 ? row / 100 : 2 + (row - 200) / 20,
  );
  const y = dose.map((t, row) => (t < 2 ? 22 - 10 * t : t) + Math.sin(row * row));
  const result = await estimate(
    { dose, y },
    { ...quick, treatment: "dose", covariates: [], method: "unadjusted" },
  );
  expect(result.averageSlopes[0].upper).toBeLessThan(0);
  const text = inOneLine(result);
  const [, from, to, slope] = /From (\S+) to (\S+), the curve changes by \+(\S+)/
    .exec(text)
    .map(Number);
  const at = (t) => result.responses.find(({ treatment }) => treatment === t).estimate;
  expect(slope).toBeCloseTo((at(to) - at(from)) / (to - from), 2);
  expect(Math.abs(slope - 1)).toBeLessThan(0.1);
  expect(text).toContain("The average slope in the tables has the other sign");
});

test("every verdict says what was looked for, and what no check can see", async () => {
  const result = await estimate(data, { ...quick, treatment: "t" });
  for (const warnings of [[], [{ code: "poor-overlap", message: "" }]]) {
    expect(inOneLine({ ...result, warnings })).toMatch(
      /look for imbalance.* None can see a common cause/,
    );
  }
});

test("a curve that is asked for at its reference alone has no effect, and says so", async () => {
  const result = await estimate(data, { ...quick, treatment: "dose", doses: [5], reference: 5 });
  for (const text of [inOneLine(result), report(result)]) {
    expect(text).toMatch(/holds no effect.*Outcome under each treatment/s);
  }
});
