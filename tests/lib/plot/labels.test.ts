import { estimate } from "bnnw";
import { plotBalance, plotEffects } from "bnnw/plot";
import { expect, test } from "vitest";
import { summary } from "../../../web/cli/summary.js";
import { study } from "../prepare/study.js";
import { document } from "./reading.js";

const roles = { treatment: "t", outcome: "y", covariates: ["age", "site"], bootstrap: 39 };
const plain = await estimate(study(300), roles);
const labels = { t: "Took <b>it</b>\x1b[2J", y: "Weight (kg)", site: "Place" };
const result = { ...plain, settings: { ...plain.settings, labels } };

test("plots say what labelled columns are, as text", () => {
  const effects = plotEffects(result, { document });
  expect(effects.textContent).toMatch(/t: Took <b>it<\/b>.*y: Weight \(kg\)/);
  expect(effects.querySelector("b")).toBeNull();
  expect(plotBalance(result, { document }).textContent).toMatch(/site=\w+: Place/);
});

test("so does the command's summary, without passing on control characters", () => {
  expect(summary(result)).toMatch(/^t: Took <b>it<\/b>\\u001b\[2J · y: Weight \(kg\)$/m);
  expect(summary(result)).toMatch(/site=\w+ +Place /);
  expect(summary(plain)).not.toContain("Label");
});
