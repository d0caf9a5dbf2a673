import { readFileSync } from "node:fs";
import { estimate, readTable } from "bnnw";
import { describe, expect, test } from "vitest";
import { applyRemedy } from "../../../web/lib/description/remedy.js";
import { prepare } from "../../../web/lib/prepare/prepare.js";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { people, quickly } from "./support.js";
import { KINDS, soundTable, tableOf } from "./tables.js";

const doubtsOn = ({ data, options }) => prepare(data, options).doubts;
const codesOn = (table) => doubtsOn(table).map(({ code }) => code);
const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);

describe.each(Object.entries(KINDS))("%s", (_, [code, make]) => {
  test.each([true, false])("is named in 18 of 20 tables, with plain names: %s", (isNamed) => {
    const named = seeds(20).filter((seed) => `${codesOn(tableOf(make, seed, isNamed))}` === code);
    expect(named.length).toBeGreaterThanOrEqual(18);
  });

  test("has a remedy that ends the warning, and finds the true effect", async () => {
    const { data, options, truth } = tableOf(make, 1, false);
    const { warnings, settings } = await estimate(data, { ...quickly, ...options });
    expect(warnings[0].code).toBe(code);
    const next = applyRemedy(options, warnings[0].remedies[0], settings);
    const after = await estimate(data, { ...next, bootstrap: 99 });
    const codes = after.warnings.map((warning) => warning.code);
    expect(codes.filter((own) => own === code || own === "weights-like-counts")).toEqual([]);
    const [{ estimate: effect, stdError }] = after.effects;
    expect(Math.abs(effect - truth)).toBeLessThan(3 * stdError);
  });
});

test("at most 1 in 50 sound tables is doubted", () => {
  const doubted = seeds(300).filter((seed) => codesOn(soundTable(seed)).length > 0);
  expect(doubted.length).toBeLessThanOrEqual(6);
});

test("pairs of rows are found among more rows than are read", () => {
  const once = people(() => ({}), { rows: 30_000 });
  const options = { treatment: "t", outcome: "y", covariates: ["x"] };
  expect(codesOn({ data: once, options })).toEqual([]);
  expect(codesOn({ data: [...once, ...once], options })).toEqual(["repeated-rows"]);
});

test("dropping copies gives the answer of the table without them", async () => {
  const once = people(() => ({}));
  const data = [...once, ...once.slice(0, 200)];
  const dropped = await estimate(data, { ...quickly, duplicates: "drop" });
  expect(dropped.effects).toEqual((await estimate(once, quickly)).effects);
  expect(dropped.rows.reasons).toEqual([{ reason: "duplicate", count: 200 }]);
  expect(codesOn({ data, options: { ...quickly, duplicates: "keep" } })).toEqual([]);
});

test("a labelled value beyond an outcome's scale is offered as missing, in any language", async () => {
  const answers = people(({ whole }) => ({ y: whole(1, 7) === 7 ? 8 : whole(1, 5) }));
  const table = await readTable(["t,x,y", ...answers.map(({ t, x, y }) => [t, x, y])].join("\n"));
  table.columns[2].valueLabels = { 1: "schlecht", 5: "gut", 8: "weiß nicht" };
  const [{ code, remedies }] = (await estimate(table, quickly)).warnings;
  expect([code, remedies[0].set]).toEqual(["codes-as-amounts", { missingCodes: { y: [8] } }]);
});

test("blank sampling weights are refused with a remedy that leaves their rows out", async () => {
  const data = people(({ index, u }) => ({ w: index % 10 ? 1 + u() : null }));
  const options = { ...quickly, weights: "w" };
  const { remedies } = await estimate(data, options).catch((error) => error);
  const { effects } = await estimate(data, applyRemedy(options, remedies[0], { covariates: [] }));
  const weighted = data.filter(({ w }) => w !== null);
  expect(effects).toEqual((await estimate(weighted, options)).effects);
});

const offered = async (file, treatment, outcome, covariates) => {
  const data = await readTable(readFileSync(sharedData(file)));
  return doubtsOn({ data, options: { treatment, outcome, covariates } })[0]?.remedies[0].set;
};

testWithData("Rotterdam's times and flags are paired, and the counties are a panel", async () => {
  for (const [outcome, status] of [
    ["dtime", "death"],
    ["rtime", "recur"],
  ]) {
    for (const given of [outcome, status])
      expect(await offered("rotterdam.csv", "hormon", given, ["age"])).toEqual({ outcome, status });
  }
  for (const treatment of ["post", "treat", "first.treat"]) {
    const set = await offered("mpdta.csv", treatment, "lemp", ["lpop"]);
    expect(set).toMatchObject({ unit: "countyreal", time: "year" });
  }
});
