import { describe, expect, test } from "vitest";
import { prepare } from "../../../web/lib/prepare/prepare.js";
import { readTable } from "../../../web/lib/table/read.js";
import { expectRefusal } from "../table/support.js";

const rows = 12;
const fill = (value) => Array.from({ length: rows }, (_, row) => value(row));
const cycle = (...values) => fill((row) => values[row % values.length]);
const withCell = (values, row, value) => values.map((old, at) => (at === row ? value : old));
const base = { t: cycle(0, 1), y: fill((row) => row * 1.5), x: cycle(3, 1, 4, 1, 5) };
const roles = { treatment: "t", outcome: "y", covariates: "rest" };
const run = (columns = {}, options = {}) =>
  prepare({ ...base, ...columns }, { ...roles, ...options });

const featuresOf = ({ sample: { covariateNames, covariates, outcome } }) =>
  Object.fromEntries(
    covariateNames.map((name, at) => [
      name,
      [...covariates.subarray(at * outcome.length, (at + 1) * outcome.length)],
    ]),
  );

test("a table, columns, typed arrays and rows give one sample, which is a copy", async () => {
  const records = fill((row) => ({ t: base.t[row], y: base.y[row], x: base.x[row] }));
  const typed = {
    t: Uint8Array.from(base.t),
    y: Float64Array.from(base.y),
    x: BigInt64Array.from(base.x, BigInt),
  };
  const table = await readTable(JSON.stringify(records));
  for (const data of [records, typed, table]) expect(prepare(data, roles)).toEqual(run());
  expect(featuresOf(run())).toEqual({ x: base.x });
  expect(prepare(typed, roles).sample.outcome.buffer).not.toBe(typed.y.buffer);
});

test("rows without a treatment, an outcome or any weight are dropped and counted", () => {
  const prepared = run(
    {
      t: withCell(base.t, 1, null),
      y: withCell(withCell(base.y, 1, null), 4, Number.NaN),
      w: withCell(withCell(cycle(2), 4, null), 5, 0),
    },
    { weights: "w" },
  );
  expect(prepared.rows).toEqual({
    used: 9,
    dropped: 3,
    reasons: ["missing-treatment", "missing-outcome", "zero-weight"].map((reason) => ({
      reason,
      count: 1,
    })),
  });
  expect([...prepared.sourceRows]).toEqual([0, 2, 3, 6, 7, 8, 9, 10, 11]);
  expect(featuresOf(prepared).x).toEqual([...prepared.sourceRows].map((row) => base.x[row]));
  expect(prepared.warnings.map(({ code }) => code)).toEqual(["rows-dropped"]);
});

describe("covariates", () => {
  test("keep their gaps, in numbers and in text", () => {
    const features = featuresOf(run({ a: cycle(1, null, 2), b: cycle("q", undefined, "p") }));
    expect(features.a).toEqual(cycle(1, Number.NaN, 2));
    expect(features.b).toEqual(cycle(1, Number.NaN, 0));
  });

  test("may include the cluster, whose numbers are then codes", () => {
    const site = cycle(10, 2.5, 9);
    const { sample } = run({ site }, { covariates: ["site"], cluster: "site" });
    expect(sample.covariateLevels).toEqual([["2.5", "9", "10"]]);
    expect([...sample.clusters]).toEqual(cycle(0, 1, 2));
    expect(run({ site }, { cluster: "site" }).covariates).toEqual(["x"]);
  });

  test("of text, truth values and dates become numbers", () => {
    const day = cycle(new Date("1970-01-03"), new Date("1970-02-01"), new Date(0));
    const prepared = run({
      site: cycle("b", " A", "c", "B"),
      sex: cycle("m", "f"),
      own: cycle(true, true, false),
      arm: cycle("active", "active", "active", "placebo"),
      day,
    });
    expect(featuresOf(prepared)).toEqual({
      arm: cycle(1, 1, 1, 0),
      day: cycle(2, 31, 0),
      own: cycle(1, 1, 0),
      sex: cycle(1, 0),
      site: cycle(1, 0, 2, 1),
      x: base.x,
    });
    const levels = [["placebo", "active"], [], [], ["f", "m"], ["A", "b", "c"], []];
    expect(prepared.sample.covariateLevels).toEqual(levels);
  });

  test.each([
    ["constant-covariate", "z", cycle(7)],
    ["constant-covariate", "z", cycle("same")],
    ["constant-covariate", "z", cycle(null)],
    ["duplicate-covariate", "z", base.x],
    ["id-covariate", "z", fill((row) => row + 101)],
    ["id-covariate", "z", fill((row) => `person ${row}`)],
    ["id-covariate", "patient_id", fill((row) => (row * 37) % 101)],
  ])("are set aside with the warning %s (%#)", (code, name, values) => {
    const prepared = run({ [name]: values });
    expect(prepared.sample).toEqual(run().sample);
    expect(prepared.covariates).toEqual(["x"]);
    expect(prepared.warnings).toEqual([{ code, message: expect.stringContaining(`"${name}"`) }]);
  });

  test("that merely differ in every row are kept", () => {
    expect(run({ paid: fill((row) => (row * 37) % 101) }).covariates).toEqual(["paid", "x"]);
  });

  test("that copy the outcome are warned about", () => {
    expect(run({ z: base.y }).warnings[0].code).toBe("outcome-as-covariate");
  });
});

