import { readFileSync } from "node:fs";
import { estimate, readTable } from "bnnw";
import { expect, test } from "vitest";
import { estimateOptions, parseArguments } from "../../../web/cli/arguments.js";
import { remedyText } from "../../../web/cli/remedies.js";
import { applyRemedy } from "../../../web/lib/description/remedy.js";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { coded, guardsOn, people, quickly, roles } from "./support.js";

const find = (result, code) => result.warnings.find((warning) => warning.code === code);
const fixture = (name) => readTable(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const fitted = { ...roles, bootstrap: 0 };

/** The result before and after the warning's first remedy. */
async function remedied(data, options, code) {
  const before = await estimate(data, options);
  const warning = find(before, code);
  const [remedy] = JSON.parse(JSON.stringify(warning.remedies));
  const after = await estimate(data, applyRemedy(options, remedy, before.settings));
  expect(find(after, code)).toBeUndefined();
  return { before, warning, after };
}

const dose = ({ x, z, u }) => {
  const t = 10 * u();
  return { t, y: Number(2 * (t - 5) + x + z() > 0) };
};
const eligible = ({ t, x }) => ({ t: x > 0 ? t : 0 });

test.each([
  ["outcome-leak", ({ y }) => ({ a: 2 * y, b: Math.exp(y) }), quickly],
  ["outcome-as-covariate", ({ y }) => ({ a: y }), quickly],
  ["post-treatment", ({ t, u }) => ({ a: t * u(), b: t ? u() : null }), quickly],
  [
    "covariate-determines-treatment",
    ({ t, u }) => ({ "a=b": t ? "p" : u() < 0.95 ? "q" : "r" }),
    quickly,
  ],
  ["poor-overlap", eligible, quickly],
  ["poor-overlap", ({ t, x }) => ({ t: x > 0 || t ? "drug" : "none" }), quickly],
  ["imbalance", () => ({}), quickly],
  ["few-draws", () => ({}), { ...quickly, bootstrap: 19, confidence: 0.99 }],
  ["extreme-quantile", () => ({}), { ...quickly, quantiles: [0.5, 0.999] }],
  ["chance-out-of-range", dose, { ...quickly, link: "identity", degree: 1 }],
  ["thin-support", ({ x, z }) => ({ t: x + z() }), { ...fitted, doses: [-0.5, 0, 0.5, 3.5] }],
  ["curve-misfit", ({ x, y }) => ({ t: x, x: null, y: y + 2 * x * x }), { ...roles, degree: 1 }],
  ["few-doses", ({ whole }) => ({ t: whole(1, 14) }), quickly],
  ["dose-outside-data", dose, { ...quickly, doses: [5, 30], reference: 20, degree: 1 }],
])("the first remedy for %s ends it", async (code, change, options) => {
  const { warning } = await remedied(people(change), options, code);
  expect(warning.remedies[0].label.length).toBeLessThan(45);
});

test("a stray dose is named with its row, and taking it as missing restores the slope", async () => {
  const table = await fixture("stray_code.csv");
  const row = table.columns[0].values.indexOf(99999) + 1;
  const options = { ...roles, treatment: "dose", outcome: "recovery", degree: 1 };
  const { warning, after } = await remedied(table, options, "outlier");
  expect(warning.message).toMatch(new RegExp(`"dose" has 99999.* row ${row}\\.`));
  expect(after.coefficients[1].lower).toBeLessThan(0.8);
  expect(after.coefficients[1].upper).toBeGreaterThan(0.8);
  expect(after.coefficients[1].lower).toBeGreaterThan(0.3);
  // One interval may cover by luck. Equality to the corrected table cannot.
  const corrected = structuredClone(table);
  corrected.columns[0].values[row - 1] = Number.NaN;
  corrected.columns[0].missing++;
  expect(after.coefficients).toEqual((await estimate(corrected, options)).coefficients);
  expect(after.rows.reasons).toEqual([{ reason: "missing-treatment", count: 1 }]);
  expect(table.columns[0].values[row - 1]).toBe(99999);
});

test("rows in messages count those that were dropped, and codes add to earlier ones", async () => {
  const data = people(({ index, t }) => ({
    t: index < 10 ? null : t,
    v: { 40: 99999, 41: -5 }[index] ?? index % 50,
  }));
  const [{ message, remedies }] = await guardsOn(data, { missingCodes: { v: [-5], x: [1] } });
  expect(message).toContain("See row 41.");
  expect(remedies[0].set).toEqual({ missingCodes: { v: [-5, 99999], x: [1] } });
});

test("missing codes act as empty cells do, in their own column alone", async () => {
  const table = (number, word) =>
    people(({ index }) => ({
      a: index % 9 ? index % 13 : number,
      b: 90 + (index % 11),
      c: index % 7 ? `level ${index % 3}` : word,
    }));
  const missingCodes = { a: [99], c: ["refused"] };
  const given = await estimate(table(99, "refused"), { ...fitted, missingCodes });
  expect(given.effects).toEqual((await estimate(table(null, null), fitted)).effects);
  expect(given.settings.missingCodes).toEqual(missingCodes);
});

test("clinic numbers are named, and as categories give the true effect of 1", async () => {
  const options = { ...fitted, treatment: "treated", outcome: "score" };
  const table = await fixture("clinic_codes.csv");
  const { warning, after } = await remedied(table, options, "codes-as-amounts");
  expect(warning.columns).toEqual(["clinic"]);
  expect(Math.abs(after.effects[0].estimate - 1)).toBeLessThan(0.2);
});

test("`categorical` settles it either way", async () => {
  const data = people(coded(30));
  const asText = data.map((row) => ({ ...row, site: `site ${row.site}` }));
  const [open, amounts, codes, text] = await Promise.all([
    estimate(data, fitted),
    estimate(data, { ...fitted, categorical: [] }),
    estimate(data, { ...fitted, categorical: ["site"] }),
    estimate(asText, fitted),
  ]);
  expect([open, amounts, codes].map((result) => !!find(result, "codes-as-amounts"))).toEqual([
    true,
    false,
    false,
  ]);
  expect(amounts.effects).toEqual(open.effects);
  expect(codes.effects).toEqual(text.effects);
  expect([open, codes].map(({ settings }) => settings.categorical)).toEqual([undefined, ["site"]]);
});

test.each([
  [{ categorical: ["xx"] }, /no column "xx", which the option "categorical" names/],
  [{ categorical: ["t"] }, /is for covariates.*"treatmentType"/],
  [{ missingCodes: { yy: [1] } }, /no column "yy", which the option "missingCodes" names/],
  [{ missingCodes: { y: 99 } }, /a list of values for each column/],
])("%j is refused", async (options, message) => {
  await expect(
    guardsOn(
      people(() => ({})),
      options,
    ),
  ).rejects.toThrow(message);
});

test("the command's flags for a remedy give its options", () => {
  const settings = { covariates: ["a", "b", "none"] };
  const remedies = [
    { leaveOut: ["b"] },
    { set: { categorical: [] } },
    { set: { categorical: ["none"] } },
    { set: { missingCodes: { a: [-99] } } },
  ];
  for (const remedy of remedies) {
    const flags = remedyText({ label: "Do", ...remedy }, settings)
      .replaceAll("'", "")
      .split(" ");
    const { given } = parseArguments([...flags, "--treatment=t", "--outcome=y"]);
    if (!given.has("covariates")) given.set("covariates", "a");
    expect(estimateOptions(given, settings.covariates)).toMatchObject(
      applyRemedy({}, remedy, settings),
    );
  }
});

testWithData("NHEFS's later weight and year of death are leaks", async () => {
  const table = await readTable(readFileSync(sharedData("nhefs.csv")));
  const usual = "sex race age education smokeintensity smokeyrs exercise active wt71".split(" ");
  const leaks = async (outcome, ...more) =>
    (await guardsOn(table, { treatment: "qsmk", outcome, covariates: [...usual, ...more] })).map(
      ({ code, remedies }) => [code, remedies[0].leaveOut],
    );
  expect(await leaks("wt82_71", "wt82")).toEqual([["outcome-leak", ["wt82"]]]);
  expect(await leaks("death", "yrdth")).toEqual([["outcome-leak", ["yrdth"]]]);
  expect([await leaks("wt82_71"), await leaks("death")]).toEqual([[], []]);
});

testWithData("with participation in a 401(k), no advice points to the treated", async () => {
  const table = await readTable(readFileSync(sharedData("401k.csv")));
  const options = {
    ...quickly,
    treatment: "e401",
    outcome: "net_tfa",
    covariates: ["age", "inc", "p401"],
  };
  const { before, warning } = await remedied(table, options, "poor-overlap");
  expect(find(before, "post-treatment").columns).toEqual(["p401"]);
  expect(warning.message).not.toContain("population");
  expect(warning.remedies).toEqual([{ label: 'Leave out "p401"', leaveOut: ["p401"] }]);
});
