import { estimate, estimatesCsv } from "bnnw";
import * as plots from "bnnw/plot";
import { report } from "bnnw/report";
import { simulate } from "bnnw/simulate";
import * as v from "valibot";
import { expect, test } from "vitest";
import { Result } from "../../../web/lib/result/schema/index.js";
import { document } from "../plot/reading.js";

const { data, options } = simulate("competing-risks", { rows: 500 });
const asked = { ...options, bootstrap: 99, quantiles: [0.25], workers: 0 };
const result = await estimate(data, { ...asked, subgroups: [{ column: "x6", cuts: [0] }] });
const dosed = await estimate(
  { ...data, treatment: data.x5.map((x) => x + 5) },
  { ...asked, covariates: ["x1"] },
);

test("the plot has a step curve and a band for each arm, and the numbers at risk", () => {
  const svg = plots.plotSurvival(result, { document });
  const texts = [...svg.querySelectorAll("text")].map(({ textContent }) => textContent);
  expect(texts).toContain("Cumulative incidence of status = 1");
  const followed = (level, time) =>
    data.outcome.filter((own, row) => own >= time && data.treatment[row] === level).length;
  const counts = [0, 1].flatMap((level) =>
    result.followUp![0].atRisk.map(({ time }) => `${followed(level, time)}`),
  );
  expect(texts.join()).toContain(counts.join());

  const lines = (drawn) => [...drawn.querySelectorAll('g[fill="none"][stroke^="#"] > path')];
  expect(lines(svg)).toHaveLength(2);
  expect(lines(plots.plotSurvival(result, { document, unadjusted: true }))).toHaveLength(4);
  const corners = lines(svg)[0]
    .getAttribute("d")
    .slice(1)
    .split("L")
    .map((pair) => pair.split(","));
  expect(corners.slice(1).every(([x, y], at) => x === corners[at][0] || y === corners[at][1])).toBe(
    true,
  );
});

test("a result without curves is refused", async () => {
  const mean = await estimate(data, {
    ...asked,
    status: undefined,
    event: undefined,
    horizons: undefined,
  });
  expect(() => plots.plotSurvival(mean, { document })).toThrow('Estimate with "status" first');
});

test.each([
  ["levels", result],
  ["a dose", dosed],
])("the report on %s says what was taken for what, and how", async (_, own) => {
  expect(v.parse(Result, JSON.parse(JSON.stringify(own)))).toEqual(own);
  const text = JSON.stringify(await report(own, { format: "markdown" })).replaceAll("\\\\", "");
  const events = data.status.filter((status) => status === 1).length;
  expect(text).toContain(`status = 1 was taken as the event (${events} events), 2 as competing`);
  expect(text).toMatch(/doubly robust outcomes corrected for censoring/);
  expect(text).not.toMatch(/undefined|NaN|the chance that|mean of outcome/);
  expect(estimatesCsv(own)).toMatch(/\nincidence,outcome,incidence,/);
  for (const plot of [plots.plotEffects, plots.plotBootstrap, plots.plotSensitivity]) {
    expect(plot(own, { document }).textContent).toMatch(/free of events|Restricted mean/);
  }
});