describe("levels", () => {
  test.each([
    [[true, false], [false, true], false],
    [["Yes", "No"], ["No", "Yes"], "No"],
    [["aspirin", "placebo"], ["placebo", "aspirin"], "placebo"],
    [["high", "Placebo", "low"], ["Placebo", "low", "high"], "Placebo"],
    [["married", "unmarried"], ["unmarried", "married"], "unmarried"],
    [["high", "low", "medium"], ["low", "medium", "high"], "low"],
    [["10 mg", "5 mg"], ["5 mg", "10 mg"], "5 mg"],
  ])("%j are sorted, with the evident control as reference", (values, sorted, reference) => {
    const { levels, sample } = run({ t: cycle(...values) });
    expect(levels).toEqual(sorted);
    expect(levels[sample.controlLevel ?? 0]).toBe(reference);
    expect([...sample.treatment].map((code) => levels[code])).toEqual(cycle(...values));
  });

  test("can be named in any spelling", () => {
    expect(run({ t: cycle("a", "b") }, { reference: " B" }).options.reference).toBe(1);
    expect(run({ t: cycle(true, false) }, { treated: "yes" }).options.treated).toBe(1);
    expect(run({}, { reference: "1" }).options.reference).toBe(1);
  });

  test("of an outcome say which is the event, with a warning if that is a guess", () => {
    const evident = run({ y: cycle("no", "no", "yes") });
    expect(evident).toMatchObject({ outcomes: [{ event: "yes" }], warnings: [] });
    expect([...evident.sample.outcome]).toEqual(cycle(0, 0, 1));
    const guessed = run({ y: cycle("dead", "alive") });
    expect(guessed).toMatchObject({
      outcomes: [{ event: "dead" }],
      warnings: [{ code: "outcome-event" }],
    });
  });
});

test("clusters are numbered whatever their labels", () => {
  const numbers = (ids) => [...run({ c: ids }, { cluster: "c" }).sample.clusters];
  expect(numbers(cycle("z", "a", "m"))).toEqual(cycle(0, 1, 2));
  expect(numbers(cycle(9.5, 2, 4))).toEqual(cycle(0, 1, 2));
});

test("only the core's own options reach it", () => {
  const options = { quantiles: [0.5], degree: "bic", seed: undefined, workers: 2, onProgress() {} };
  expect(run({}, options).options).toStrictEqual({ quantiles: [0.5] });
});

test("a column with a stray word is refused only if it is used", async () => {
  const table = await readTable("t,y,x,z\n0,1,5,1\n1,2,7,2\n0,3,6,oops\n1,5,2,4\n");
  expect(prepare(table, { ...roles, covariates: ["x"] }).covariates).toEqual(["x"]);
  await expectRefusal(() => prepare(table, roles), "invalid-value", /"z".*row 3.*"oops"/);
});

