import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  assignRoles,
  button,
  choose,
  csvOf,
  field,
  giveFile,
  idle,
  numbersIn,
  run,
  savedAnalysis,
  section,
  stat,
  unfold,
} from "./harness/analyse.js";
import { downloaded, expectAccessible, screenshot, useSite } from "./harness/index.js";
import { dosing, recovery, training } from "./harness/tables.js";

const site = useSite();

async function ask(csv: string, treatment = "course", outcome = "score") {
  const page = await site.open();
  await giveFile(page, "study.csv", csv);
  await assignRoles(page, treatment, outcome);
  return page;
}

test("the verdict names the problem, and its remedy changes the question and runs again", async () => {
  const { columns } = training();
  const leak = columns.course.map(
    (level: string, row: number) => (level === "coached" ? 9 : 0) + columns.x6[row],
  );
  const page = await ask(csvOf({ ...columns, leak }));
  await run(page);
  const verdict = page.locator(".verdict");
  expect(await verdict.innerText()).toMatch(/^Do not rely on this estimate yet/);
  await expectAccessible(page);
  await screenshot(page, "verdict-doubt");

  await verdict.getByRole("button", { name: 'Leave out "leak"' }).first().click();
  await idle(page);
  expect(await verdict.innerText()).toMatch(/^The checks passed/);
  expect(await field(page, "leak").isChecked()).toBe(false);
  expect((await savedAnalysis(page)).result.settings.covariates).not.toContain("leak");
});

test("a covariate's numbers can be marked as codes, and exported code names the repeats", async () => {
  const { columns } = training(300);
  const region = columns.course.map((_, row: number) => 1 + (row % 4));
  const page = await ask(csvOf({ ...columns, region }));
  await unfold(page, "Names, units");
  await field(page, "Category: region").check();
  await run(page);
  const { balance } = (await savedAnalysis(page)).result.diagnostics;
  expect(balance.map(({ covariate }) => covariate)).toContain("region=3");
  await unfold(page, "Code that repeats");
  expect(await page.locator(".code").innerText()).toMatch(/categorical: \["region"\].*repeats: 5/s);

  await field(page, "region").uncheck();
  await run(page);
  expect((await savedAnalysis(page)).options.categorical).toBeUndefined();
});

test("an interval that ends near zero is called near the edge", async () => {
  const { columns, csv } = training();
  const page = await ask(csv);
  await run(page);
  expect(await page.locator(".clarity").innerText()).toContain("well clear of zero");
  const [{ lower }] = (await savedAnalysis(page)).result.effects;
  const score = columns.score.map(
    (value: number, row: number) => value - (columns.course[row] === "coached" ? lower : 0),
  );
  await giveFile(page, "study.csv", csvOf({ ...columns, score }));
  await run(page);
  expect(await page.locator(".clarity").innerText()).toContain("near the edge");
  await button(page, "Average 10 fold splits").click();
  await idle(page);
  expect((await savedAnalysis(page)).result.settings.repeats).toBe(10);
});

test("names and units reach the sentence, the plots, the report and the saved file", async () => {
  const page = await ask(training(300).csv);
  expect(await page.locator(".covariate .shape").count()).toBe(6);
  await run(page);
  await unfold(page, "Names, units");
  await field(page, "Name in output: score").fill("<i>Exam</i>");
  await field(page, "Unit: score").fill("marks");
  await field(page, "Name in output: x1").fill("x2");
  await page.getByText("x1 keeps its own name").waitFor();
  await field(page, "Name in output: x1").fill("Age");
  const sentence = await page.locator(".sentence").innerText();
  expect(sentence).toMatch(/the mean of <i>Exam<\/i> by an estimated \+[\d.]+ marks/);
  expect(await page.getByText("out of date").count()).toBe(0);
  await screenshot(page, "names");
  const report = (await downloaded(button(page, "Save report"))).text;
  expect(report).toContain("on mean &lt;i&gt;Exam&lt;/i&gt; (marks)");
  expect(report).toContain("<td>Age</td>");
  expect(report).toMatch(/by an estimated \+[\d.]+ marks/);

  const saved = await downloaded(button(page, "Save analysis"));
  expect(JSON.parse(saved.text).result.settings.outcome).toBe("score");
  const later = await site.open();
  await giveFile(later, saved.name, saved.text);
  expect(await later.locator(".sentence").innerText()).toBe(sentence);
});

