// Runs the manual's examples where the tarball is installed. `npm run manual` rewrites what they print.
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { commandsOf, PAGES, read, scriptsOf, usesPackage } from "./support/manual.js";
import { installedProject } from "./support/project.js";

const project = await installedProject();
cpSync(inRoot("examples"), join(project.path, "examples"), { recursive: true });
symlinkSync(inRoot("node_modules/jsdom"), join(project.path, "node_modules/jsdom"), "junction");
project.write({ "course.csv": read("examples/course.csv") });

const inPage = 'globalThis.document = new (await import("jsdom")).JSDOM("").window.document;\n';
const number = /-?\d+(?:\.\d+)?/g;

/**
 * The seeds are fixed, so only another compiler's or Node's rounding can move a figure: by two in
 * its last digit, which is about a quarter of a standard error. A small count cannot move.
 */
function leeway(figure: string): number {
  const [whole, decimals = ""] = figure.split(".");
  return decimals || Math.abs(Number(whole)) >= 100 ? 2.5 * 10 ** -decimals.length : 0;
}

function expectSimilar(printed: string, shown: string) {
  const message = `The manual shows\n${shown}but prints\n${printed}"npm run manual" rewrites it.`;
  expect(printed.replace(number, "#"), message).toBe(shown.replace(number, "#"));
  const [actual, expected] = [printed, shown].map((text) => text.match(number) ?? []);
  for (const [i, figure] of expected.entries()) {
    expect(Math.abs(actual[i] - figure), message).toBeLessThanOrEqual(leeway(figure));
  }
}

test.each([
  ["ATE 2.12", "ATE 2.15"],
  ["Warnings: 0", "Warnings: 1"],
  ["1473 rows", "1480 rows"],
])("%s does not pass for %s", (printed, shown) => {
  expect(() => expectSimilar(printed, shown)).toThrow("The manual shows");
});

test.each(PAGES.filter((page) => scriptsOf(read(page)).length > 0))(
  "the JavaScript of %s runs, and prints what it shows",
  async (page) => {
    let text = read(page);
    // From the end, so that rewriting a block leaves the others' places as they are.
    for (const steps of scriptsOf(text).reverse()) {
      const script = steps.map(({ code }) => code).join('process.stdout.write("\\f");\n');
      project.write({ "script.js": (script.includes("document.body") ? inPage : "") + script });
      const { stdout, stderr } = await project.node("script.js");
      expect(stderr, script).toBe("");
      expect(stdout, script).not.toMatch(/undefined|NaN/);

      const printed = stdout.split("\f");
      for (const [i, { shown }] of [...steps.entries()].reverse()) {
        if (!shown) continue;
        if (!process.env.BNNW_UPDATE) expectSimilar(printed[i], shown.code);
        const { offset, code } = shown;
        text = text.slice(0, offset) + printed[i] + text.slice(offset + code.length);
      }
    }
    if (process.env.BNNW_UPDATE) writeFileSync(inRoot(page), text);
  },
);

test.each(PAGES.flatMap((page) => commandsOf(read(page)).filter(usesPackage)))(
  "the command runs without a warning: %s",
  async (command) => {
    const { stdout, stderr } = await project.run("sh", ["-c", command]);
    const file = command.match(/(?:>|--report) (\S+)$/)?.[1];
    expect(stderr).not.toContain("Warning");
    expect(file ? project.read(file) : stdout).toMatch(/effect/i);
  },
);

describe("course.csv", () => {
  test("is what its script prints", async () => {
    const { stdout } = await project.node("examples/course.mjs");
    expect(stdout === read("examples/course.csv")).toBe(true);
  });

  test("takes each of our calls in the table of other tools", async () => {
    const [, table] = read("docs/other-tools.md").split("| For | bnnw |");
    const cells = [...table.matchAll(/^\| [^|]+ \| `(.+?)` \|/gm)].map(([, code]) => code);
    expect(cells).toHaveLength(table.match(/^\| /gm)!.length);
    const checks = cells.map((code) =>
      /^\w+:/.test(code) ? `await ask({ ${code} })` : `${code}.length`,
    );
    project.write({
      "calls.js": `import assert from "node:assert";
        import { readFile } from "node:fs/promises";
        import { estimate, sensitivity } from "bnnw";
        const [, ...lines] = (await readFile("course.csv", "utf8")).trim().split("\\n");
        const rows = lines.slice(0, 400).map((line, row) => {
          const [course, earnings, age, , before, , , , hours] = line.split(",");
          const arm = ["placebo", "low", "high"][row % 3];
          const more = { arm, weight: 1.5 + (row % 2), count: 1 + (row % 2), site: row % 50 };
          return { course, earnings, age, before, hours, ...more };
        });
        const options = { treatment: "course", outcome: "earnings", covariates: ["age", "before"] };
        const result = await estimate(rows, options);
        async function ask(more) {
          const { settings, effects } = await estimate(rows, { ...options, ...more });
          for (const name in more) assert(settings[name], name);
          return effects.length;
        }
        console.log(JSON.stringify([${checks.join(", ")}]));`,
    });
    const counts = JSON.parse((await project.node("calls.js")).stdout);
    expect(cells.filter((_, at) => !(counts[at] > 0))).toEqual([]);
  });
});

describe("the reference", async () => {
  project.write({
    "samples.js": `import * as bnnw from "bnnw";
      import * as plot from "bnnw/plot";
      import { designs, simulate } from "bnnw/simulate";
      const { data, options } = simulate("adjustable", { rows: 300 });
      const run = (tuning) => bnnw.estimate(data, { ...options, bootstrap: 0, tuning });
      const [usual, paper] = await Promise.all([run({}), run("paper")]);
      const [exported, plots] = [bnnw, plot].map(Object.keys);
      console.log(JSON.stringify({ exported, plots, designs, usual, paper }));`,
  });
  const { stdout } = await project.node("samples.js");
  const { exported, plots, designs, usual, paper } = JSON.parse(stdout);
  const reference = read("docs/package.md");
  const absent = (page: string, names: string[]) =>
    names.filter((name) => !new RegExp(`[\`.]${name}[\`(.]`).test(read(page)));

  test("names every export, field, option, error code, plot and design", () => {
    const fields = [usual, usual.settings, usual.effects[0]].flatMap(Object.keys);
    const codes = read("web/lib/error.ts").match(/(?<=\| ")[a-z-]+/g)!;
    expect(codes).toContain("rare-level");
    // That code is never thrown.
    expect(absent("docs/package.md", [...exported, ...fields, ...codes])).toEqual(["no-overlap"]);
    expect(absent("docs/diagnostics.md", Object.keys(usual.diagnostics))).toEqual([]);
    expect(absent("docs/plot.md", plots)).toEqual([]);
    const names = designs.map(({ name }) => name);
    expect(absent("docs/simulate.md", names)).toEqual([]);
  });

  test("gives each tuning setting's default, and the paper's value where that differs", () => {
    const cell = (value: unknown) => `\`${JSON.stringify(value)}\``;
    const rows = Object.entries(usual.settings.tuning).flatMap(([part, settings]) =>
      Object.entries(settings).map(([name, value]) => {
        const other = cell(paper.settings.tuning[part][name]);
        return `|\`${name}\`|${cell(value)}|${other === cell(value) ? "" : other}|`;
      }),
    );
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.filter((row) => !reference.replaceAll(" ", "").includes(row))).toEqual([]);
  });
});
