import * as bnnw from "bnnw";
import * as plots from "bnnw/plot";
import { report } from "bnnw/report";
import { simulate } from "bnnw/simulate";
import { describe, expect, test } from "vitest";
import { parseSaved } from "../../../web/app/analyse/saved/parse.js";
import { releases, savedAnalyses, study } from "../../release/index.js";
import { document } from "../plot/reading.js";

/** The path and type of every value, with all the rows of a list taken as one. */
function shapeOf(value: unknown, path = ""): string[] {
  if (value === null) return [path];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, item]) =>
    shapeOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
  return [path, ...new Set(inner)];
}

/** Whether these arise is the method's to decide. */
const FINDINGS = /^\.warnings\[\]\.(estimand|at|columns|remedies)|\.features\[\]\.covariates\[\]/;

const keysOf = (rows) =>
  rows.map((row) => [row.estimand, row.at, row.treatment, row.reference, row.column, row.group]);

async function dataOf({ design, rows, labels = {} }) {
  if (design) return simulate(design, { rows }).data;
  const table = await bnnw.readTable(study);
  for (const column of table.columns) {
    if (column.name in labels) column.label = labels[column.name];
  }
  return table;
}

const PLOTS = releases[1].entries["bnnw/plot"].values;

/** What a result must hold for each of these plots. */
const NEEDS = {
  plotDoseResponse: ({ settings }) => settings.doses,
  plotSlopes: ({ slopes }) => slopes,
  plotQuantiles: ({ settings }) => settings.quantiles,
  plotDistribution: ({ settings }) => settings.thresholds,
  plotBootstrap: ({ draws }) => draws[0],
  plotSubgroups: ({ subgroups }) => subgroups,
  plotSensitivity: ({ sensitivity }) => sensitivity?.scales,
  plotOddsBounds: ({ sensitivity }) => sensitivity?.bounds,
};

describe.each(releases)("release $commit", ({ results }) => {
  describe.each(results)("a $name result", (saved) => {
    const { options, result } = saved;

    test("has no field or row that the same call lacks today", async () => {
      const today = await bnnw.estimate(await dataOf(saved), { ...options, workers: 0 });
      const held = new Set(shapeOf(today));
      expect(shapeOf(result).filter((path) => !held.has(path) && !FINDINGS.test(path))).toEqual([]);
      for (const table of ["responses", "effects", "subgroups", "subgroupResponses", "ratios"]) {
        if (result[table]) expect(keysOf(today[table]), table).toEqual(keysOf(result[table]));
      }
      expect(today.rows).toMatchObject(result.rows);
    });

    test("gives the contrast and the bounds that it gave", () => {
      expect(bnnw.contrast(result, saved.terms)).toEqual(saved.contrast);
      if (!saved.bounds) return;
      expect(bnnw.sensitivity(result, saved.confounding)).toMatchObject(saved.bounds);
    });

    test("is drawn by every plot that applies", () => {
      const names = PLOTS.filter((name) => !NEEDS[name] || NEEDS[name](result)?.length);
      expect(names.length).toBeGreaterThan(4);
      const byName = { ...plots };
      for (const name of names) {
        const svg = byName[name](name === "plotMethods" ? [result] : result, { document });
        expect(svg.querySelector("circle, rect, path"), name).not.toBeNull();
        expect(svg.outerHTML, name).not.toMatch(/NaN|undefined/);
      }
    });

    test.each(["html", "markdown", "latex"])("is reported as %s", (format) => {
      const text = report(result, { format }).replace(/base64,.*/g, "");
      expect(text).toContain(options.outcome);
      expect(text).not.toMatch(/NaN|undefined|\[object/);
    });
  });
});

test.each(savedAnalyses)("the saved analysis of the $name is read whole", ({ text }) => {
  const { format, version, ...analysis } = JSON.parse(text);
  expect(parseSaved(text)).toMatchObject(analysis);
});
