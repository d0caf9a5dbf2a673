import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { estimate, readTable } from "bnnw";
import { afterAll, afterEach, expect, onTestFinished, test } from "vitest";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { workbook } from "../lib/table/support.js";
import { findProgram, launchChromium } from "../support/browser.js";
import { assignRoles, button, field, giveFile, run } from "./harness/analyse.js";
import { expectAccessible, screenshot } from "./harness/index.js";
import { finished, rerun, value } from "./harness/learn.js";
import { siteFolder } from "./harness/server.js";

const read = (path) => readFileSync(inRoot(path), "utf8");
const course = read("examples/course.csv");
const fewRows = course.split("\n").slice(0, 301).join("\n");
const roles = { treatment: "course", outcome: "earnings" };

/** The checkout's files, with no header but their type, on an origin of their own. */
async function serve() {
  const pages = new Map();
  const server = createServer(({ url }, response) => {
    const path = inRoot(`.${new URL(url, "http://localhost").pathname}`);
    const body = pages.get(url) ?? (existsSync(path) && readFileSync(path));
    const type = { ".html": "text/html", ".js": "text/javascript" }[extname(path)] ?? "text/plain";
    response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body || "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  afterAll(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, pages };
}

const [teacher, scripts, browser] = await Promise.all([serve(), serve(), launchChromium()]);
const script = `${scripts.url}/dist/bnnw-embed.js`;
const faults = [];
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(faults.splice(0)).toEqual([]);
});
afterAll(() => browser.close());

async function visit(url, { width = 900, offline = false } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 720 }, offline });
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on(
    "console",
    (said) =>
      /^(error|warning)$/.test(said.type()) &&
      !said.text().includes("404") &&
      faults.push(said.text()),
  );
  if (offline) page.on("request", (asked) => /^http/.test(asked.url()) && faults.push(asked.url()));
  await page.goto(url);
  return page;
}

function show(html, options = {}) {
  teacher.pages.set("/examples/embed/test.html", html);
  return visit(`${teacher.url}/examples/embed/test.html`, options);
}

async function shown(element, selector = ".plot svg") {
  await element.scrollIntoViewIfNeeded();
  await element.locator(selector).first().waitFor();
  return element;
}

test("two lessons and an analysis run in a foreign page, on one pool, as they come into view", async () => {
  const page = await show(
    read("examples/embed/notes.html").replace("../../dist/bnnw-embed.js", script),
  );
  const [first, own, analysis] = await page.locator("bnnw-lesson, bnnw-analysis").all();
  await finished(first);
  expect(await value(first, "True effect")).toBe(-0.5);
  expect(await analysis.locator(".embedded").count()).toBe(0);

  await finished(await shown(own));
  expect(await value(own, "True effect")).toBe(-15);
  expect(await value(own, "Unadjusted")).toBeLessThan(-35);
  expect(Math.abs((await value(own, "BNNW")) + 15)).toBeLessThan(7);
  await rerun(own, () => field(own, "True effect, in minutes").fill("0"));
  expect(await value(own, "True effect")).toBe(0);
  await rerun(own, () => button(own, "Reset").click());
  expect(await field(own, "Stress drives coffee").inputValue()).toBe("1.5");
  await rerun(first, () =>
    first.evaluate((element) => element.setAttribute("effect", "2")).then(() => finished(first)),
  );
  expect(await value(first, "True effect")).toBe(2);

  await shown(analysis);
  const covariates = ["age", "schooling", "before", "score", "commute", "region"];
  const { effects } = await estimate(await readTable(course), { ...roles, covariates });
  expect(await value(analysis, "Effect, by BNNW")).toBeCloseTo(effects[0].estimate, 2);
  expect(await analysis.evaluate((element) => element.shadowRoot.activeElement)).toBe(null);
  expect(page.workers().length).toBeLessThanOrEqual(
    await page.evaluate("navigator.hardwareConcurrency"),
  );
  expect(page.url()).not.toContain("#");
  await expectAccessible(page);
  await screenshot(page, "embedded");

  await analysis.getByText("Change the question").click();
  await analysis.getByRole("checkbox", { name: "schooling", exact: true }).uncheck();
  await button(analysis, "Estimate the effect").click();
  await analysis.getByText("the 5 covariates").first().waitFor();
});

