import { readFileSync } from "node:fs";
import { estimate } from "bnnw";
import { plotSubgroups } from "bnnw/plot";
import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { presented } from "../../../web/app/analyse/naming.js";
import { formOf, optionsOf } from "../../../web/app/analyse/question/form.js";
import { serialise } from "../../../web/app/analyse/saved/format.js";
import { parseSaved } from "../../../web/app/analyse/saved/parse.js";
import { summariseColumn } from "../../../web/app/analyse/worker/summary.js";
import { estimateOptions, parseArguments } from "../../../web/cli/arguments.js";
import { summary } from "../../../web/cli/summary.js";
import { writeValue } from "../../../web/lib/description/kinds.js";
import { OPTIONS } from "../../../web/lib/description/options.js";
import { ratioText } from "../../../web/lib/description/ratios.js";
import { heterogeneityText } from "../../../web/lib/description/subgroups.js";
import { verdictOf } from "../../../web/lib/description/verdict.js";
import { document, heightsOf, panelsOf, textsOf, valuesOf } from "../plot/reading.js";

const { data } = simulate("binary-outcome", { rows: 900, seed: 2 });
const site = Array.from(data.x1, (_, row) => (row < 6 ? "tiny" : row % 2 ? "<b>east" : "west"));
const outcome = data.outcome.map((value, row) => (row % 25 === 7 ? Number.NaN : value));
const options = {
  treatment: "treatment",
  outcome: "outcome",
  covariates: ["x1", "x2", "x3"],
  subgroups: ["site"],
  where: { x2: { min: data.x2.toSorted()[90] } },
  benchmarks: ["x1"],
  oddsBounds: [1.5],
  bootstrap: 99,
};
const result = await estimate({ ...data, outcome, site }, options);
const groups = result.subgroups!;
const source = { kind: "example", design: "binary-outcome", rows: 900, seed: 2 };
const analysis = { source, options, result, comparisons: [], truths: [] };
const near = (values: number[], digits = 3) => values.map((one) => expect.closeTo(one, digits));

describe("the forest plot", () => {
  const svg = plotSubgroups(result, { document, percent: true });
  const [panel] = panelsOf(svg);

  test("puts each group's estimate, interval and band where they belong, in points", () => {
    const points = (key: string) => near(groups.map((row) => 100 * row[key]));
    expect(valuesOf(panel, "circle", "cx")).toEqual(points("estimate"));
    expect(valuesOf(panel, '[stroke-width="9"] line', "x2")).toEqual(points("bandUpper"));
    expect(valuesOf(panel, '[stroke-width="2.5"] line', "x1")).toEqual([
      ...points("lower"),
      ...near([100 * result.effects[0].lower!]),
    ]);
  });

  test("names the groups as text, with the test and the one that is too small", () => {
    expect(textsOf(svg)).toEqual(expect.arrayContaining(["All groups", "<b>east", "tiny"]));
    expect(svg.textContent).toMatch(/Equal effects: p [=<] [01]\.\d+/);
    expect(svg.textContent).toMatch(/Not estimated: (too few rows|lacks an arm)/);
  });

  test("refuses what the result lacks", () => {
    expect(() => plotSubgroups(result, { document, column: "x1" })).toThrow('Choose from "site"');
    const old = readFileSync(
      new URL("../../browser/fixtures/version-1.bnnw.json", import.meta.url),
    );
    const released = parseSaved(String(old)).result;
    expect(() => plotSubgroups(released, { document })).toThrow('Estimate with "subgroups"');
    expect(summary(released)).not.toMatch(/Ratios|Effects by/);
  });
});

test("a dose gets each group's curve, or a forest at one dose", async () => {
  const dose = simulate("confounded-dose", { rows: 600 });
  const side = Array.from(dose.data.x1, (_, row) => (row % 2 ? "odd" : "even"));
  const asked = { ...dose.options, subgroups: ["side"], bootstrap: 0 };
  const curved = await estimate({ ...dose.data, side }, asked);
  const [panel] = panelsOf(plotSubgroups(curved, { document }));
  const [first] = panel.querySelectorAll('[stroke-width="2.5"] path');
  const even = curved.subgroups!.filter(({ group }) => group === "even");
  expect(heightsOf(panel, first)[0]).toBeCloseTo(even[0].estimate, 2);

  const { treatment } = even[even.length >> 1];
  const [forest] = panelsOf(plotSubgroups(curved, { document, treatment }));
  const there = curved.subgroups!.filter((row) => row.treatment === treatment);
  expect(valuesOf(forest, "circle", "cx")).toEqual(near(there.map((row) => row.estimate)));
});

test("the summary has risks in percent, ratios, groups in points, and who was left out", () => {
  const text = summary(result);
  const numbersAfter = (start: RegExp) =>
    start
      .exec(text)![1]
      .match(/-?[\d.]+/g)!
      .map(Number);
  const [untreated, treated] = result.responses.map(({ estimate }) => estimate);
  const [risk, , reference] = numbersAfter(/^The risk would be (.*)/m);
  const [, ratio] = numbersAfter(/^ {2}Risk ratio (.*)/m);
  expect([risk, reference]).toEqual(near([100 * treated, 100 * untreated], 1));
  expect(ratio).toBeCloseTo(treated / untreated, 2);
  const west = groups.find(({ group }) => group === "west")!;
  expect(numbersAfter(/^ {2}site +west (.*)/m)[1]).toBeCloseTo(100 * west.estimate, 1);
  expect(text).toMatch(/^Among rows where x2 is at least /m);
  expect(text).toMatch(/groups of site .*\sNot\sestimated:\stiny/);
  expect(text).toMatch(/x2 is at least \S+ +90$/m);
  expect(text.replaceAll("\n", " ")).toMatch(
    /The outcome is missing for \d+ of 810 rows\. They stay/,
  );
});

