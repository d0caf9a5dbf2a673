import { expect, test } from "vitest";
import { KINDS, tableOf } from "../lib/guards/tables.js";
import {
  assignRoles,
  button,
  choose,
  csvOf,
  giveFile,
  idle,
  run,
  savedAnalysis,
} from "./harness/analyse.js";
import { screenshot, useSite } from "./harness/index.js";

const site = useSite();

async function ask(kind: string, more = (_data) => ({})) {
  const { data, options } = tableOf(KINDS[kind][1], 1, true);
  const page = await site.open("");
  await giveFile(page, "table.csv", csvOf({ ...data, ...more(data) }));
  await assignRoles(page, options.treatment, options.outcome, options.covariates);
  return page;
}

test.each([
  ["a status", "Analyse the time to", { outcome: "months", status: "died" }],
  ["a panel", "Analyse it as a panel", { unit: "county", time: "year" }],
  ["duplicated rows", "Count each row once", { duplicates: "drop" }],
  ["codes for a status", "as categories", { categorical: ["status"] }],
])("one click gives %s its analysis", async (kind, label, asked) => {
  const page = await ask(kind);
  await run(page);
  await page.locator(".verdict").getByRole("button", { name: label }).first().click();
  await idle(page);
  expect((await savedAnalysis(page)).options).toMatchObject(asked);
});

test("one click leaves out the rows without a sampling weight", async () => {
  const page = await ask("a status", ({ x }) => ({
    w: x.map((_, row) => (row % 8 ? 1.5 + (row % 3) : "")),
  }));
  await choose(page, "Sampling weights", "w");
  await expect(run(page)).rejects.toThrow("in 100 rows in all");
  await screenshot(page, "blank-weights");
  await button(page, 'Leave out the rows without "w"').click();
  await idle(page);
  expect((await savedAnalysis(page)).result.rows.used).toBe(700);
});
