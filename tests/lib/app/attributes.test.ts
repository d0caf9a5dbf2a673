import { readTable } from "bnnw";
import { expect, test } from "vitest";
import { optionsOf } from "../../../web/app/analyse/question/form.js";
import { summariseColumn } from "../../../web/app/analyse/worker/summary.js";
import { formFrom } from "../../../web/app/embed/question.js";

const table = await readTable("t,y,z,age,site\n0,1.5,1,30,a\n1,2.5,0,40,b\n1,3.5,1,50,a");
const columns = table.columns.map(summariseColumn);
const roles = { treatment: "t", outcome: "y" };
const formOf = (attributes) => formFrom(Object.entries({ ...roles, ...attributes }), columns);

test.each([
  [
    { covariates: "age", doses: "20,40", "odds-bounds": "2", method: "bnnw", where: "age>=30" },
    { covariates: ["age"], doses: [20, 40], oddsBounds: [2], where: { age: { min: 30 } } },
  ],
  [{ randomized: "" }, { covariates: [], randomized: true }],
  [
    { covariates: "rest", outcome: "y,z", randomized: "blocks=site" },
    { covariates: ["age"], outcome: ["y", "z"], randomized: { blocks: "site" } },
  ],
  [
    { covariates: "rest", status: "z", horizons: "2" },
    { covariates: ["age", "site"], status: "z", horizons: [2] },
  ],
  [
    { unit: "site", time: "age" },
    { covariates: [], unit: "site", time: "age" },
  ],
  [{ instrument: "z" }, { covariates: [], instrument: "z" }],
])("the attributes %o ask what those flags would", (attributes, options) => {
  const { form, isAsked } = formOf(attributes);
  expect(isAsked).toBe(true);
  expect(optionsOf(form, columns)).toEqual({ ...roles, ...options });
});

test("a question without covariates is left for the reader to finish", () => {
  expect(formOf({}).isAsked).toBe(false);
  expect(formFrom([], columns).isAsked).toBe(false);
});

test.each([
  [{ covariates: "age", horizons: "2" }, /"horizons" does not go with the others/],
  [{ covariates: "age", where: "agee>=3" }, /no column "agee"/],
  [{ covariates: "age,y" }, /both as the outcome and as a covariate/],
])("%o is refused, and not passed over", (attributes, message) => {
  expect(() => formOf(attributes)).toThrow(message);
});