test("a skipped group does not count against the overall effect", () => {
  const warnings = result.warnings.filter(({ code }) => code === "subgroup-skipped");
  expect(warnings).toHaveLength(1);
  expect(verdictOf({ ...result, warnings }).level).toBe("sound");
  const lost = [{ code: "missing-outcomes", message: "" }];
  expect(verdictOf({ ...result, warnings: lost }).level).toBe("care");
});

test.each([
  [0.0004, /^The effect differs .*p < 0.001/],
  [0.04, /^There is weak evidence/],
  [0.06, /^There is weak evidence/],
  [0.4, /^These data do not show/],
])("a test with p = %d is put in words", (pValue, words) => {
  const heterogeneity = [{ ...result.heterogeneity![0], pValue }];
  expect(heterogeneityText({ ...result, heterogeneity }, "site")).toMatch(words);
});

test.each([
  [1.2345, 0.9, 1.7, "1.23 0.90 1.70"],
  [1.0021, 1.0005, 1.0037, "1.0021 1.0005 1.0037"],
  [0.004, 0, null, "0.0040 0.00 ∞"],
])("the ratio %d is rounded to what its limits support", (estimate, lower, upper, expected) => {
  const text = ratioText(result, { ...result.ratios![0], estimate, lower, upper });
  expect([text.estimate, ...text.limits!].join(" ")).toBe(expected);
});

test("a saved analysis keeps every new field, and a damaged one is named", () => {
  expect(result.sensitivity!.bounds).not.toHaveLength(0);
  expect(parseSaved(serialise(analysis))).toEqual(analysis);
  const damaged = { ...analysis, result: { ...result, subgroups: [{ ...groups[0], group: 1 }] } };
  expect(() => parseSaved(serialise(damaged))).toThrow("result.subgroups.0.group");
});

test("a column's name for output reaches its subgroups", () => {
  const shown = presented({ ...analysis, naming: [{ column: "site", name: "Clinic", unit: "" }] });
  expect(summary(shown.result)).toMatch(/Clinic +tiny .* no: /);
  expect(summary(shown.result)).toMatch(/groups of Clinic \(p/);
});

describe("flags", () => {
  const read = (words: string[], columns = ["age", "sex", "a,b", "x:1", "p>q"]) => {
    const required = ["f", "--treatment=t", "--outcome=y", "--covariates=rest"];
    return estimateOptions(parseArguments([...required, ...words]).given, columns);
  };

  test("take conditions and cuts as they are typed", () => {
    const where = ["--where", "age >= -2, sex=f|m", "--where", "age<=60,a,b=1,p>q>=2020-01-31"];
    expect(read([...where, "--subgroups", "x:1,age:-1:4.5", "--subgroups=a,b"])).toMatchObject({
      where: {
        age: { min: -2, max: 60 },
        sex: ["f", "m"],
        "a,b": ["1"],
        "p>q": { min: "2020-01-31" },
      },
      subgroups: ["x:1", { column: "age", cuts: [-1, 4.5] }, "a,b"],
    });
  });

  test.each([
    "age",
    "age>25",
    "sex!=f",
    "sex=f,m",
    "sex=",
    "sex=f,sex=m",
    "age>=1,age>=2",
    "age>=x",
    "",
  ])("refuse --where %j", (text) => expect(() => read(["--where", text])).toThrow(/^--where /));

  test("read back whatever subgroups they write", () => {
    const column = fc.string({ minLength: 1, unit: fc.constantFrom(...'a1,:[" ') });
    const cuts = fc.array(fc.integer(), { minLength: 1 });
    const lists = fc.array(fc.oneof(column, fc.record({ column, cuts })), { minLength: 1 });
    const property = fc.property(lists, (subgroups) => {
      const text = writeValue(OPTIONS.subgroups.kind, subgroups, ",");
      const names = subgroups.map((one) => one.column ?? one);
      expect(read([`--subgroups=${text}`], names).subgroups).toEqual(subgroups);
    });
    fc.assert(property, { seed: 1 });
  });
});

test("the new options survive the trip through the form", () => {
  const columns = ["t", "y", "a", "b", "n"].map((name) =>
    summariseColumn({ name, type: "number", values: Float64Array.of(1, 2), missing: 0 }),
  );
  const asked = {
    treatment: "t",
    outcome: "y",
    covariates: [],
    subgroups: ["a", { column: "b", cuts: [-1, 2.5] }],
    where: { a: [1, null], b: { max: 0 } },
    event: 2,
    missingOutcomes: "drop",
    population: "overlap",
    frequency: "n",
  };
  expect(optionsOf(formOf(asked), columns)).toEqual(asked);
  const empty = { ...formOf(asked), where: [{ column: "a", min: "", max: " " }] };
  expect(() => optionsOf(empty, columns)).toThrow("The condition on a is empty");
});
