import { readFile } from "node:fs/promises";
import { estimate, predictEffects } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import {
  assignRoles,
  button,
  csvOf,
  field,
  giveFile,
  run,
  savedAnalysis,
} from "./harness/analyse.js";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";

const site = useSite();

test("the page draws the curve and the rule, and exports them beside the table", async () => {
  const { x1, x2, x3, treatment } = simulate("confounded-binary", { rows: 1000 }).data;
  const outcome = x3.map(
    (noise, row) => noise + 2 * treatment[row] * (x1[row] > 0 && x2[row] > -0.5),
  );
  const data = { x1, x2, treatment, outcome };
  const page = await site.open("");
  await giveFile(page, "offers.csv", csvOf(data));
  await assignRoles(page, "treatment", "outcome", ["x1", "x2"]);
  await field(page, "Who gains most, and whom to treat").check();
  await field(page, "Cost of treating a row").fill("1");
  await run(page);
  await page.getByRole("img", { name: "over that of the average row" }).waitFor();
  await page.getByRole("img", { name: /^Set treatment to 1 where/ }).waitFor();
  await expectAccessible(page);
  await screenshot(page, "targeting");

  const saved = await savedAnalysis(page);
  const live = await estimate(data, saved.options);
  expect(saved.options.targeting).toEqual({ cost: 1 });
  expect(predictEffects(saved.result, data)).toEqual(predictEffects(live, data));
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save predictions").click(),
  ]);
  const { predictions, rule } = live.targeting;
  const cells = [1, x1[0], x2[0], treatment[0], outcome[0], live.weights[0], predictions[0]];
  expect((await readFile(await download.path(), "utf8")).split("\r\n", 2)).toEqual([
    "row,x1,x2,treatment,outcome,weight,predictedEffect,ruleChoice",
    [...cells, rule.choices[0]].join(),
  ]);

  const other = await site.open("", { width: 375, colorScheme: "dark" });
  await giveFile(other, "offers.bnnw.json", JSON.stringify(saved));
  await other.getByRole("img", { name: /^Set treatment to 1 where/ }).waitFor();
  await screenshot(other, "targeting-narrow");
});
