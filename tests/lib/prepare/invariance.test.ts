import { readFileSync } from "node:fs";
import { estimate, readTable } from "bnnw";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { runs } from "../table/support.js";
import { study } from "./study.js";

const quick = { outcome: "y", bootstrap: 19, workers: 0 };
const { t, dose, y, age, score, site } = study(200);

test.each(Object.entries({ t, dose }))(
  "the order of columns and covariates does not change the result for %s",
  async (treatment, values) => {
    const gaps = score.map((value, row) => (row % 7 ? value : null));
    const covariates = { age, twin: age, site, gaps, flat: age.map(() => 1) };
    const data = { [treatment]: values, y, ...covariates };
    const expected = await estimate(data, { ...quick, treatment, covariates: "rest" });
    const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
    const check = async (columns, names) => {
      const options = { ...quick, treatment, covariates: names };
      expect(await estimate(Object.fromEntries(columns), options)).toEqual(expected);
    };
    const orders = [shuffled(Object.entries(data)), shuffled(Object.keys(covariates))] as const;
    await fc.assert(fc.asyncProperty(...orders, check), runs(4));
  },
);

test.each([
  [false, true],
  ["no", "yes"],
  ["placebo", "aspirin"],
])("a treatment of %j and %j has the effect of 0 and 1", async (control, treated) => {
  const options = { ...quick, treatment: "t", covariates: ["age", "score"] };
  const [plain] = (await estimate({ t, y, age, score }, options)).effects;
  const words = t.map((value) => (value ? treated : control));
  const { effects } = await estimate({ t: words, y, age, score }, options);
  expect(effects).toEqual([{ ...plain, treatment: treated, reference: control }]);
});

test("rows that are dropped leave the others' result and weights as they were", async () => {
  const options = { ...quick, treatment: "t", covariates: ["age"] };
  const plain = await estimate({ t, y, age }, options);
  const longer = await estimate(
    { t: [1, null, ...t], y: [null, 3, ...y], age: [500, 500, ...age] },
    { ...options, missingOutcomes: "drop" },
  );
  expect(longer.effects).toEqual(plain.effects);
  expect(longer.weights).toEqual([null, null, ...plain.weights]);
});

testWithData("the MSF workbook gives the curve of msf.csv", async () => {
  const curve = async (name, treatment, outcome, covariates) => {
    const table = await readTable(readFileSync(sharedData(name)));
    const { responses } = await estimate(table, { ...quick, treatment, outcome, covariates });
    // The two files name the outcome differently.
    return responses.map((row) => ({ ...row, outcome: row.outcome === outcome }));
  };
  expect(
    await curve("MSF_Dataset_Complete_450.xlsx", "Age_Of_Mother", "PreTerm", ["BMI", "PCOS"]),
  ).toEqual(
    await curve("msf.csv", "v001_Age_Of_Mother", "v120_PreTerm", ["v005_BMI", "v007_PCOS"]),
  );
});