test.each([
  [{ quantile: [0.5] }, "unknown-option", /"quantile".*"quantiles"/],
  [{ tuning: { network: { hiden: [4] } } }, "unknown-option", /"tuning.network.hiden"/],
  [{ tuning: "fast" }, "invalid-option", /"tuning".*"paper"/],
  [{ quantiles: 0.5 }, "invalid-option", /"quantiles" must be a list/],
  [{ thresholds: [Number.NaN] }, "invalid-option", /"thresholds"/],
  [{ folds: 2.5 }, "invalid-option", /"folds"/],
  [{ method: "ols" }, "invalid-option", /"method".*"aipw"/],
  [{ workers: -1 }, "invalid-option", /"workers"/],
  [{ signal: {} }, "invalid-option", /"signal"/],
  [{ onProgress: 1 }, "invalid-option", /"onProgress"/],
  [{ outcome: undefined }, "invalid-option", /"outcome" is required/],
  [{ reference: "low" }, "invalid-option", /"reference".*holds numbers/],
  [{ treatment: "T" }, "unknown-column", /"T".*Did you mean "t"/],
  [{ covariates: ["toString"] }, "unknown-column", /"toString"/],
  [{ covariates: ["x", "t"] }, "duplicate-role", /"t".*treatment.*covariate/],
  [{ covariates: ["x", "x"] }, "duplicate-role", /twice/],
  [{ weights: "y" }, "duplicate-role", /"y"/],
])("the options %j are refused", (options, code, message) =>
  expectRefusal(() => run({}, options), code, message),
);

test.each([
  ["an infinite treatment", { t: withCell(base.t, 2, Infinity) }, {}, /"t".*infinite.*row 3/],
  ["an infinite outcome", { y: withCell(base.y, 2, -Infinity) }, {}, /"y".*infinite.*row 3/],
  ["an infinite covariate", { x: withCell(base.x, 2, "Inf") }, {}, /"x".*infinite.*row 3/],
  ["a huge value", { t: withCell(base.t, 0, null), x: withCell(base.x, 2, 1e200) }, {}, /row 3/],
  ["a stray word", { x: withCell(base.x, 2, "four") }, {}, /"x".*row 3.*"four"/],
  ["an object", { x: withCell(base.x, 2, {}) }, {}, /"x".*row 3/],
  ["a negative weight", { w: withCell(cycle(1), 2, -1) }, { weights: "w" }, /-1 in row 3/],
  ["a missing weight", { w: withCell(cycle(1), 2, null) }, { weights: "w" }, /no value in row 3/],
])("%s is refused by row", (_, columns, options, message) =>
  expectRefusal(() => run(columns, options), "invalid-value", message),
);

test.each([
  ["a short column", () => run({ x: [1, 2] }), /"x" has 2 values/],
  ["a date as treatment", () => run({ t: cycle(new Date(0), new Date(1e9)) }), /"t" holds dates/],
  ["text as a dose", () => run({ t: cycle("a", "b") }, { treatmentType: "continuous" }), /"t"/],
  [
    "an outcome of many words",
    () =>
      prepare(
        Array.from("abcdefghijklmnopqrstu", (y, t) => ({ t, y })),
        roles,
      ),
    /"y".*21 levels/,
  ],
  ["a file's text", () => prepare("t,y\n1,2", roles), /readTable/],
  ["no rows", () => prepare([], roles), /empty/],
])("%s is refused", (_, action, message) => expectRefusal(action, "invalid-data", message));

test("the limits hold before anything is encoded", async () => {
  const table = (length, width) => {
    const values = new Uint8Array(length);
    const covariates = Array.from({ length: width }, (_, at) => [`x${at}`, values]);
    return { t: values, y: values, ...Object.fromEntries(covariates) };
  };
  const refused = (data, limit) =>
    expectRefusal(() => prepare(data, roles), "limit-exceeded", limit);
  await refused(table(1_000_001, 1), /1,000,000 rows/);
  await refused(table(1_000_000, 51), /50,000,000 cells/);
  const zips = (length, kinds) => ({
    ...table(length, 0),
    zip: Array.from({ length }, (_, row) => `z${row % kinds}`),
  });
  expect(prepare(zips(100_000, 5000), roles).sample.covariates.length).toBe(100_000);
  const wide = Array.from({ length: 2001 }, (_, at) => [`x${at}`, cycle(at + 2, 0, 1)]);
  await refused({ ...base, ...Object.fromEntries(wide) }, /2,000 covariates/);
});
