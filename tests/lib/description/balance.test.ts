import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { serialise } from "../../../web/app/analyse/saved/format.js";
import { parseSaved } from "../../../web/app/analyse/saved/parse.js";
import { summary } from "../../../web/cli/summary.js";
import { balanceStepText, shownBalance } from "../../../web/lib/description/balance.js";

const { data } = simulate("confounded-binary", { rows: 1200 });
const site = Array.from(data.outcome, (_, row) => `s${row % 100}`);
const options = {
  treatment: "treatment",
  outcome: "outcome",
  covariates: ["x1", "x2", "site"],
  cluster: "site",
  bootstrap: 0,
};
const result = await estimate({ ...data, site }, { ...options, workers: 0 });

test("a large category takes one row, which holds its largest gap", () => {
  const levels = result.diagnostics.balance.filter((row) => row.covariate.startsWith("site="));
  const rows = shownBalance(result);
  expect(rows.map(({ name }) => name)).toEqual(["x1", "x2", "site (worst of 100 levels)"]);
  expect(rows[2].after).toBe(Math.max(...levels.map(({ after }) => Math.abs(after))));
  // The balance table names none of its levels, and the sample's table the ten most common.
  expect(summary(result).match(/\bs\d+\b/g)).toHaveLength(10);
});

test("the balance step is told with what it balanced and cost", () => {
  const groups = [0, 1].map((treatment) => ({
    treatment,
    effectiveRowsBefore: 600,
    effectiveRowsAfter: 550,
  }));
  const balanceStep = { ...result.diagnostics.balanceStep!, groups };
  expect(
    balanceStepText({ ...result, diagnostics: { ...result.diagnostics, balanceStep } }),
  ).toMatch(/the covariates.*the levels of site.*cost 100 of 1,200 effective rows/);
  expect(summary(result)).toContain("\nThe balance step balanced");
});

test("a saved analysis keeps the step and its settings", () => {
  const source = { kind: "example", design: "confounded-binary", rows: 1200, seed: 1 } as const;
  const saved = serialise({ source, options, result, comparisons: [], truths: [] });
  expect(parseSaved(saved).result).toEqual(JSON.parse(JSON.stringify(result)));
});
