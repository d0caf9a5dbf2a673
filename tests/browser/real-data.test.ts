import { expect } from "vitest";
import { sharedData, testWithData } from "../support/shared-data.js";
import { assignRoles, field, run, savedAnalysis, stat } from "./harness/analyse.js";
import { useSite } from "./harness/index.js";

const site = useSite();

testWithData(
  "the 401(k) file gives the effect of eligibility, and the page stays responsive",
  async () => {
    const page = await site.open();
    // Processor time, unlike time on the clock, does not depend on what else the machine is doing.
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
    const scriptSeconds = async () => {
      const { metrics } = await devtools.send("Performance.getMetrics");
      return metrics.find(({ name }) => name === "ScriptDuration")!.value;
    };

    await field(page, "Choose a file").setInputFiles(sharedData("401k.csv"));
    await assignRoles(
      page,
      "e401",
      "net_tfa",
      "age inc educ fsize marr twoearn db pira hown".split(" "),
    );
    await page.evaluate(() => {
      const seen = new Set<number>();
      Object.assign(window, { seen });
      const watch = () => {
        seen.add(document.querySelector("progress")?.value ?? 0);
        requestAnimationFrame(watch);
      };
      watch();
    });
    const [before, started] = [await scriptSeconds(), performance.now()];
    await run(page);
    const [busy, elapsed] = [
      (await scriptSeconds()) - before,
      (performance.now() - started) / 1000,
    ];
    console.log(
      `401(k): ${elapsed.toFixed(2)} s, of which the page's thread ran scripts for ${busy.toFixed(2)} s.`,
    );

    // Frames were drawn throughout, each showing more progress than the last.
    const fractions = await page.evaluate(() => [...Reflect.get(window, "seen")] as number[]);
    expect(fractions.length).toBeGreaterThan(3);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(busy).toBeLessThan(elapsed / 2);

    const { result } = await savedAnalysis(page);
    const [effect] = result.effects;
    expect(result.rows.used).toBe(9915);
    expect(result.draws[0]).toHaveLength(599);
    expect(effect.estimate).toBeGreaterThan(7000);
    expect(effect.estimate).toBeLessThan(9300);
    expect(effect.stdError).toBeGreaterThan(900);
    expect(effect.stdError).toBeLessThan(1500);
    expect(await stat(page, "Effect, by BNNW")).toBe(Math.round(effect.estimate));
    expect(await stat(page, "Unadjusted")).toBe(19_559);
  },
);
