import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { STEPS } from "../../web/app/learn/experiments/steps.js";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";
import {
  asNumber,
  expectOnOneScreen,
  finished,
  inspect,
  inspectLesson,
  plotLabel,
  rerun,
  stat,
  status,
  value,
} from "./harness/learn.js";

const site = useSite();

async function openLesson(route: string) {
  const page = await site.open(`#/learn/${route}`);
  await finished(page);
  return page;
}

describe("the lessons", () => {
  test("confounding shows what the package estimates, and weights balance grades", async () => {
    const page = await openLesson("confounding?strength=2&effect=-0.5&rows=1000&seed=7");
    const parameters = { strength: 2, effect: -0.5 };
    const { data, options } = simulate("adjustable", { rows: 1000, seed: 7, parameters });
    const [expected] = (await estimate(data, { ...options, workers: 0 })).effects;
    expect(await value(page, "BNNW")).toBeCloseTo(expected!.estimate, 2);
    expect(await value(page, "True effect")).toBe(-0.5);
    expect(await value(page, "Unadjusted")).toBeGreaterThan(0);

    const gaps = [];
    for (const plot of await page.getByRole("img", { name: "Earlier grade averages" }).all()) {
      const means = (await plot.getAttribute("aria-label"))!.match(/−?\d+\.\d\d/g)!.map(asNumber);
      gaps.push(Math.abs(means[0]! - means[1]!));
    }
    expect(gaps).toHaveLength(2);
    expect(gaps[1]).toBeLessThan(gaps[0]! / 3);
    await inspectLesson(page, "confounding");
  });

  test("bias fills both histograms, and calibration removes most of the error", async () => {
    const page = await openLesson("bias?samples=30&rows=250");
    await page.getByRole("img", { name: /DNNW.* 30 errors.*BNNW.* 30 errors/ }).waitFor();
    const uncalibrated = await value(page, "DNNW's bias");
    expect(Math.abs(await value(page, "BNNW's bias"))).toBeLessThan(uncalibrated / 2);
    await inspectLesson(page, "bias");
  });

  test("the steps show what cross-fitting and calibration gain, and each fits the screen", async () => {
    const page = await openLesson("steps");
    await page.setViewportSize({ width: 1280, height: 720 });
    const label = await plotLabel(page, "The truth is 1.00");
    const error = (name: string) =>
      Math.abs(asNumber(new RegExp(`${name}: (−?\\d\\.\\d\\d)`).exec(label)![1]!) - 1);
    expect(error("The same, cross-fitted")).toBeLessThan(error("own rows"));
    expect(error("Calibrated")).toBeLessThan(error("Network, cross-fitted"));

    for (const [index, { name }] of STEPS.entries()) {
      await page.getByRole("radio", { name }).check();
      await page.getByText(`Step ${index + 1} of ${STEPS.length}: ${name}`).waitFor();
      await expectOnOneScreen(page);
      await screenshot(page, `learn-step-${index + 1}`);
    }
    await inspectLesson(page, "steps");
  });

  test("coverage counts the intervals that it draws", async () => {
    const page = await openLesson("coverage?samples=20&rows=200&confidence=0.5");
    let misses = 0;
    for (const [index, name] of ["BNNW", "AIPW", "IPW"].entries()) {
      const text = await page.locator(".stat").nth(index).innerText();
      expect(text).toContain(`${name} holds it`);
      const hits = Number(/(\d+) of 20/.exec(text)![1]);
      expect(hits).toBeLessThan(18);
      misses += 20 - hits;
    }
    await expect.poll(() => page.locator(".plot circle").count()).toBe(misses);
    await inspectLesson(page, "coverage");
  });

  test("beyond the mean draws the curve of the chosen degree, and quantile effects", async () => {
    const page = await openLesson("beyond-the-mean?degree=bic&spread=4");
    await page.getByText("BIC chose a quadratic").waitFor();
    expect(await plotLabel(page, "against Quantile")).toMatch(/from −\d.* to \d/);
    await page.getByRole("radio", { name: "Spline" }).check();
    await page.getByText("You chose a spline").waitFor();
    await page.getByRole("radio", { name: "1", exact: true }).check();
    await page.getByText("You chose a straight line").waitFor();
    await finished(page);
    await inspectLesson(page, "beyond-the-mean");
  });

  test("a hidden confounder misleads in silence, and lost overlap brings a warning", async () => {
    const page = await openLesson("failure");
    const verdict = page.locator(".lesson-verdict");
    expect(await verdict.innerText()).toMatch(
      /hidden: the interval misses the truth, and there is no warning.*lost: .* is a warning/s,
    );
    await page.getByRole("note").filter({ hasText: "warns: overlap lost" }).first().waitFor();
    await inspectLesson(page, "failure");

    const diagram = () => plotLabel(page, "Surgery affects Mobility");
    expect(await diagram()).toContain("Motivation affects Surgery");
    await page.getByLabel("Hidden confounder").fill("0");
    await expect.poll(() => verdict.innerText(), { timeout: 60_000 }).not.toContain("Motivation");
    expect(await diagram()).not.toContain("Motivation");
  });

  test("a mediator hides the effect that passes through it, and a collider hides more", async () => {
    const page = await openLesson("bad-covariates");
    const label = await plotLabel(page, "The truth is 1.00");
    const [, sound, mediated, collided] = label.match(/−?\d\.\d\d/g)!.map(asNumber);
    // Path analysis gives these, and each estimate has a standard error near 0.08.
    expect(Math.abs(sound! - 1)).toBeLessThan(0.25);
    expect(Math.abs(mediated! - 0.3)).toBeLessThan(0.25);
    expect(Math.abs(collided! + 0.2)).toBeLessThan(0.25);
    await inspectLesson(page, "bad-covariates");
  });

  test("censored times make a drug that does nothing seem to harm, until they are allowed for", async () => {
    const page = await openLesson("censoring");
    const label = await plotLabel(page, "The truth is 0.00");
    const [recorded, deaths, corrected] = label.match(/−?\d\.\d\d/g)!.map(asNumber);
    expect(Math.max(recorded!, deaths!)).toBeLessThan(-2);
    // Its standard error is near 0.6.
    expect(Math.abs(corrected!)).toBeLessThan(1.8);
    await inspectLesson(page, "censoring");
  });

  test("an instrument gets round a hidden cause, until its slider makes it too weak", async () => {
    const page = await openLesson("instrument");
    const label = await plotLabel(page, "The truth is 1.00");
    const [members, letter, ratio] = label.match(/−?\d\.\d\d/g)!.map(asNumber);
    expect(members).toBeGreaterThan(2);
    expect(Math.abs(letter! - 0.4)).toBeLessThan(0.2);
    expect(Math.abs(ratio! - 1)).toBeLessThan(0.4);
    await inspectLesson(page, "instrument");
    await page.getByLabel("Strength of the letter").fill("0");
    await page.getByText("The letter is too weak").first().waitFor();
  });
});

