import { readFileSync } from "node:fs";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { clientOptions, packageOptions } from "../../../clients/bridge/options.js";
import { shaped } from "../../../clients/bridge/shape.js";
import { argumentsIn, codeIn } from "../../../clients/bridge/syntax.js";
import { inRoot, readJson } from "../../../scripts/lib/paths.mjs";

test("fields that no client knows of get their shapes from a schema", () => {
  const byRow = v.array(v.nullable(v.number()));
  const tree = v.object({ minRows: v.number(), left: v.optional(v.lazy(() => tree)) });
  const schema = v.object({
    newRows: v.array(
      v.object({ atRisk: v.number(), kind: v.string(), more: v.optional(v.number()) }),
    ),
    forecasts: v.union([byRow, v.array(byRow)]),
    someDraws: v.array(v.array(v.number())),
    byColumn: v.record(v.string(), v.number()),
    tree,
    absent: v.optional(byRow),
  });
  const value = {
    newRows: [],
    forecasts: [[1, 2]],
    someDraws: [[1, 2]],
    byColumn: { myAge: 1 },
    tree: { minRows: 1, left: { minRows: 2 } },
  };
  const { names, values } = shaped(value, schema, 2);
  expect(Object.fromEntries(names.map((name, at) => [name, values[at]]))).toMatchObject({
    new_rows: {
      kind: "table",
      names: ["at_risk", "kind"],
      values: [{ type: "number" }, { type: "string" }],
    },
    forecasts: { kind: "list", values: [{ kind: "rows", values: [1, 2] }] },
    some_draws: { kind: "matrix" },
    by_column: { kind: "record", names: ["myAge"] },
    tree: { values: [1, { kind: "fields", names: ["min_rows", "left"] }] },
    absent: null,
  });
});

test("one value stands for a list of one, wherever only a list will do", () => {
  const given = {
    covariates: "rest",
    categorical: "a,b",
    quantiles: 0.5,
    missing_codes: { my_pay: -99, myAge: [1, 2] },
    where: { my_pay: 3 },
    subgroups: ["sex", { column: "age", cuts: 40 }],
    tuning: { network: { hidden: 8, max_steps: 5 } },
    seed: null,
  };
  const options = packageOptions(given);
  expect(options).toEqual({
    covariates: "rest",
    categorical: ["a,b"],
    quantiles: [0.5],
    missingCodes: { my_pay: [-99], myAge: [1, 2] },
    where: { my_pay: 3 },
    subgroups: ["sex", { column: "age", cuts: [40] }],
    tuning: { network: { hidden: [8], maxSteps: 5 } },
  });
  expect(packageOptions(clientOptions(options))).toEqual(options);
});

test("options are written in each language", () => {
  const options = { a: { "my pay": [-1e-7, null], b: true }, c: [["x"], []], d: null };
  expect(argumentsIn("python", options)).toBe(
    'a={"my pay": [-1e-7, None], "b": True}, c=[["x"], []], d=None',
  );
  expect(argumentsIn("r", options)).toBe(
    'a = list("my pay" = c(-1e-7, NA), b = TRUE), c = list(c("x"), list()), d = NULL',
  );
});

test("a user's text stays as it is in that code", () => {
  const text = fc.string({ unit: fc.constantFrom(...'aB_ ,:"\\[]{}', "true") });
  const property = fc.property(text, text, (name, level) => {
    const json = JSON.stringify({ [name]: [level] });
    expect(JSON.parse(codeIn("python", json))).toEqual({ [name]: [level] });
    expect(codeIn("r", json)).toContain(` = c(${JSON.stringify(level)}))`);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the R package has the package's version", () => {
  const { version } = readJson(inRoot("package.json"));
  expect(readFileSync(inRoot("clients/r/DESCRIPTION"), "utf8")).toContain(`Version: ${version}\n`);
});
