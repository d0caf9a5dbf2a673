import { contrast, estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { describe, expect, test } from "vitest";
import { applyRemedy } from "../../../web/lib/description/remedy.js";

const ROWS = 600;
const drawn = simulate("confounded-binary", { rows: ROWS });
const column = (valueAt) => Array.from({ length: ROWS }, (_, row) => valueAt(row));
const [t, y, x] = ["treatment", "outcome", "covariates"].map((role) =>
  Array.from(drawn.data[role === "covariates" ? "x1" : drawn.options[role]]),
);
const table = {
  t: t.map((value) => (value ? "drug" : "placebo")),
  y,
  x,
  region: column((row) => ["north", "east", "south", null][row % 4]),
  insured: column((row) => row % 3 === 0),
};
const roles = { treatment: "t", outcome: "y", covariates: ["x"], bootstrap: 59, workers: 0 };
const run = (options, columns = {}) => estimate({ ...table, ...columns }, { ...roles, ...options });
const rowsWhere = (data, keeps) =>
  Object.fromEntries(
    Object.entries(data).map(([name, values]) => [name, values.filter((_, row) => keeps(row))]),
  );

describe("subgroups", () => {
  test("are labelled with the user's values, and become covariates", async () => {
    const subgroups = ["region", "insured", { column: "x", cuts: [0] }];
    const result = await run({ subgroups });
    expect(result.subgroups.map(({ group }) => group)).toEqual(
      "east|north|south|(missing)|false|true|under 0|0 or more".split("|"),
    );
    expect(result.subgroups[0]).toMatchObject({ treatment: "drug", reference: "placebo" });
    expect(result.settings.covariates).toEqual(["insured", "region", "x"]);
    expect(result.heterogeneity.map((row) => row.column)).toEqual(["region", "insured", "x"]);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(await run({ subgroups: result.settings.subgroups, workers: 2 })).toEqual(result);

    const effectIn = (group, sign) => [
      { column: "insured", group, treatment: "drug", weight: sign },
      { column: "insured", group, treatment: "placebo", weight: -sign },
    ];
    const [without, insured] = result.subgroups.slice(4);
    expect(contrast(result, effectIn(true, 1)).upper).toBeCloseTo(insured.upper, 10);
    expect(contrast(result, [...effectIn(true, 1), ...effectIn(false, -1)]).estimate).toBeCloseTo(
      insured.estimate - without.estimate,
      10,
    );
    expect(() => contrast(result, effectIn("maybe", 1))).toThrow(/"insured": "true"/);
  });

  test("by a copy of a covariate, or by a constant, are not set aside", async () => {
    const more = { z: x, same: column(() => 1) };
    const result = await run({ subgroups: ["z", "same"] }, more);
    expect(result.subgroups.map((row) => row.rows)).toEqual([150, 150, 150, 150, 600]);
  });

  test("by a date are labelled with dates", async () => {
    const day = column((row) => new Date(Date.UTC(2024, 0, 1 + (row % 20))));
    const { subgroups, diagnostics } = await run({ subgroups: ["day"] }, { day });
    expect(subgroups[0].group).toBe("before 2024-01-06");
    expect(subgroups[1].group).toBe("2024-01-06 to before 2024-01-11");
    expect(diagnostics.subgroups[3].group).toBe("2024-01-16 or later");
  });

  test("go with their column when a remedy leaves it out", () => {
    const options = { covariates: ["x"], subgroups: ["a", { column: "b" }], benchmarks: [["b"]] };
    const remedy = { label: "", leaveOut: ["b"] };
    expect(applyRemedy(options, remedy, { covariates: [] })).toEqual({
      covariates: ["x"],
      subgroups: ["a"],
      benchmarks: [],
    });
  });
});

describe("where", () => {
  test("gives what the edited table would, and counts each condition's rows", async () => {
    const where = { region: ["North", "east", null], x: { min: -1 } };
    const result = await run({ where });
    const keeps = (row) => row % 4 !== 2 && x[row] >= -1;
    expect(result.effects).toEqual((await estimate(rowsWhere(table, keeps), roles)).effects);
    const used = column(keeps).filter(Boolean).length;
    expect(result.rows).toEqual({
      used,
      dropped: ROWS - used,
      reasons: [{ reason: "filtered", count: ROWS - used }],
      conditions: [
        { column: "region", count: 150 },
        { column: "x", count: 450 - used },
      ],
    });
    expect(result.weights.map((weight) => weight !== null)).toEqual(column(keeps));
    expect(result.settings.where).toEqual(where);
    expect(result.warnings.map(({ code }) => code)).not.toContain("rows-dropped");
  });

  test("takes dates, and one value in place of a list", async () => {
    const day = column((row) => new Date(Date.UTC(2024, 0, 1 + (row % 4), 12)));
    const { rows } = await run({ where: { day: { max: "2024-01-02" }, insured: "no" } }, { day });
    expect(rows.conditions.map(({ count }) => count)).toEqual([300, 100]);
  });
});

describe("rows without an outcome", () => {
  const lost = { y: column((row) => (row % 5 === 0 ? null : y[row])) };

  test("stay in the population and count as dropped, unless they are left out", async () => {
    const [kept, dropped] = await Promise.all(
      [undefined, "drop"].map((missingOutcomes) => run({ missingOutcomes }, lost)),
    );
    expect(kept.rows).toEqual(dropped.rows);
    expect(kept.rows.dropped).toBe(120);
    expect(kept.weights.map((weight) => weight === null)).toEqual(column((row) => row % 5 === 0));
    expect(kept.diagnostics.outcomeLoss.map((row) => row.treatment)).toEqual(["placebo", "drug"]);
    expect(kept.warnings.map(({ code }) => code)).toEqual(["missing-outcomes", "few-draws"]);
    const complete = rowsWhere(table, (row) => row % 5 !== 0);
    expect(dropped.effects).toEqual((await estimate(complete, roles)).effects);
  });

  test("bring no level of their own, and need no weight", async () => {
    const result = await run(
      { weights: "w" },
      {
        ...lost,
        t: column((row) => (row === 0 ? "withdrew" : table.t[row])),
        w: column((row) => (row === 5 ? null : 1.5)),
      },
    );
    const [first, second] = result.diagnostics.outcomeLoss;
    expect(result.responses).toHaveLength(2);
    expect(first.missing + second.missing).toBe(118);
  });

  test("are not taken for events, or for their absence", async () => {
    const dead = column((row) => (row % 5 === 0 ? null : y[row] > 1));
    const asNumbers = dead.map((value) => (value === null ? null : Number(value)));
    expect((await run({}, { y: dead })).effects).toEqual((await run({}, { y: asNumbers })).effects);
  });
});

test("a row without a cluster id is dropped and counted", async () => {
  const site = column((row) => (row < 7 ? null : row % 50));
  const { rows } = await run({ cluster: "site" }, { site });
  expect(rows.reasons).toEqual([{ reason: "missing-cluster", count: 7 }]);
});

describe("a table of counts", () => {
  const cells = {
    t: [0, 0, 0, 0, 1, 1, 1, 1, 1],
    y: ["well", "ill", "well", "ill", "well", "ill", "well", "ill", "ill"],
    x: [0, 0, 1, 1, 0, 0, 1, 1, 2],
    n: [360, 40, 60, 40, 80, 20, 160, 240, 0],
  };
  const options = { ...roles, covariates: "rest", frequency: "n" };

  test("gives the standardised risks of the event that is asked for", async () => {
    const result = await estimate(cells, { ...options, event: "ill" });
    expect(result.responses[0].estimate).toBeCloseTo(0.25, 2);
    expect(result.responses[1].estimate).toBeCloseTo(0.4, 2);
    expect(result.ratios.map(({ measure }) => measure)).toEqual(["ratio", "odds-ratio"]);
    expect(result.rows).toMatchObject({ used: 8, people: 1000, dropped: 1 });
    expect(result.weights).toHaveLength(9);
    const coded = { ...cells, y: cells.y.map((value) => (value === "ill" ? 1 : 2)) };
    expect((await estimate(coded, { ...options, event: 1 })).effects).toEqual(result.effects);
  });

  test("given as weights is pointed to the right option", async () => {
    await expect(estimate(cells, { ...roles, weights: "n" })).rejects.toThrow(/"frequency"/);
    const codesWith = async (w) => (await run({ weights: "w" }, { w })).warnings.map((x) => x.code);
    expect(await codesWith(column((row) => 1 + (row % 3)))).toContain("weights-like-counts");
    expect(await codesWith(column((row) => 900 + row))).not.toContain("weights-like-counts");
  });
});

test.each([
  [{ where: { region: ["nroth"] } }, "invalid-option", /"north"/],
  [{ where: { region: { min: 1 } } }, "invalid-option", /List the values/],
  [{ where: { x: { min: 2, max: 1 } } }, "invalid-option", /Swap/],
  [{ where: { x: { from: 2 } } }, "invalid-option", /"min"/],
  [{ where: { x: { min: 99 } } }, "too-few-rows", /"x".*keeps none/],
  [{ where: { regoin: "north" } }, "unknown-column", /"region"/],
  [{ subgroups: ["t"] }, "duplicate-role", /subgroup/],
  [{ subgroups: [{ column: "region", cuts: [1] }] }, "invalid-option", /no cuts/],
  [{ subgroups: [{ cuts: [1] }] }, "invalid-option", /"column"/],
  [{ event: 1 }, "invalid-option", /few values/],
  [{ frequency: "x", covariates: [] }, "invalid-value", /row 1.*whole numbers/],
  [{ benchmarks: ["region"] }, "invalid-option", /"region"/],
  [{ oddsBounds: [0.5] }, "invalid-option", /oddsBounds/],
  [{ oddsBounds: [2], method: "ipw" }, "unsupported-method", /oddsBounds/],
])("%j is refused", (options, code, message) =>
  expect(run(options)).rejects.toMatchObject({ code, message: expect.stringMatching(message) }),
);
