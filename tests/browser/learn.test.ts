import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { expectAccessible, screenshot, useSite } from "./harness/index.js";

const site = useSite();

const status = (page: Page, text: string) => page.getByRole("status").filter({ hasText: text });
const stat = (page: Page, label: string) => page.locator(".stat", { hasText: label });
const asNumber = (text: string) => Number(text.replace("−", "-").replace(/[,%]/g, ""));

async function value(page: Page, label: string) {
  return asNumber(await stat(page, label).locator(".stat-value").innerText());
}

async function finished(page: Page) {
  await status(page, "Finished").waitFor();
  await page.locator(".plot svg").first().waitFor();
}

async function openLesson(route: string) {
  const page = await site.open(`#/learn/${route}`);
  await finished(page);
  return page;
}

/** Does what `change` does, and waits until the page shows other figures. */
async function rerun(page: Page, change: () => Promise<unknown>) {
  const before = await page.locator(".stats").innerText();
  await change();
  await expect
    .poll(() => page.locator(".stats").innerText(), { timeout: 120_000 })
    .not.toBe(before);
  await finished(page);
}

/** Runs axe wide and light, then narrow and dark. */
async function inspect(page: Page, name: string) {
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 800 });
    await page.waitForFunction(() =>
      [...document.querySelectorAll(".lesson-findings .plot")].every(
        (box) =>
          Math.abs(Number(box.firstElementChild?.getAttribute("width")) - box.clientWidth) <= 1,
      ),
    );
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      if ((width === 1280) === (colorScheme === "light")) await expectAccessible(page);
      await screenshot(page, `learn-${name}-${width}-${colorScheme}`);
    }
  }
}

describe("the lessons", () => {
  test("confounding shows what the package estimates, and weights balance x1", async () => {
    const page = await openLesson("confounding?strength=2&effect=-0.5&rows=1000&seed=7");
    const parameters = { strength: 2, effect: -0.5 };
    const { data, options } = simulate("adjustable", { rows: 1000, seed: 7, parameters });
    const [expected] = (await estimate(data, { ...options, workers: 0 })).effects;
    expect(await value(page, "BNNW")).toBeCloseTo(expected!.estimate, 2);
    expect(await value(page, "True effect")).toBe(-0.5);
    expect(await value(page, "Unadjusted")).toBeGreaterThan(0);

    const gaps = [];
    for (const plot of await page.getByRole("img", { name: "The mean of x1" }).all()) {
      const means = (await plot.getAttribute("aria-label"))!.match(/−?\d\.\d\d/g)!.map(asNumber);
      gaps.push(Math.abs(means[0]! - means[1]!));
    }
    expect(gaps).toHaveLength(2);
    expect(gaps[1]).toBeLessThan(gaps[0]! / 3);
    await inspect(page, "confounding");
  });

  test("bias fills both histograms, and calibration removes most of the error", async () => {
    const page = await openLesson("bias?samples=30&rows=250");
    expect(await page.getByRole("img", { name: "30 errors" }).count()).toBe(2);
    const uncalibrated = await value(page, "DNNW's mean error");
    expect(Math.abs(await value(page, "BNNW's mean error"))).toBeLessThan(uncalibrated / 2);
    await inspect(page, "bias");
  });

  test("the steps reveal one estimate after another", async () => {
    const page = await openLesson("steps");
    const shown = [];
    for (const [index, name] of ["Compare", "Split", "Weigh", "Calibrate", "Bootstrap"].entries()) {
      await page.getByRole("radio", { name }).check();
      await page.getByRole("heading", { name: `Step ${index + 1} of 5: ${name}` }).waitFor();
      await screenshot(page, `learn-step-${index + 1}`);
      expect(await page.locator(".plot svg").count()).toBe(2);
      const plot = page.getByRole("img", { name: "The truth is 1.00" });
      shown.push((await plot.getAttribute("aria-label"))!.match(/:/g)!.length);
    }
    expect(shown).toEqual([1, 1, 2, 3, 3]);
    await inspect(page, "steps");
  });

  test("coverage counts the intervals that it draws", async () => {
    const page = await openLesson("coverage?samples=20&rows=200&confidence=0.5");
    for (const [index, name] of ["BNNW", "AIPW", "IPW"].entries()) {
      const text = await page.locator(".stat").nth(index).innerText();
      expect(text).toContain(`${name} holds the truth`);
      const hits = Number(/(\d+) of 20/.exec(text)![1]);
      expect(hits).toBeLessThan(18);
      await expect
        .poll(() => page.locator(".plot svg").nth(index).locator("circle").count())
        .toBe(20 - hits);
    }
    await inspect(page, "coverage");
  });

  test("beyond the mean draws the curve of the chosen degree, and quantile effects", async () => {
    const page = await openLesson("beyond-the-mean?spread=4");
    await page.getByText("BIC chose a quadratic").waitFor();
    const quantiles = page.getByRole("img", { name: "Effect against Quantile" });
    expect(await quantiles.getAttribute("aria-label")).toMatch(/from −\d.* to \d/);
    await page.getByRole("radio", { name: "1", exact: true }).check();
    await page.getByText("You chose a straight line").waitFor();
    await inspect(page, "beyond-the-mean");
  });

  test("a hidden confounder misleads in silence, and lost overlap brings a warning", async () => {
    const page = await openLesson("failure?hidden=1.5");
    await page.getByText("The interval misses the truth").waitFor();
    expect(await page.getByText("The estimator warns").count()).toBe(0);

    await page.getByLabel("Hidden confounder").fill("0");
    await page.getByLabel("Always treated").fill("40");
    await page
      .getByRole("note")
      .filter({ hasText: "The estimator warns" })
      .filter({ hasText: /overlap/i })
      .first()
      .waitFor();
    await finished(page);
    await inspect(page, "failure");
  });
});

