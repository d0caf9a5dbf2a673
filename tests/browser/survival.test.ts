import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import {
  assignRoles,
  button,
  choose,
  chooseKind,
  csvOf,
  field,
  giveFile,
  idle,
  run,
  savedAnalysis,
  section,
  stat,
} from "./harness/analyse.js";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";

const site = useSite();

test("the example shows survival curves beside the truth, and unadjusted ones on request", async () => {
  const page = await site.open("");
  await button(page, /^Time to an event/).click();
  await idle(page);
  expect(await run(page)).toContain("the mean time free of status = 1, up to outcome = 24");
  const truth = await stat(page, "True effect");
  expect(Math.abs((await stat(page, "Effect, by BNNW")) - truth)).toBeLessThan(1.2);
  const curves = section(page, "Result").getByRole("img", { name: /^Share free of/ });
  expect(await curves.textContent()).toContain("Number at risk");
  expect(await curves.textContent()).not.toContain("Unadjusted");
  await choose(page, "Curves", "Adjusted and unadjusted");
  await expect.poll(() => curves.textContent()).toContain("Unadjusted");
  await expectAccessible(page);
  await screenshot(page, "survival");
});

test("a status in words is asked about, and goes from the form to a saved file", async () => {
  const { treatment, outcome, status, x1, x2 } = simulate("competing-risks", { rows: 600 }).data;
  const ending = Array.from(status, (code) => ["alive", "relapse", "death"][code]);
  const page = await site.open("", { width: 375, colorScheme: "dark" });
  await giveFile(page, "trial.csv", csvOf({ drug: treatment, months: outcome, ending, x1, x2 }));
  await assignRoles(page, "drug", "months", ["x1", "x2"]);
  await chooseKind(page, "Time to an event");
  await choose(page, "Status", "ending");
  await expect(run(page)).rejects.toThrow("Which is the event?");
  await choose(page, "The status that is the event", "relapse");
  await field(page, "Horizons").fill("12, 24");
  await run(page);
  expect(await section(page, "Result").innerText()).toMatch(
    /ending = relapse was taken as the event \(\d+ events\), death as competing/,
  );
  const { result } = await savedAnalysis(page);
  expect(result.settings).toMatchObject({
    event: "relapse",
    censored: "alive",
    horizons: [12, 24],
  });
  await screenshot(page, "competing");
});
