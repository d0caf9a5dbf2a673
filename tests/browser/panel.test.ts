import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import {
  assignRoles,
  button,
  choose,
  csvOf,
  field,
  giveFile,
  run,
  savedAnalysis,
  stat,
} from "./harness/analyse.js";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";
import { finished, inspectLesson, rerun } from "./harness/learn.js";

const site = useSite();

test("the example panel gives its event study, and an estimate near the truth", async () => {
  const page = await site.open("");
  await button(page, /Units over time/).click();
  expect(await run(page)).toContain("moved in parallel");
  const [found, truth] = [await stat(page, "Effect, by"), await stat(page, "True effect")];
  expect(Math.abs(found - truth)).toBeLessThan(0.2);
  await page.getByRole("img", { name: "by periods since treatment began" }).waitFor();
  await expectAccessible(page);
  await screenshot(page, "panel");
});

test("a panel goes from the form to a saved file, and opens again", async () => {
  const { data, options } = simulate("staggered", { rows: 600 });
  const page = await site.open("", { width: 375, colorScheme: "dark" });
  await giveFile(page, "towns.csv", csvOf(data));
  await field(page, "What kind of study is this?").selectOption({
    label: "A panel: units seen before and after they start",
  });
  await assignRoles(page, "treatment", "outcome", []);
  await choose(page, "Unit", "unit");
  await choose(page, "Period", "time");
  const sentence = await run(page);
  await screenshot(page, "panel-narrow");
  const saved = await savedAnalysis(page);
  expect(saved.result.cells).toEqual((await estimate(data, { ...options, covariates: [] })).cells);

  const other = await site.open("");
  await giveFile(other, "towns.bnnw.json", JSON.stringify(saved));
  expect(await other.locator(".sentence").innerText()).toBe(sentence);
});

test("the lesson's test sees a drift, and misses a boom that starts with the treatment", async () => {
  const page = await site.open("#/learn/parallel-trends");
  const verdict = page.locator(".lesson-verdict");
  await finished(page);
  expect(await verdict.innerText()).toContain("the earlier years give it away");
  await inspectLesson(page, "parallel-trends");
  await rerun(page, () => page.getByLabel("Faster growth all along").fill("0"));
  await rerun(page, () => page.getByLabel("A boom that starts with it").fill("0.3"));
  expect(await verdict.innerText()).toContain("the test has not noticed");
});
