import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  assignRoles,
  button,
  choose,
  csvOf,
  field,
  giveFile,
  idle,
  run,
  savedAnalysis,
  unfold,
} from "./harness/analyse.js";
import { downloaded, useSite } from "./harness/index.js";
import { training } from "./harness/tables.js";

const site = useSite();

const OPEN = "Open a saved analysis";
// Saved by release 0.1.0. Every later release must open it, so it is never regenerated.
const version1 = readFileSync(new URL("fixtures/version-1.bnnw.json", import.meta.url), "utf8");

test("an analysis reopens without its data, and runs again once it has them", async () => {
  const { columns } = training(300);
  const csv = csvOf({
    ...columns,
    x1: Array.from(columns.x1, (value, row) => (row % 20 ? value : -99)),
  });
  const first = await site.open();
  await giveFile(first, "training.csv", csv);
  await unfold(first, "Reading options");
  await field(first, "Missing").fill("-99");
  await button(first, "Read again").click();
  await idle(first);
  await assignRoles(first, "course", "score", ["x1", "x2", "x3"]);
  await choose(first, "Compared with what?", "coached");
  await unfold(first, "Expert settings");
  await field(first, "Seed").fill("7");
  await field(first, "Confidence").fill("0.9");
  const sentence = await run(first);
  const saved = await downloaded(button(first, "Save analysis"));
  expect(saved.text).not.toContain(String(columns.score[0]));

  const page = await site.open();
  await giveFile(page, saved.name, saved.text);
  expect(await page.locator(".sentence").innerText()).toBe(sentence);
  expect(await button(page, "Compare all methods").isDisabled()).toBe(true);
  expect(await savedAnalysis(page)).toEqual(JSON.parse(saved.text));

  await giveFile(page, "training.csv", csv);
  await page.getByText("Expert settings (confidence 0.9; seed 7)").waitFor();
  expect(await page.getByText("out of date").count()).toBe(0);
  await run(page);
  expect(await savedAnalysis(page)).toEqual(JSON.parse(saved.text));

  await giveFile(page, "training.csv", csv.replace("coached", "control"));
  await page.getByText("This result is out of date").waitFor();
});

test("a file of version 1 opens, with its choices and every plot", async () => {
  const page = await site.open();
  await giveFile(page, "old.bnnw.json", version1, OPEN);
  for (const summary of ["Diagnostic plots", "side by side"]) await unfold(page, summary);
  expect(await page.locator(".sentence").innerText()).toMatch(
    /^Setting arm to high rather than none .* \+2\.46 \(95% interval 2\.01 to 3\.10\)/,
  );
  await expect.poll(() => page.locator("figure svg").count()).toBe(9);
  expect((await savedAnalysis(page)).result.effects).toEqual(JSON.parse(version1).result.effects);

  await giveFile(page, "more.csv", "arm,score,x1,x2,school\nhigh,1,2,3,a\nnone,2,3,4,b\n");
  expect(await field(page, "Quantiles").inputValue()).toBe("0.5");
  await page.getByText("The effect of arm on score, with 2 covariates").waitFor();
});

test("a damaged or newer file is refused, and what is on show stays", async () => {
  const page = await site.open();
  await giveFile(page, "old.bnnw.json", version1, OPEN);
  const sentence = await page.locator(".sentence").innerText();
  const refusals = {
    "cut short": version1.slice(0, 500),
    "newer release": JSON.stringify({ ...JSON.parse(version1), version: 2 }),
    "not a saved analysis": "a,b\n1,2\n",
  };
  for (const [reason, text] of Object.entries(refusals)) {
    await giveFile(page, "bad.json", text, OPEN);
    expect(await page.getByRole("alert").innerText()).toContain(reason);
    expect(await page.locator(".sentence").innerText()).toBe(sentence);
  }
});
