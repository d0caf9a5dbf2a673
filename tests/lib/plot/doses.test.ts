import { estimate, type Result } from "bnnw";
import { plotDoseResponse, plotEffects, plotSlopes } from "bnnw/plot";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { shapeText } from "../../../web/lib/description/curve.js";
import { verdictOf } from "../../../web/lib/description/verdict.js";
import { document, heightsOf, panelsOf, textsOf, valuesOf } from "./reading.js";

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 2));
const attributes = (marks: Iterable<Element>, name: string) =>
  [...marks].map((mark) => Number(mark.getAttribute(name)));

const { data, options } = simulate("curved-dose", { rows: 600 });
// A skewed dose, with a cap that many rows reach.
const treatment = data.treatment.map((value) => Math.min(Math.exp(value), 2.5));
const doses = [0.125, 0.25, 0.5, 1, 2, 2.5];
const result = await estimate(
  { ...data, treatment },
  { ...options, doses, reference: 1, bootstrap: 99 },
);

function withThin(...thin: number[]): Result {
  const support = result.diagnostics.support!.map((row) => ({
    ...row,
    thin: thin.includes(row.treatment),
  }));
  return { ...result, warnings: [], diagnostics: { ...result.diagnostics, support } };
}

test("the curve is dotted next to a thin dose, and stops short of a heap", () => {
  const [panel] = panelsOf(plotDoseResponse(withThin(0.125), { document }));
  const estimates = result.responses.map((row) => row.estimate);
  const [dotted, solid] = ["[stroke-dasharray]", ":not([stroke-dasharray])"].map((kind) =>
    heightsOf(panel, panel.querySelector(`g[stroke-width="2.5"]${kind} path`)!),
  );
  expect(dotted).toEqual(close(estimates.slice(0, 2)));
  expect(solid).toEqual(close(estimates.slice(1, 5)));
  expect(valuesOf(panel, "circle", "cy")).toEqual(close(estimates.slice(5)));
});

test("the verdict is wary of an effect at a thin dose, and the command marks it", () => {
  const thin = withThin(0.125);
  expect(thin.effects.slice(0, 2).map((row) => verdictOf(thin, row).level)).toEqual([
    "care",
    "sound",
  ]);
  expect(summary(thin)).toMatch(/ 0\.125 \(thin\)[\s\S]* 2\.5 \(heap\)[\s\S]*\nAverage slope/);
});

test("a logarithmic axis sets doubling doses equally far apart", () => {
  const [panel] = panelsOf(plotDoseResponse(withThin(), { document, doseAxis: "log" }));
  const line = panel.querySelector('g[stroke-width="2.5"] path')!.getAttribute("d")!;
  const across = [...line.matchAll(/([\d.]+),/g)].map(([, x]) => Number(x));
  const gaps = across.slice(1).map((x, at) => x - across[at]);
  expect(gaps).toEqual(close(Array(4).fill(gaps[0])));
});

test("on a logarithmic axis no dose has a place of its own, and negative doses are refused", async () => {
  const [mixed, signed] = await Promise.all(
    (["confounded-mixed", "curved-dose"] as const).map((design) => {
      const sample = simulate(design, { rows: 300 });
      return estimate(sample.data, { ...sample.options, bootstrap: 0 });
    }),
  );
  const svg = plotDoseResponse(mixed, { document, doseAxis: "log" });
  expect(textsOf(panelsOf(svg)[1])[0]).toBe("0");
  expect(svg.querySelectorAll("g circle")).toHaveLength(1);
  expect(() => plotEffects(signed, { document, doseAxis: "log" })).toThrow("positive doses");
});

test("bins of unequal width have areas that follow their counts", () => {
  const bins = [
    { from: 0, to: 0.5, count: 100 },
    { from: 0.5, to: 2.5, count: 100 },
  ];
  const uneven = { ...result, diagnostics: { ...result.diagnostics, doses: bins } };
  const [, panel] = panelsOf(plotDoseResponse(uneven, { document }));
  const [narrow, wide] = attributes(panel.querySelectorAll("rect"), "height");
  expect((narrow - 1) / (wide - 1)).toBeCloseTo(4, 1);
});

test("the slopes are drawn, and a result without them is refused", () => {
  const [panel] = panelsOf(plotSlopes(withThin(), { document }));
  const line = [...panel.querySelectorAll("path")].at(-1)!;
  expect(heightsOf(panel, line)).toEqual(close(result.slopes!.map((row) => row.estimate)));
  expect(() => plotSlopes({ ...result, slopes: undefined }, { document })).toThrow("no slopes");
});

test.each([
  [0.4, 0.5, "cannot be told from a flat line (p = 0.40)."],
  [0.0001, 0.5, "not flat (p < 0.001), and may be straight (p = 0.50)."],
  [0.01, 0.02, "not flat (p = 0.010), nor is it straight (p = 0.020)."],
])("the tests' p-values %f and %f are put in words", (flat, linear, words) => {
  const curveTests = Object.entries({ flat, linear }).map(([hypothesis, pValue]) => ({
    estimand: "mean",
    at: null,
    hypothesis,
    pValue,
  }));
  expect(shapeText({ ...result, curveTests } as Result)).toContain(words);
});
