import { expect, test } from "vitest";
import { drawn } from "../lib/studies/tables.js";
import {
  assignRoles,
  button,
  choose,
  chooseKind,
  csvOf,
  field,
  giveFile,
  run,
  savedAnalysis,
  section,
  unfold,
} from "./harness/analyse.js";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";

const site = useSite();

const rows = drawn(2000, 8, (random, row) => {
  const [offer, age, keen] = [random.bernoulli(0.5), random.normal(), random.normal()];
  const course = Number(keen + 2 * offer > 1);
  const pay = course + age + keen + random.normal();
  const rating = pay < 0 ? "poor" : pay < 2 ? "fair" : "good";
  return { offer, course, pay, rating, hours: 40 + 5 * random.normal(), age, site: row % 5 };
});
const table = csvOf(
  Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])),
);

test("each kind of study shows its own fields, and its result can be saved and opened", async () => {
  const page = await site.open("");
  await giveFile(page, "offers.csv", table);
  for (const label of ["Instrument", "Strata", "Dealt by lot"])
    expect(await field(page, label).count()).toBe(0);

  await assignRoles(page, "offer", "pay", ["age"]);
  await chooseKind(page, "trial");
  await choose(page, "Dealt by lot", "Within blocks");
  await expect(run(page)).rejects.toThrow("needs the column that holds the blocks");
  await choose(page, "Blocks", "site");
  await unfold(page, "More outcomes");
  for (const name of ["hours", "rating"]) {
    await choose(page, "Add an outcome", name);
    await button(page, "Add").click();
  }
  expect(await run(page)).toContain("dealt by lot, within the blocks of site");
  await choose(page, "Outcome in the headline", "rating = good");
  expect(await page.locator(".sentence").innerText()).toContain("the chance that rating is good");
  await expectAccessible(page);
  await screenshot(page, "trial");
  const saved = await savedAnalysis(page);
  expect(saved.options).toMatchObject({
    outcome: ["pay", "hours", "rating"],
    randomized: { blocks: "site" },
  });

  await chooseKind(page, "instrument");
  await choose(page, "Treatment", "course");
  await choose(page, "Instrument", "offer");
  await choose(page, "Dealt by lot", "No");
  for (const name of ["hours", "rating"]) await button(page, `Remove ${name}`).click();
  await field(page, "How low, middle and high outcomes change").check();
  expect(await run(page)).toMatch(/^Among compliers, whose treatment offer moved/);
  expect(await section(page, "Who are the compliers?").innerText()).toContain("age");
  await expectAccessible(page);
  await screenshot(page, "instrument");

  await giveFile(page, "trial.bnnw.json", JSON.stringify(saved));
  expect(await page.locator(".sentence").innerText()).toContain("within the blocks of site");
  expect(await field(page, "Blocks").count()).toBe(1);
});
