import Papa from "papaparse";
import type { Page } from "playwright-core";
import { downloaded } from "./index.js";

export const button = (page: Page, name: string | RegExp) =>
  page.getByRole("button", { name, exact: true });

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export const section = (page: Page, name: string) =>
  page.getByRole("region", { name, exact: true });

export const choose = (page: Page, label: string, option: string) =>
  field(page, label).selectOption({ label: option });

export async function chooseKind(page: Page, words: string) {
  const menu = field(page, "What kind of study is this?");
  const labels = await menu.locator("option").allInnerTexts();
  await menu.selectOption({ label: labels.find((label) => label.includes(words)) });
}

export async function unfold(page: Page, summary: string) {
  const details = page.locator("details", { has: page.locator("summary", { hasText: summary }) });
  if ((await details.getAttribute("open")) === null) await details.locator("summary").click();
  // The content is rendered on the toggle event, which comes after the click.
  await details.locator(":scope > .stack").waitFor({ state: "attached" });
}

/** Waits until nothing is being read or estimated. */
export async function idle(page: Page) {
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(drawn)));
  await page.locator(".job").waitFor({ state: "detached" });
}

export async function giveFile(
  page: Page,
  name: string,
  content: string | Buffer,
  to = "Choose a file",
) {
  if (await page.getByText("Use other data").isVisible()) await unfold(page, "Use other data");
  await field(page, to).setInputFiles({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(content),
  });
  await idle(page);
}

export async function assignRoles(
  page: Page,
  treatment: string,
  outcome: string,
  covariates?: string[],
) {
  await choose(page, "Treatment", treatment);
  await choose(page, "Outcome", outcome);
  if (!covariates) return button(page, "Select all").click();
  for (const name of covariates) await page.getByRole("checkbox", { name, exact: true }).check();
}

/** Estimates, and gives the headline sentence, or throws the page's error. */
export async function run(page: Page) {
  await button(page, "Estimate the effect").click();
  await idle(page);
  const [error] = await page.getByRole("alert").allInnerTexts();
  if (error) throw new Error(error);
  await section(page, "Result").getByRole("img").first().waitFor();
  return page.locator(".sentence").innerText();
}

export const numbersIn = (text: string) =>
  (text.match(/−?\d[\d,]*(\.\d+)?/g) ?? []).map((number) =>
    Number(number.replace("−", "-").replaceAll(",", "")),
  );

/** The large number under a label in the headline. */
export async function stat(page: Page, label: string) {
  return numbersIn(
    await page.locator(".stat", { hasText: label }).locator(".stat-value").innerText(),
  )[0];
}

export async function savedCsv(page: Page, name: string) {
  const { text } = await downloaded(button(page, name));
  return Papa.parse<Record<string, unknown>>(text, {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
}

export async function savedAnalysis(page: Page) {
  return JSON.parse((await downloaded(button(page, "Save analysis"))).text);
}

export function csvOf(columns: Record<string, ArrayLike<unknown>>, delimiter = ",") {
  const values = Object.values(columns);
  const rows = Array.from(values[0], (_, row) => values.map((column) => column[row]));
  return Papa.unparse([Object.keys(columns), ...rows], { delimiter });
}
