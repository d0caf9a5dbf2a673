import { readFile } from "node:fs/promises";
import { join } from "node:path";
import axe from "axe-core";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../support/browser.js";
import { type Site, serveSite } from "./server.js";

export interface VisitOptions {
  width?: number;
  colorScheme?: "light" | "dark";
}

/**
 * Call once at the top of a test file. A test fails if a page that it opened sends anything, asks
 * another origin for anything, breaks the Content-Security-Policy, throws or logs an error.
 */
export function useSite() {
  let browser: Browser;
  let site: Site;

  beforeAll(async () => {
    site = await serveSite();
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    site.served.clear();
    expect(site.faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  return {
    /** A first visit to a route such as "#/learn". */
    async open(route = "", { width = 1280, colorScheme = "light" }: VisitOptions = {}) {
      const context = await browser.newContext({ viewport: { width, height: 800 }, colorScheme });
      context.setDefaultTimeout(60_000);
      context.on("request", (request) => {
        const url = request.url();
        if (request.method() !== "GET" || !(url.startsWith(site.url) || url.startsWith("blob:"))) {
          site.faults.push(`${request.method()} ${url}`);
        }
      });
      const page = await context.newPage();
      page.on("websocket", (socket) => site.faults.push(`WebSocket ${socket.url()}`));
      page.on("pageerror", (error) => site.faults.push(`thrown: ${error.stack}`));
      page.on("console", (message) => {
        if (message.type() === "error") site.faults.push(`logged: ${message.text()}`);
      });
      await page.goto(site.url + route);
      return page;
    },
    /** A page outside the site and its policy, for looking at an exported file. */
    blank: () => browser.newPage(),
    /** The gzipped bytes of the distinct files served during this test. */
    loadedBytes: () => [...site.served.values()].reduce((sum, bytes) => sum + bytes, 0),
  };
}

/** Fails on what axe rates serious or critical, and on a page that scrolls sideways. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  const { violations } = (await page.evaluate(
    "axe.run({ preload: false, resultTypes: ['violations'] })",
  )) as axe.AxeResults;
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  expect(serious).toEqual([]);
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
  expect(overflow, "pixels of sideways scrolling").toBe(0);
}

/** Clicks, and gives the file that the click saves. */
export async function downloaded(button: Locator): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([button.page().waitForEvent("download"), button.click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

/** Saves a picture of the whole page when BNNW_SCREENSHOTS names a folder. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const folder = process.env.BNNW_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
