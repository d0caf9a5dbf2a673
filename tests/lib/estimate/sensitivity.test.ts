import { estimate, sensitivity } from "bnnw";
import { plotOddsBounds, plotSensitivity } from "bnnw/plot";
import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { trueStrength } from "../../../web/app/learn/experiments/hidden-strength.js";
import { summary } from "../../../web/cli/summary.js";
import { eValueText, sensitivityText } from "../../../web/lib/description/sensitivity.js";
import { axisOf, document, heightsOf, panelsOf, textsOf, valuesOf } from "../plot/reading.js";

function analyse(design, more = {}, parameters = {}) {
  const { data, options } = simulate(design, { rows: 800, parameters });
  const half = Array.from(data.x3, (value) => (value > 0 ? "high" : "low"));
  return estimate({ ...data, half }, { ...options, bootstrap: 99, workers: 0, ...more });
}

const levels = await analyse("adjustable", {
  quantiles: [0.25, 0.5, 0.75],
  subgroups: ["half"],
  benchmarks: ["x1", ["x2", "x3"]],
  oddsBounds: [1.5, 2],
});
const dose = await analyse("confounded-dose", { benchmarks: ["x1"] });
const chance = await analyse("binary-outcome", { oddsBounds: [2] });
const plain = await analyse("adjustable", { method: "unadjusted" });
const { sensitivity: _, ...older } = levels;

const both = (share) => ({ outcomeShare: share, treatmentShare: share });
const nearest = (row) => Math.min(Math.abs(row.lowerBound), Math.abs(row.upperBound));