test("no style passes in or out", async () => {
  const page = await show(`<!doctype html><script src="${script}"></script>
    <h2 class="card hint">Host</h2><bnnw-lesson name="failure" hidden="1" rows="500"></bnnw-lesson>`);
  const [lesson, heading] = [page.locator("bnnw-lesson"), page.getByText("Host")];
  await finished(lesson);
  expect(await lesson.getByText("An attribute could not be used").count()).toBe(0);
  const looks = () =>
    lesson.evaluate(({ shadowRoot }) =>
      [...shadowRoot.querySelectorAll(".embedded, h2, p, button, label")].map((element) => {
        const { font, color, letterSpacing, textAlign, padding, textTransform } =
          getComputedStyle(element);
        return [font, color, letterSpacing, textAlign, padding, textTransform].join();
      }),
    );
  const before = await looks();
  expect(await heading.evaluate((element) => getComputedStyle(element).padding)).toBe("0px");
  expect(
    await page.evaluate("document.styleSheets.length + document.adoptedStyleSheets.length"),
  ).toBe(0);
  await page.addStyleTag({
    content: `html { font-size: 10px !important; --ink: red; color-scheme: dark }
      * { font: italic 30px cursive; color: red !important; letter-spacing: 3px; text-align: right; text-transform: uppercase }
      [hidden] { display: none !important }`,
  });
  expect(await lesson.isVisible()).toBe(true);
  expect(await looks()).toEqual(before);
});

test("mistakes in an element are named, and a table's text stays text", async () => {
  const table = `<script type="text/csv">${fewRows.replace("age", "<i>âge")}</script>`;
  const asked = 'treatment="course" outcome="earnings"';
  const cases = [
    ['<bnnw-lesson name="cofee">', /no lesson "cofee".*confounding/s],
    ['<bnnw-lesson name="confounding" strenght="1" rows="300" compact>', /no setting "strenght"/],
    ['<bnnw-analysis src="absent.csv">', /"absent.csv" gave status 404/],
    [`<bnnw-analysis quantile="0.5">${table}`, /Did you mean "quantiles"/],
    [`<bnnw-analysis ${asked} covariates="before,scool">${table}`, /no column "scool"/],
    [`<bnnw-analysis ${asked} covariates="before" folds="many">${table}`, /"folds" has "many"/],
    [`<bnnw-analysis ${asked} covariates="before" population="most">${table}`, /must be one of/],
    [
      `<bnnw-analysis ${asked} covariates="<i>âge" where="before>=20" subgroups="<i>âge:40">${table}`,
      /<i>âge/,
    ],
  ];
  const elements = cases.map(([start]) => `${start}</${/[\w-]+/.exec(start)}>`);
  const page = await show(`<!doctype html><meta charset="utf-8">
    <script src="${script}"></script><script src="${script}"></script>${elements.join("")}`);
  for (const [at, [, message]] of cases.entries()) {
    const element = await shown(page.locator("bnnw-lesson, bnnw-analysis").nth(at), ".notice");
    expect(await element.locator(".embedded").innerText()).toMatch(message);
  }
  expect(await page.locator("i").count()).toBe(0);
});

test("the module defines the elements, and a lesson may come late and have a dose", async () => {
  const page = await show(
    '<!doctype html><script type="module" src="/dist/embed.js"></script><bnnw-lesson name="late" top-slope="2" theme="dark"></bnnw-lesson>',
  );
  await page.getByText('There is no lesson "late"').waitFor();
  const isOurs = await page.evaluate(`(async () => {
    const [{ defineLesson }, { BnnwError }] = [await import("/dist/embed.js"), await import("/dist/index.js")];
    defineLesson({
      name: "late",
      title: "A dose",
      sliders: { topSlope: { label: "Slope", min: 0, max: 3, step: 1 } },
      draw: ({ topSlope }, random) => Array.from({ length: 400 }, () => {
        const x = random.normal(), dose = x + 2 * random.normal();
        return { x, dose, y: topSlope * dose + 3 * x + random.normal() };
      }),
      truth: ({ topSlope }, { treatment, reference }) => topSlope * (treatment - reference),
      options: { treatment: "dose", outcome: "y", covariates: ["x"], reference: 0, doses: [-1, 0, 1] },
    });
    try { defineLesson({}); } catch (error) { return error instanceof BnnwError; }
  })()`);
  expect(isOurs).toBe(true);
  await finished(page);
  expect(await value(page, "True effect")).toBe(2);
  expect(await value(page, "BNNW")).toBeCloseTo(2, 0);
  await screenshot(page, "embedded-dose");
});

