import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { writeServiceWorker } from "../../scripts/lib/offline.mjs";
import { SERVICE_WORKER_POLICY } from "../../web/app/policy.js";
import { launchChromium } from "../support/browser.js";
import { assignRoles, button, giveFile, run, section } from "./harness/analyse.js";
import { serveSite, siteFolder } from "./harness/server.js";
import { training } from "./harness/tables.js";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.includes("."));

/** A first visit to a copy of the site, on a server of its own that the test may stop. */
async function visit() {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-offline-"));
  cpSync(siteFolder, folder, { recursive: true });
  const site = await serveSite(folder);
  const browser = await launchChromium();
  onTestFinished(async () => {
    await browser.close();
    await site.close();
    rmSync(folder, { recursive: true });
  });
  const context = await browser.newContext();
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => site.faults.push(`thrown: ${error.error().stack}`));
  context.on("request", (request) => {
    if (!request.url().replace("blob:", "").startsWith(new URL(site.url).origin)) {
      site.faults.push(request.url());
    }
  });
  const open = async (route = "") => {
    const page = await context.newPage();
    await page.goto(site.url + route);
    return page;
  };
  return { folder, site, open, page: await open() };
}

/** Replaces the site with a release whose assets all have other names, as a new build would. */
async function publish(folder: string, name: string) {
  const assets = readdirSync(join(folder, "assets"));
  const renamed = (text: string) =>
    assets.reduce((all, asset) => all.replaceAll(asset, `${name}-${asset}`), text);
  for (const path of ["index.html", ...assets.map((asset) => join("assets", asset))]) {
    const text = readFileSync(join(folder, path), "latin1");
    rmSync(join(folder, path));
    const marked = renamed(text).replace(/Learn how it works( \w+)?/, `Learn how it works ${name}`);
    writeFileSync(join(folder, renamed(path)), marked, "latin1");
  }
  await writeServiceWorker(folder);
}

const saved = (page: Page) => page.getByText("This page now works offline.").waitFor();
const cacheNames = (page: Page) => page.evaluate(() => caches.keys());

/** The lessons load late, so their heading tells which release a page goes on to use. */
async function lessonsHeading(page: Page) {
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  return page.getByRole("heading", { name: "Learn how it works" }).innerText();
}

test("after one visit, estimates, readers and lessons work with the server stopped", async () => {
  const { folder, site, open, page } = await visit();
  // This table's worker starts before there is a service worker, and loads the estimator after.
  await giveFile(page, "training.csv", training(200).csv);
  await saved(page);
  await site.close();
  await assignRoles(page, "course", "score");
  expect(await run(page)).toContain("coached");
  await page.close();

  const later = await open("index.html?from=mail#/learn/confounding?rows=300");
  await later.getByRole("status").filter({ hasText: "Finished" }).waitFor();
  await later.getByRole("link", { name: "Analyse", exact: true }).click();
  for (const name of ["openpyxl.xlsx", "118-little.dta"]) {
    await giveFile(
      later,
      name,
      readFileSync(new URL(`../lib/table/fixtures/${name}`, import.meta.url)),
    );
    await later.getByText(new RegExp(`${name}: \\d+ rows`)).waitFor();
  }
  await saved(later);

  const kept = await later.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]!);
    return (await cache.keys()).map(({ url }) => url);
  });
  const apart = ["service-worker.js", "bnnw.html", "bnnw-embed.js"];
  const built = filesIn(folder).filter((path) => !apart.includes(path));
  expect(kept.sort()).toEqual(built.map((path) => site.url + path).sort());
  expect(await (await open("notices.txt")).content()).toContain("MIT");
  expect(site.faults).toEqual([]);
});

test("the copy waits for the first result, and the page can be installed", async () => {
  const { site, page } = await visit();
  await button(page, /^Treated or not/).click();
  await button(page, "Estimate the effect").click();
  await section(page, "Result").getByRole("img").first().waitFor();
  expect([...site.served.keys()]).not.toContain("service-worker.js");
  await saved(page);

  const devtools = await page.context().newCDPSession(page);
  const { errors, manifest } = await devtools.send("Page.getAppManifest");
  expect(errors).toEqual([]);
  expect([manifest.startUrl, manifest.scope]).toEqual([site.url, site.url]);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  // Every test's browser profile is a private one.
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  expect(site.faults).toEqual([]);
  expect(readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8")).toContain(
    SERVICE_WORKER_POLICY,
  );
});

test("without a copy or a server, Learn says so and does not hang", async () => {
  const { site, page } = await visit();
  await site.close();
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  expect(await page.getByRole("alert").innerText()).toContain("The lessons could not be loaded");
  expect(site.faults).toEqual([]);
});

test("a new release shows at once, while an open page keeps the whole of its own", async () => {
  const { folder, site, open, page: earlier } = await visit();
  await saved(earlier);
  await earlier.evaluate(() => caches.open("another site's"));
  await publish(folder, "anew");

  const later = await open();
  expect(await lessonsHeading(later)).toBe("Learn how it works anew");
  await saved(later);
  await earlier.getByText("A newer release is ready").waitFor();
  await site.close();
  expect(await lessonsHeading(earlier)).toBe("Learn how it works");
  expect(await cacheNames(later)).toHaveLength(3);

  await earlier.close();
  await later.reload();
  expect(await lessonsHeading(later)).toBe("Learn how it works anew");
  await saved(later);
  expect(await cacheNames(later)).toEqual(["another site's", expect.stringContaining(site.url)]);
  expect(site.faults).toEqual([]);
});

test("a release that arrives damaged is not kept, and the last whole one still works", async () => {
  const { folder, site, page } = await visit();
  await saved(page);
  await publish(folder, "anew");
  const lessons = filesIn(folder).find((path) => /learn.*\.js$/.test(path))!;
  writeFileSync(join(folder, lessons), "// cut short");

  await page.reload();
  await page.getByText("could not be saved for use offline").waitFor();
  await site.close();
  await page.reload();
  expect(await lessonsHeading(page)).toBe("Learn how it works");
  expect(await cacheNames(page)).toHaveLength(1);
});