test("a risk has one unit, and dropped rows one count, wherever they stand", async () => {
  const { columns } = recovery();
  const page = await site.open();
  const recovered = columns.recovered.map((word: string, row: number) => (row < 120 ? "" : word));
  const drug = Array.from(columns.drug, (value, row) => (row < 20 ? "" : value));
  const weight = drug.map((_, row) => (row < 790 ? 1 : 0));
  await giveFile(page, "study.csv", csvOf({ ...columns, recovered, drug, weight }));
  await choose(page, "Sampling weights", "weight");
  await assignRoles(page, "drug", "recovered");
  await page.getByLabel("Leave out").check();
  await run(page);
  await unfold(page, "All estimates");
  await unfold(page, "Settings as they");

  const points = await stat(page, "Effect, by BNNW");
  const cell = section(page, "Effects against drug = 0, in percentage points").locator("td").nth(1);
  expect(numbersIn(await cell.innerText())).toEqual([points]);
  const plot = await section(page, "Result").getByRole("img").getAttribute("aria-label");
  expect(numbersIn(plot!.split("(percentage points). Mean:")[1])[0]).toBeCloseTo(points, 0);
  const counts = "130 of 800 dropped: 20 without a treatment, 100 more without an outcome, 10 more";
  expect(await page.getByText(counts).count()).toBe(2);
  expect(await page.locator(".verdict").innerText()).toContain("of 800 rows");
});

/** Gives whether the browser asked before it left the page. */
async function asksBefore(page: Page, leave: string) {
  const asked = page
    .waitForEvent("dialog")
    .then((dialog) => dialog.dismiss())
    .then(() => true);
  const left = page.waitForEvent("load").then(() => false);
  await page.evaluate(`setTimeout(() => ${leave})`);
  return Promise.race([asked, left]);
}

test("leaving asks first, and work is kept on the device only by choice", async () => {
  const page = await ask(training(300).csv);
  const sentence = await run(page);
  const stored = () =>
    page.evaluate(async () => localStorage.length + (await indexedDB.databases()).length);
  expect(await stored()).toBe(0);
  expect(await asksBefore(page, "location.reload()")).toBe(true);
  expect(await asksBefore(page, "history.back()")).toBe(true);

  await field(page, "x1").uncheck();
  await field(page, "Keep my work on this device").check();
  await page.getByText(/Kept in this browser.*has not granted lasting storage/).waitFor();
  await field(page, "Keep my work on this device").uncheck();
  await page.evaluate(() => {
    navigator.storage.persist = async () => true;
  });
  await field(page, "Keep my work on this device").check();
  await page.getByText(/Kept in this browser.*has granted lasting storage/).waitFor();
  await page.reload();
  expect(await page.locator(".sentence").innerText()).toBe(sentence);
  expect(await run(page)).toContain("the 5 covariates");

  await field(page, "Keep my work on this device").uncheck();
  await expect.poll(stored).toBe(0);
  await savedAnalysis(page);
  expect(await asksBefore(page, "location.reload()")).toBe(false);
});

test("the band has an edge in the dark theme, and no page of print ends on a heading", async () => {
  const page = await site.open("#/?example=curved-dose&rows=400", { colorScheme: "dark" });
  await run(page);
  const curve = page.locator("figure", { hasText: "Dose-response curve" });
  expect(await curve.locator('g[stroke-width="0.75"] path').count()).toBe(1);
  for (const summary of ["Diagnostic plots", "All diagnostics"]) await unfold(page, summary);
  await screenshot(page, "dose-dark");

  // Columns break by the rules that pages do, and can be measured.
  await page.emulateMedia({ media: "print" });
  const stranded = await page.locator("main").evaluate((main) => {
    const found: string[] = [];
    for (let height = 800; height < 1100; height += 10) {
      main.style.cssText = `columns: 700px; column-fill: auto; width: 760px; height: ${height}px`;
      const topOf = (element: Element) => element.getClientRects()[0].top;
      const shown = [...main.querySelectorAll("h2, h3, p, .plot, tr, label")].filter((element) =>
        element.checkVisibility(),
      );
      for (const [at, element] of shown.entries()) {
        const next = shown[at + 1];
        if (!element.matches("h2, h3") || (next && topOf(next) >= topOf(element))) continue;
        found.push(`${element.textContent} at ${height}`);
      }
    }
    return found;
  });
  expect(stranded).toEqual([]);
});

test("a dose gets a spline, its slope and a logarithmic axis, and so does the raw figure", async () => {
  const { columns } = dosing();
  const page = await ask(
    csvOf({ ...columns, dose: columns.dose.map(Math.exp) }),
    "dose",
    "response",
  );
  expect(await run(page)).toContain("the response is smooth");
  const { result, comparisons } = await savedAnalysis(page);
  expect(comparisons[0].result.settings.curve).toBe("spline");
  const [slope] = numbersIn((await page.locator(".curve-shape").innerText()).split("averages")[1]);
  expect(slope).toBeCloseTo(result.averageSlopes[0].estimate, 1);

  await field(page, "Logarithmic dose axis").check();
  await unfold(page, "The slope along");
  await expect.poll(() => page.getByText("dose, on a logarithmic axis").count()).toBe(3);
});

test("only a browser that lacks the page's CSS is told that it is too old", async () => {
  const page = await site.open();
  const message = page.getByText("This browser is too old");
  expect(await message.isVisible()).toBe(false);
  await page.evaluate(() => {
    const [sheet] = document.styleSheets;
    sheet.deleteRule(
      [...sheet.cssRules].findIndex((rule) => /^@supports.*too-old/s.test(rule.cssText)),
    );
  });
  expect(await message.isVisible()).toBe(true);
});
