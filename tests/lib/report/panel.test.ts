import { estimate } from "bnnw";
import { plotCohorts, plotEventStudy } from "bnnw/plot";
import { report } from "bnnw/report";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { document, panelsOf, textsOf, valuesOf } from "../plot/reading.js";

const { data, options } = simulate("staggered", { rows: 1200 });
const run = (columns, more = {}) =>
  estimate({ ...data, ...columns }, { ...options, bootstrap: 99, workers: 0, ...more });
const waves = { time: Array.from(data.time, (year) => `<b>wave ${year - 2014}`) };
const result = await run(waves, { subgroups: [{ column: "x3", cuts: [0] }] });
const near = (values) => values.map((value) => expect.closeTo(value, 1));

test("the event study draws each period's effect within its band", () => {
  const [panel] = panelsOf(plotEventStudy(result, { document }));
  const rows = result.eventStudy;
  expect(valuesOf(panel, "circle", "cx")).toEqual(near(rows.map(({ period }) => period)));
  expect(valuesOf(panel, "circle", "cy")).toEqual(near(rows.map(({ estimate }) => estimate)));
  const tops = rows.filter(({ period }) => period !== -1).map(({ bandUpper }) => bandUpper);
  expect(valuesOf(panel, "rect", "y")).toEqual(near(tops));
});

test("a cohort's gap from its comparison is its effect, at the table's own times", () => {
  const { cohort } = result.cohorts[1];
  const svg = plotCohorts(result, { document, cohorts: [cohort] });
  const cells = result.cells.filter((cell) => cell.cohort === cohort);
  expect(valuesOf(panelsOf(svg)[0], "circle", "cy")).toEqual(
    near([
      ...cells.map((cell) => cell.observed - cell.estimate),
      ...cells.map((cell) => cell.observed),
    ]),
  );
  expect(textsOf(svg)).toContain("<b>wave 4");
  expect(() => plotCohorts(result, { document, cohorts: [1] })).toThrow(/must be among/);
  expect(() => plotEventStudy({ ...result, eventStudy: undefined })).toThrow(/not of a panel/);
});

test.each(["html", "markdown", "latex"])("a report in %s has the panel's assumptions", (format) => {
  const text = report(result, { format });
  expect(text).toMatch(/A causal reading assumes parallel trends given the covariates/);
  expect(text).toMatch(/a passed test proves little/);
  expect(text).not.toMatch(/confound|earlier release|undefined|NaN|<b>wave/);
});

test("an outcome of yes or no is shown in points, and two periods are taken with care", async () => {
  const outcome = data.outcome.map((value) => Number(value > 11));
  const two = await run({ outcome }, { where: { time: [2016, 2017] }, covariates: [] });
  const text = summary(two).replace(/\s+/g, " ");
  expect(text).toContain("with care: earlier trends could not be tested");
  const [, shown] = /First treated Estimate.*? 2017 (\S+)/.exec(text);
  expect(Number(shown)).toBeCloseTo(100 * two.cohorts[0].estimate, 0);
});
