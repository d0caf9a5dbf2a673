// Links to the page of each release, with every setting that they could hold, and what it saved.
import { expect, test } from "vitest";
import { releases, savedAnalyses, study } from "../release/index.js";
import { giveFile, savedAnalysis } from "./harness/analyse.js";
import { useSite } from "./harness/index.js";

const site = useSite();

const FIRST_LESSONS = [
  "confounding?strength=0.5&effect=0&rows=300",
  "bias?treatment=binary&rows=250&samples=30",
  "steps?step=2&strength=1&folds=2&rows=200",
  "coverage?confidence=0.8&strength=0.5&rows=200&samples=20",
  "beyond-the-mean?degree=2&spread=1.5&rows=400",
  "failure?hidden=0.5&always=20&rows=500",
];
const LESSONS = [
  ...FIRST_LESSONS,
  ...releases[1].lessons.filter((link) => !FIRST_LESSONS.includes(link)),
];

test("a released link to an example loads it, with its rows and seed", async () => {
  const page = await site.open("#/?example=curved-dose&rows=500&seed=2");
  await page.getByText("curved-dose.csv: 500 rows").waitFor();
  const link = await page.getByRole("link", { name: "Link to this example" }).getAttribute("href");
  expect(link).toContain("seed=2");
});

test("a released link to a lesson opens it, and uses every setting", async () => {
  const page = await site.open("#/learn");
  const heading = page.locator("h1:visible");
  const complaint = page.getByText(/There is no lesson|has no setting|and must be/);
  const open = async (address: string) => {
    const before = await heading.innerText();
    await page.evaluate((hash) => location.assign(hash), `#/learn/${address}`);
    await expect.poll(() => heading.innerText(), { timeout: 60_000 }).not.toBe(before);
  };
  for (const address of LESSONS) {
    await open(`${address}&seed=3`);
    expect(await complaint.allInnerTexts(), address).toEqual([]);
  }
  await open("confounding?unknown=1");
  expect(await complaint.count()).toBe(1);
});

test.each(savedAnalyses)("a released analysis of the $name opens whole", async ({ text }) => {
  const saved = JSON.parse(text);
  const page = await site.open();
  await giveFile(page, "old.bnnw.json", text, "Open a saved analysis");
  expect(await page.locator(".sentence").innerText()).toContain("95% interval");
  expect(await savedAnalysis(page)).toMatchObject(saved);
  if (saved.source.kind === "file") await giveFile(page, "study.csv", study);
  await page.getByText(/\.csv: \d+ rows/).waitFor();
  expect(await page.getByText("This result is out of date").count()).toBe(0);
  expect(await page.locator("body").innerText()).not.toMatch(/NaN|undefined/);
});