async function expectFitsSlide(page, lesson) {
  await finished(lesson);
  const { y, height } = await lesson.boundingBox();
  expect(y + height).toBeLessThanOrEqual(720);
  await lesson.getByRole("slider").first().focus();
  await page.evaluate("addEventListener('keydown', ({ key }) => { window.heard = key })");
  await rerun(lesson, () => page.keyboard.press("ArrowRight"));
  expect(await page.evaluate("window.heard")).toBeUndefined();
}

test("a slide holds a whole lesson, also from a file, and its sliders keep their keys", async () => {
  const url = pathToFileURL(inRoot("examples/embed/slides.html")).href;
  const page = await visit(url, { width: 1280, offline: true });
  await expectFitsSlide(page, await shown(page.locator("bnnw-lesson").first()));
});

test.skipIf(!findProgram("quarto"))("the Quarto example runs as notes and as slides", async () => {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-quarto-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of ["examples/embed", "dist/bnnw-embed.js"]) {
    cpSync(inRoot(path), join(folder, path), { recursive: true });
  }
  const cwd = join(folder, "examples/embed");
  execFileSync("quarto", ["render", "quarto.qmd", "--quiet"], { cwd });
  const open = (name) => visit(pathToFileURL(cwd).href + name, { width: 1280, offline: true });
  const notes = await open("/quarto.html");
  for (const lesson of await notes.locator("bnnw-lesson").all())
    await finished(await shown(lesson));
  await screenshot(notes, "quarto-notes");
  const slides = await open("/quarto-slides.html#/1");
  await expectFitsSlide(slides, slides.locator(".present bnnw-lesson"));
  await screenshot(slides, "quarto-slides");
});

test("the single file runs a lesson and analyses a workbook, from a disk and offline", async () => {
  const folder = mkdtempSync(join(tmpdir(), "bnnw stick "));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(siteFolder, "bnnw.html"), join(folder, "bnnw.html"));
  const url = pathToFileURL(join(folder, "bnnw.html")).href;
  const page = await visit(`${url}#/learn/confounding?effect=2`, { width: 1280, offline: true });
  await finished(page);
  expect(await value(page, "BNNW")).toBeCloseTo(2, 0);
  await screenshot(page, "single-file-lesson");

  await page.getByRole("link", { name: "Analyse", exact: true }).click();
  const cells = fewRows
    .split("\n")
    .map((line) => line.split(",").map((cell) => (/^\d/.test(cell) ? Number(cell) : cell)));
  await giveFile(page, "course.xlsx", workbook({ Data: cells }));
  await assignRoles(page, "course", "earnings", ["age", "before"]);
  await run(page);
  await button(page, "Save analysis").waitFor();
  const { effects } = await estimate(await readTable(fewRows), {
    ...roles,
    covariates: ["age", "before"],
    repeats: 5,
  });
  expect(await value(page.locator("main"), "Effect, by BNNW")).toBeCloseTo(effects[0].estimate, 2);
  expect(page.workers().length).toBeGreaterThan(1);
  await screenshot(page, "single-file-analysis");

  await page.evaluate(
    (address) => fetch(address, { mode: "no-cors" }).catch(() => {}),
    teacher.url,
  );
  await expect.poll(() => faults.join()).toContain("Content Security Policy");
  expect(faults.splice(0)).not.toContain(`${teacher.url}/`);
});