describe("sensitivity", () => {
  test("a bound is zero at the core's robustness value, for every effect and subgroup", () => {
    for (const result of [levels, dose, chance]) {
      expect(result.sensitivity.robustness.length).toBeGreaterThan(0);
      for (const [at, { value }] of result.sensitivity.robustness.entries()) {
        expect(nearest(sensitivity(result, both(value))[at])).toBeCloseTo(0, 9);
      }
    }
    expect(levels.sensitivity.subgroups).toHaveLength(2);
    for (const { column, group, value } of levels.sensitivity.subgroups) {
      expect(nearest(sensitivity(levels, { ...both(value), column, group })[0])).toBeCloseTo(0, 9);
    }
  });

  test("its limit is zero at the core's value for the limit", () => {
    const [{ valueAtLimit }] = levels.sensitivity.robustness;
    expect(sensitivity(levels, both(valueAtLimit))[0].lower).toBeCloseTo(0, 7);
  });

  test("a trial's bounds are their closed form, and no confounder gives the usual interval", () => {
    const scale = { estimate: 1, stdError: 0.1, residualSpread: 1, residualError: 0 };
    const scales = [{ treatment: 1, reference: 0, rieszSpread: 2, ...scale }];
    const trial = { ...levels, sensitivity: { ...levels.sensitivity, scales } };
    expect(sensitivity(trial, both(0.1))[0].upperBound).toBeCloseTo(1.211, 3);
    const halved = sensitivity(trial, { ...both(0.1), correlation: -0.5 })[0];
    expect(halved.lowerBound).toBeCloseTo(1 - 0.1054, 3);
    expect(sensitivity(trial, both(0))[0].upper).toBeCloseTo(1.196, 4);
  });

  test("a stronger confounder allows all that a weaker one does", () => {
    const saved = JSON.parse(JSON.stringify(levels));
    const share = fc.double({ min: 0, max: 0.999, noNaN: true });
    const holds = (first, second) => {
      const [weak, strong] = [Math.min, Math.max].map(
        (pick) => sensitivity(saved, both(pick(first, second)))[0],
      );
      expect(strong.lower).toBeLessThanOrEqual(weak.lower + 1e-9);
      expect(strong.upper).toBeGreaterThanOrEqual(weak.upper - 1e-9);
      expect(strong.lower).toBeLessThan(strong.lowerBound);
    };
    fc.assert(fc.property(share, share, holds), { seed: 1 });
  });

  test("without draws there are bounds and no limits", async () => {
    const result = await analyse("adjustable", { bootstrap: 0 });
    expect(sensitivity(result, both(0.1))[0]).toMatchObject({ lower: null, upper: null });
    expect(sensitivityText(result)).toMatch(/treatment and outcome\.$/);
  });

  test.each([
    [levels, undefined, "invalid-option", /Say how strong/],
    [levels, both(5), "invalid-option", /outcomeShare is 5.*0\.05/],
    [levels, { outcomeShare: 0.1, treatmentShare: 1 }, "invalid-option", /treatmentShare is 1/],
    [levels, both("0.1"), "invalid-option", /is "0.1"/],
    [levels, both(Number.NaN), "invalid-option", /is NaN/],
    [levels, { ...both(0), correlation: 2 }, "invalid-option", /correlation is 2/],
    [levels, { ...both(0), rho: 1 }, "unknown-option", /"rho"/],
    [levels, { ...both(0), column: "half" }, "invalid-option", /"low", "high"/],
    [levels, { ...both(0), group: "low" }, "invalid-option", /Choose from "half"/],
    [dose, { ...both(0), column: "half" }, "invalid-option", /no subgroups/],
    [plain, both(0), "unsupported-method", /"unadjusted" does not/],
    [older, both(0), "invalid-data", /Estimate it again/],
    [null, both(0), "invalid-data", /result of estimate/],
  ])("refusal %#", (result, confounding, code, message) => {
    expect(() => sensitivity(result, confounding)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});

describe("in words", () => {
  test("the sentence gives both values, and the command prints it and the tables", () => {
    const [{ value, valueAtLimit }] = levels.sensitivity.robustness;
    const sentence = sensitivityText(levels);
    expect(sentence.match(/[\d.]+(?=%)/g).map(Number)).toEqual(
      [value, valueAtLimit].map((share) => Math.round(100 * share)),
    );
    const printed = summary(levels).replace(/\s+/g, " ");
    for (const part of [
      sentence,
      "half: low",
      "x2 + x3",
      "Odds factor",
      "odds factor that could explain",
    ]) {
      expect(printed).toContain(part);
    }
    expect(printed).not.toMatch(/\brobust\b|prove/i);
    expect(sensitivityText(dose)).toContain("the average slope");
  });

  test("an interval that holds zero needs no confounder", async () => {
    // This sample's own error is taken out, so that the interval holds zero whatever the seed.
    const { data, options } = simulate("adjustable", { rows: 800 });
    const effect = levels.effects[0].estimate;
    const outcome = data.outcome.map((value, row) => value - effect * data.treatment[row]);
    const result = await estimate({ ...data, outcome }, { ...options, bootstrap: 99, workers: 0 });
    expect(sensitivityText(result)).toMatch(/^Chance alone/);
  });

  test("only a risk ratio has an E-value", () => {
    const { estimate: ratio } = chance.ratios[0];
    const expected = (ratio + Math.sqrt(ratio * (ratio - 1))).toFixed(2);
    expect(summary(chance)).toContain(`The E-value is ${expected}`);
    expect(eValueText(levels)).toBeNull();
  });

  test("a result that cannot say says nothing", () => {
    for (const result of [plain, older]) expect(summary(result)).not.toContain("confounder");
  });
});

describe("plots", () => {
  test("the bound is zero all along the bold contour, and benchmarks lie at their shares", () => {
    const svg = plotSensitivity(levels, { document });
    const [panel] = panelsOf(svg);
    for (const tick of panel.querySelectorAll("text")) {
      tick.textContent = tick.textContent.replace("%", "");
    }
    const [x, y] = [axisOf(panel, "x"), axisOf(panel, "y")];
    const path = panel.querySelector('[stroke-width="2.5"] path').getAttribute("d");
    const vertices = [...path.matchAll(/([\d.]+),([\d.]+)/g)];
    expect(vertices.length).toBeGreaterThan(50);
    for (const [, across, up] of vertices.slice(1, -1)) {
      const shares = { treatmentShare: x(across) / 100, outcomeShare: y(up) / 100 };
      expect(sensitivity(levels, shares)[0].lowerBound).toBeCloseTo(0, 2);
    }
    expect(valuesOf(panel, "circle", "cy")).toEqual(
      levels.sensitivity.benchmarks.map((row) => expect.closeTo(100 * row.outcomeShare, 1)),
    );
    expect(textsOf(svg)).toContain("x2 + x3");
    expect(plotSensitivity(dose, { document }).getAttribute("aria-label")).toMatch(/per unit.*x1/);
  });

  test("the shading spans each quantile's bounds, and a chance's are in points", () => {
    const shaded = (result, options) => {
      const [panel] = panelsOf(plotOddsBounds(result, { document, ...options }));
      return heightsOf(panel, panel.querySelector('[fill-opacity="0.2"] path'));
    };
    const rows = levels.sensitivity.bounds.filter((row) => row.odds === 2 && row.at !== null);
    const ends = [
      ...rows.map((row) => row.upperBound),
      ...rows.map((row) => row.lowerBound).reverse(),
    ];
    expect(shaded(levels, { odds: 2 })).toEqual(ends.map((end) => expect.closeTo(end, 2)));
    expect(Math.max(...shaded(chance, { percent: true }))).toBeCloseTo(
      100 * chance.sensitivity.bounds[0].upperBound,
      1,
    );
  });

  test("what a result lacks is refused", () => {
    expect(() => plotOddsBounds(dose, { document })).toThrow(/Estimate with "oddsBounds"/);
    expect(() => plotOddsBounds(levels, { document, odds: 3 })).toThrow(/Choose from 1.5, 2/);
    expect(() => plotSensitivity(levels, { document, treatment: 7 })).toThrow(/Choose from 1/);
    expect(() => plotSensitivity(older, { document })).toThrow(/Estimate it again/);
  });
});

test("the lesson's true strength is what a large sample shows", async () => {
  const { data, options } = simulate("adjustable", { rows: 20_000, parameters: { hidden: 1 } });
  const result = await estimate(data, { ...options, bootstrap: 0, workers: 0 });
  const [{ residualSpread, rieszSpread }] = result.sensitivity.scales;
  const { outcomeShare, treatmentShare } = trueStrength(1);
  // With the confounder known, σ² is 1, and ν² is 2 + 2 exp(v / 2) for log-odds of variance v.
  expect(1 - 1 / residualSpread ** 2).toBeCloseTo(outcomeShare, 1);
  expect(1 - rieszSpread ** 2 / (2 + 2 * Math.exp(0.9))).toBeCloseTo(treatmentShare, 1);
});
