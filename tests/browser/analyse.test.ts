import { readFileSync } from "node:fs";
import { estimate } from "bnnw";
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
  savedCsv,
  section,
  stat,
  unfold,
} from "./harness/analyse.js";
import { downloaded, screenshot, useSite } from "./harness/index.js";
import { dosing, recovery, training } from "./harness/tables.js";

const site = useSite();

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

test("a first visit reaches a result in two clicks, loading under 1 MB gzipped", async () => {
  const page = await site.open();
  await button(page, /^Treated or not/).click();
  await button(page, "Estimate the effect").click();
  await section(page, "Result").getByRole("img").waitFor();

  const [effect, truth] = [await stat(page, "Effect, by BNNW"), await stat(page, "True effect")];
  expect(truth).toBe(1);
  expect(Math.abs(effect - truth)).toBeLessThan(0.25);
  expect(await stat(page, "Unadjusted")).toBeGreaterThan(1.6);
  console.log(`A first result loads ${site.loadedBytes()} bytes gzipped.`);
  // Five seconds on a slow line: see docs/hosting.md.
  expect(site.loadedBytes()).toBeLessThan(1_000_000);
});

test("the page carries the policy that the manual gives, which allows no eval", async () => {
  const page = await site.open();
  const policy = await page.locator("meta[http-equiv]").getAttribute("content");
  expect(policy).toMatch(/^default-src 'none';/);
  expect(policy).not.toMatch(/'unsafe-|connect-src|\*/);
  expect(readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8")).toContain(policy);
});

test("a binary treatment goes from upload to export, with the package's own numbers", async () => {
  const { csv, columns, covariates } = training();
  const page = await site.open();
  await giveFile(page, "training.csv", csv);
  await assignRoles(page, "course", "score");
  await field(page, "How low, middle and high outcomes change").check();
  await field(page, "Quantiles").fill("0.25, 0.75");
  await field(page, "How the share at or below a value changes").check();
  await field(page, "Thresholds").fill("0 2");
  const sentence = await run(page);

  const asked = { quantiles: [0.25, 0.75], thresholds: [0, 2], repeats: 4 };
  const roles = { treatment: "course", outcome: "score", covariates };
  const expected = await estimate(columns, { ...roles, ...asked });
  expect(await savedCsv(page, "Save effects")).toEqual(expected.effects);
  const weights = await savedCsv(page, "Save weights");
  expect(weights.map(({ weight }) => weight)).toEqual(expected.weights);

  expect(sentence).toMatch(
    /^Setting course to coached rather than control changes the mean of score .*, assuming that the 6 covariates/,
  );
  const [{ estimate: effect, lower, upper }] = expected.effects;
  const [shown, confidence, from, to] = numbersIn(sentence);
  expect(confidence).toBe(95);
  for (const gap of [shown - effect, from - lower!, to - upper!])
    expect(Math.abs(gap)).toBeLessThan(0.0051);
  const scoresOf = (level: string) =>
    [...columns.score].filter((_, row) => columns.course[row] === level);
  const difference = mean(scoresOf("coached")) - mean(scoresOf("control"));
  expect(await stat(page, "Unadjusted")).toBeCloseTo(difference, 1);

  const titles = [
    "Effects",
    "Quantile effects",
    "Quantile curves",
    "Distribution of the outcome",
    "Covariate balance",
    "Overlap",
    "Weights",
    "Bootstrap distribution",
    "The effect by each method",
  ];
  const drawn = () => page.locator("figure:has(svg) h3").allInnerTexts();
  await expect.poll(drawn).toEqual(titles.slice(0, 4));
  await unfold(page, "Diagnostic plots");
  await expect.poll(drawn).toEqual(titles.slice(0, -1));

  const svg = await downloaded(button(page, "Save SVG: Effects"));
  const viewer = await site.blank();
  const parsed = await viewer.evaluate((text) => {
    const { documentElement: root } = new DOMParser().parseFromString(text, "image/svg+xml");
    return {
      tag: root.tagName,
      errors: root.querySelectorAll("parsererror").length,
      text: root.textContent,
    };
  }, svg.text);
  expect(parsed).toEqual({ tag: "svg", errors: 0, text: expect.stringContaining("Quantile 0.75") });

  const requests: string[] = [];
  viewer.on("request", (request) => requests.push(request.url()));
  await viewer.setContent((await downloaded(button(page, "Save report"))).text);
  const [finding] = sentence.split(", assuming");
  expect(await viewer.locator(".sentence").innerText()).toContain(finding);
  expect(await viewer.locator("figure:has(svg) h3").allInnerTexts()).toEqual(
    titles
      .toSpliced(-1, 0, "The worst case at each strength")
      .map((title, at) => `Figure ${at + 1}. ${title}`),
  );
  expect(await viewer.locator("script, link, img, a").count()).toBe(0);
  expect(requests).toEqual([]);
});

test("a dose goes from upload to export", async () => {
  const { csv, columns, covariates } = dosing();
  const page = await site.open();
  await giveFile(page, "dosing.csv", csv);
  await assignRoles(page, "dose", "response");
  await field(page, "Compared with what?").fill("-1");
  await unfold(page, "Expert settings");
  await field(page, "Doses").fill("-1");
  await expect(run(page)).rejects.toThrow("reference");
  await field(page, "Doses").fill("-1, 0, 0.5, 1");
  await field(page, "Degree").fill("2");
  expect(await run(page)).toMatch(/rather than −1 .* a curve of degree 2/);

  const asked = { reference: -1, doses: [-1, 0, 0.5, 1], degree: 2, repeats: 5 };
  const expected = await estimate(columns, {
    treatment: "dose",
    outcome: "response",
    covariates,
    ...asked,
  });
  await unfold(page, "All estimates as tables");
  expect(await savedCsv(page, "Save CSV: responses")).toEqual(expected.responses);

  await choose(page, "Dose in the headline", "0");
  const atZero = expected.effects.find((row) => row.treatment === 0)!;
  expect(await stat(page, "Effect, by BNNW")).toBeCloseTo(atZero.estimate, 1);
  const { text } = await downloaded(button(page, "Save SVG: Dose-response curve"));
  expect(text).toContain("95% band for the whole curve");
  expect(text).toContain("Rows by dose");
  expect((await downloaded(button(page, "Save report"))).text).toContain("Dose-response curve");
});

test("a yes-or-no outcome goes from upload to export, in percentage points", async () => {
  const { csv, columns, covariates } = recovery();
  const page = await site.open();
  await giveFile(page, "recovery.csv", csv);
  await assignRoles(page, "drug", "recovered");
  expect(await field(page, "How low, middle and high outcomes change").isDisabled()).toBe(true);
  await choose(page, "The outcome that counts", "yes");
  expect(await run(page)).toMatch(
    /the chance that recovered is yes by an estimated \+[\d.]+ percentage points/,
  );

  const { effects } = await estimate(columns, {
    treatment: "drug",
    outcome: "recovered",
    repeats: 5,
    covariates,
  });
  expect(await savedCsv(page, "Save effects")).toEqual(effects);
  expect(await stat(page, "Effect, by BNNW")).toBeCloseTo(100 * effects[0].estimate, 0);
  expect((await downloaded(button(page, "Save report"))).text).toContain("percentage points");
});

test("two numbers are a chance only if they are 0 and 1", async () => {
  const page = await site.open();
  await giveFile(page, "codes.csv", "coded,flag\n1,0\n2,1\n2,0\n");
  await choose(page, "Outcome", "flag");
  await field(page, "How the chance of the outcome changes").waitFor();
  await choose(page, "Outcome", "coded");
  await field(page, "How the average outcome changes").waitFor();
  expect(await page.getByText("the chance of the outcome").count()).toBe(0);
});

test("a probit link for thresholds leaves a numeric outcome's mean in its own units", async () => {
  const page = await site.open("#/?example=confounded-binary&rows=600");
  await field(page, "How the share at or below a value changes").check();
  await field(page, "Thresholds").fill("1");
  await unfold(page, "Expert settings");
  await choose(page, "Link", "Probit");
  expect(await run(page)).toMatch(/the mean of outcome by an estimated \+[01]\.\d+ \(/);

  await unfold(page, "All estimates as tables");
  const scales = section(page, "Coefficients").locator("td:nth-child(3)");
  await scales.first().waitFor();
  expect(await scales.allInnerTexts()).toEqual(["identity", "identity", "probit", "probit"]);
  await unfold(page, "Settings as they");
  await screenshot(page, "probit-thresholds");
});

test("the treated, sampling weights, clusters and repeats all reach the estimate", async () => {
  const { columns, covariates } = training();
  const rows = [...columns.score.keys()];
  const data = {
    ...columns,
    size: rows.map((row) => 1 + (row % 3)),
    school: rows.map((row) => `s${row % 60}`),
  };
  const page = await site.open();
  await giveFile(page, "survey.csv", csvOf(data));
  await choose(page, "Cluster", "school");
  await assignRoles(page, "course", "score");
  await choose(page, "Sampling weights", "size");
  await page.getByRole("radio", { name: "The treated" }).check();
  await unfold(page, "Expert settings");
  await field(page, "Repeats").fill("2");
  expect(await run(page)).toMatch(/^Among rows with course = coached, .* the 6 covariates/);

  const design = { population: "treated", weights: "size", cluster: "school", repeats: 2 } as const;
  const expected = await estimate(data, {
    treatment: "course",
    outcome: "score",
    covariates,
    ...design,
  });
  expect((await savedAnalysis(page)).result).toEqual(JSON.parse(JSON.stringify(expected)));
  expect(await section(page, "Result").innerText()).toMatch(
    /sampling weight in size.*60 clusters in school.*average of 2 fold splits/,
  );
  await unfold(page, "All diagnostics");
  await section(page, "Spread between fold splits").waitFor();
});

test("other methods stand side by side, and one that lacks an estimand says so", async () => {
  const { csv, columns, covariates } = training(400);
  const page = await site.open();
  await giveFile(page, "training.csv", csv);
  await assignRoles(page, "course", "score");
  await field(page, "How low, middle and high outcomes change").check();
  await field(page, "Quantiles").fill("0.5");
  await run(page);
  await button(page, "Compare all methods").click();
  await idle(page);

  const methods = section(page, "Other methods");
  expect(await methods.locator("tbody tr").count()).toBe(8);
  const aipw = await estimate(columns, {
    treatment: "course",
    outcome: "score",
    covariates,
    method: "aipw",
    repeats: 5,
  });
  const rows = await savedCsv(page, "Save CSV: methods");
  expect(rows.filter(({ method }) => method === "aipw")).toEqual([
    { method: "aipw", ...aipw.effects[0] },
  ]);
  await choose(page, "Compare on", "Quantile 0.5");
  await methods.getByText("AIPW: This method does not estimate this effect.").waitFor();
  expect(await methods.locator("tbody tr").count()).toBe(7);
});

test("a run can be cancelled, and the next one is unaffected", async () => {
  const { csv, columns, covariates } = training();
  const page = await site.open();
  await giveFile(page, "training.csv", csv);
  await assignRoles(page, "course", "score");
  await unfold(page, "Expert settings");
  await field(page, "Repeats").fill("20");
  await field(page, "Bootstrap draws").fill("20000");
  await button(page, "Estimate the effect").click();
  await page.waitForFunction(() => (document.querySelector("progress")?.value ?? 0) > 0);
  await button(page, "Cancel").click();
  await page.getByText("Cancelled.").waitFor();
  expect(await section(page, "Result").count()).toBe(0);

  await field(page, "Repeats").fill("");
  await field(page, "Bootstrap draws").fill("");
  await run(page);
  const { effects } = await estimate(columns, {
    treatment: "course",
    outcome: "score",
    covariates,
    repeats: 5,
  });
  expect(await savedCsv(page, "Save effects")).toEqual(effects);

  const stale = page.getByText("This result is out of date");
  expect(await stale.count()).toBe(0);
  await field(page, "x1").uncheck();
  await stale.waitFor();
  await field(page, "x1").check();
  await stale.waitFor({ state: "detached" });
});

test("a warning about overlap stands beside the headline and the overlap plot", async () => {
  const { columns } = training();
  const leak = columns.course.map(
    (level: string, row: number) => (level === "coached" ? 3 : 0) + columns.x6[row],
  );
  const page = await site.open();
  await giveFile(page, "leak.csv", csvOf({ ...columns, leak }));
  await assignRoles(page, "course", "score");
  await run(page);
  const { warnings } = (await savedAnalysis(page)).result;
  const { message } = warnings.find(({ code }: { code: string }) => code.includes("overlap"));
  expect(await section(page, "Result").getByRole("note").first().innerText()).toContain(message);
  expect(await page.locator("figure", { hasText: "Overlap" }).allInnerTexts()).toContainEqual(
    expect.stringContaining(message),
  );
});