describe("around the lessons", () => {
  test("a term opens its meaning in place, within a phone's screen", async () => {
    const page = await site.open("#/learn/confounding?rows=300", { width: 320 });
    const meaning = page.locator(".term-meaning");
    await finished(page);
    for (const term of await page.locator(".lesson-screen .term > button").all()) {
      await term.click();
      const { x, width } = (await meaning.boundingBox())!;
      expect([x >= 0, x + width <= 320]).toEqual([true, true]);
      await page.keyboard.press("Escape");
      await meaning.waitFor({ state: "detached" });
    }
    await page.locator(".lesson-story").getByRole("button", { name: "confounding" }).press("Enter");
    expect(await meaning.innerText()).toContain("affects both who is treated and the outcome");
    await expectAccessible(page);
  });

  test("presenting has large type, and a remote's keys go through steps and lessons", async () => {
    const page = await site.open("#/learn/steps?step=4&rows=200&present=1");
    await page.setViewportSize({ width: 1280, height: 720 });
    await finished(page);
    await expectOnOneScreen(page);
    const pixels = (selector: string) =>
      page
        .locator(selector)
        .first()
        .evaluate((text) => {
          const zoom = text instanceof SVGGraphicsElement ? text.getScreenCTM()!.a : 1;
          return zoom * Number.parseFloat(getComputedStyle(text).fontSize);
        });
    expect(await pixels(".lesson-verdict")).toBeGreaterThan(21);
    expect(await pixels(".plot text")).toBeGreaterThan(17);
    expect(await page.getByText("could not be used").count()).toBe(0);
    await expectAccessible(page);

    await page.keyboard.press("PageDown");
    await page.getByText(`of ${STEPS.length}: Bootstrap`).waitFor();
    await expectOnOneScreen(page);
    await page.keyboard.press("PageDown");
    await page.locator(".presenting h1:focus", { hasText: "What 95% means" }).waitFor();
    await page.keyboard.press("Escape");
    await page.locator(".masthead").waitFor();
    expect(page.url()).toMatch(/#\/learn\/coverage$/);
  });

  test("an address restores the settings and the figures", async () => {
    const page = await openLesson("confounding?rows=300");
    await rerun(page, () => page.getByLabel("True effect").fill("-1.25"));
    await rerun(page, () => page.getByRole("button", { name: "Draw new data" }).click());
    const route = page.url().split("#/learn/")[1]!;
    expect(route).toBe("confounding?strength=1.5&effect=-1.25&rows=300&seed=2");

    const shared = await openLesson(route);
    expect(await shared.getByLabel("True effect").inputValue()).toBe("-1.25");
    expect(await shared.locator(".stats").innerText()).toBe(
      await page.locator(".stats").innerText(),
    );
  });

  test("a damaged address says what it could not use, as text", async () => {
    const page = await openLesson(
      "confounding?rows=99999999&strength=<b>2</b>&colour=red&effect=2",
    );
    const notice = await page.getByRole("note").first().innerText();
    expect(notice).toContain('"rows" is "99999999" and must be one of 300, 1000, 3000');
    expect(notice).toContain('"<b>2</b>"');
    expect(notice).toContain('no setting "colour"');
    expect(await value(page, "True effect")).toBe(2);

    await page.goto(page.url().replace(/learn.*/, "learn/nothing"));
    await page.getByText('There is no lesson "nothing"').waitFor();
    await inspect(page, "overview");
  });

  test("a long run shows samples as they come, stops, and ends on leaving", async () => {
    const page = await site.open("#/learn");
    await page.evaluate(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (...args) {
        document.body.dataset.posted = `${Number(document.body.dataset.posted ?? 0) + 1}`;
        return post.apply(this, args);
      };
      location.hash = "#/learn/bias?samples=300&rows=2000";
    });
    const posted = async () => Number(await page.locator("body").getAttribute("data-posted"));
    const fallsQuiet = () =>
      expect
        .poll(
          async () => {
            const before = await posted();
            await page.waitForTimeout(700);
            return (await posted()) - before;
          },
          { timeout: 6000 },
        )
        .toBe(0);

    await stat(page, "Studies").waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await status(page, "Stopped").waitFor();
    await fallsQuiet();
    expect(await value(page, "Studies")).toBeLessThan(300);

    const atRest = await posted();
    await page.getByRole("button", { name: "Restart" }).click();
    await expect.poll(posted, { timeout: 60_000 }).toBeGreaterThan(atRest);
    await page.getByRole("link", { name: "Analyse", exact: true }).click();
    await fallsQuiet();
  });

  test("the keyboard opens a lesson, changes it, reads the answer and moves on", async () => {
    const page = await site.open("#/learn");
    const { keyboard } = page;
    const tabTo = async (target: ReturnType<Page["locator"]>) => {
      await target.waitFor();
      for (let presses = 0; presses < 60; presses++) {
        await keyboard.press("Tab");
        if (await target.evaluate((element) => element === document.activeElement)) return;
      }
      throw new Error(`Tab never reaches ${target}`);
    };
    await tabTo(page.getByRole("link", { name: "Confounding and weights" }));
    await keyboard.press("Enter");
    await finished(page);
    expect(await page.locator("h1:focus").innerText()).toBe("Confounding and weights");

    await tabTo(page.getByLabel("True effect"));
    await rerun(page, () => keyboard.press("ArrowRight"));
    expect(await value(page, "True effect")).toBe(1.25);
    await tabTo(page.getByRole("radio", { name: "1,000" }));
    await rerun(page, () => keyboard.press("ArrowLeft"));
    expect(page.url()).toContain("rows=300&");

    await tabTo(page.getByText("What to look for"));
    await keyboard.press("Enter");
    await page.getByText("enough to turn the sign").waitFor();

    await tabTo(page.getByRole("link", { name: /^Next/ }));
    await keyboard.press("Enter");
    await page.locator("h1:focus", { hasText: "Why network weights" }).waitFor();
  });
});