describe("around the lessons", () => {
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

    await stat(page, "Samples").waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await status(page, "Stopped").waitFor();
    await fallsQuiet();
    expect(await value(page, "Samples")).toBeLessThan(300);

    const atRest = await posted();
    await page.getByRole("button", { name: "Restart" }).click();
    await expect.poll(posted, { timeout: 60_000 }).toBeGreaterThan(atRest);
    await page.getByRole("link", { name: "Analyse", exact: true }).click();
    await fallsQuiet();
  });

  test("the keyboard opens a lesson, reads the answer, changes it and moves on", async () => {
    const page = await site.open("#/learn");
    const { keyboard } = page;
    const tabTo = async (target: ReturnType<Page["locator"]>) => {
      await target.waitFor();
      for (let presses = 0; presses < 30; presses++) {
        await keyboard.press("Tab");
        if (await target.evaluate((element) => element === document.activeElement)) return;
      }
      throw new Error(`Tab never reaches ${target}`);
    };
    await tabTo(page.getByRole("link", { name: "Confounding and weights" }));
    await keyboard.press("Enter");
    await finished(page);
    expect(await page.locator("h1:focus").innerText()).toBe("Confounding and weights");

    await tabTo(page.getByText("What to look for"));
    await keyboard.press("Enter");
    await page.getByText("enough to turn the sign").waitFor();

    await tabTo(page.getByLabel("True effect"));
    await rerun(page, () => keyboard.press("ArrowRight"));
    expect(await value(page, "True effect")).toBe(1.25);
    await tabTo(page.getByRole("radio", { name: "1,000" }));
    await rerun(page, () => keyboard.press("ArrowLeft"));
    expect(page.url()).toContain("rows=300&");

    await tabTo(page.getByRole("link", { name: /^Next/ }));
    await keyboard.press("Enter");
    await page.locator("h1:focus", { hasText: "Why network weights" }).waitFor();
  });
});
