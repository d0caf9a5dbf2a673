import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { estimate } from "bnnw";
import { designs, simulate } from "bnnw/simulate";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { serialise } from "../../../web/app/analyse/saved/format.js";
import { parseSaved } from "../../../web/app/analyse/saved/parse.js";
import { levelText } from "../../../web/lib/description/effects.js";
import { formatInterval, formatNumber } from "../../../web/lib/description/numbers.js";
import { csvOfRecords } from "../../../web/lib/present/csv.js";

const version1 = readFileSync(
  new URL("../../browser/fixtures/version-1.bnnw.json", import.meta.url),
  "utf8",
);

test("the page imports only its own files, other packages, bnnw's entry points and its description", () => {
  const app = fileURLToPath(new URL("../../../web/app", import.meta.url));
  const imports = readdirSync(app, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file) && file !== "vite.config.ts")
    .flatMap((file) =>
      [
        ...readFileSync(join(app, file), "utf8").matchAll(/(?:from |import\(|import )"([^"]+)"/g),
      ].map(([, path]) =>
        path.startsWith(".") ? relative(app, resolve(app, dirname(file), path)) : path,
      ),
    );
  const outside = new Set(imports.filter((path) => /^(\.\.|bnnw|virtual:)/.test(path)));
  const others = [...outside].filter(
    (path) => !/^\.\.\/lib\/(description|present|result\/schema)\//.test(path),
  );
  expect(others.sort()).toEqual([
    "../../core/rules.json",
    // Types and one symbol, by which the page alone asks for reuse and a preview.
    "../lib/extras.js",
    "bnnw",
    "bnnw/plot",
    "bnnw/report",
    "bnnw/simulate",
  ]);
});

test.each(designs.filter(({ name }) => /^confounded-|^binary-outcome$|^clustered$/.test(name)))(
  "what this release saves for $name, it opens unchanged",
  async ({ name }) => {
    const simulation = simulate(name, { rows: 300 });
    const options = {
      ...simulation.options,
      covariates: ["x1", "x2"],
      repeats: 2,
      bootstrap: name === "confounded-dose" ? 0 : 39,
    };
    const result = await estimate(simulation.data, options);
    const source = { kind: "example", design: name, rows: 300, seed: 1 } as const;
    const text = serialise({ source, options, result, comparisons: [], truths: [] });
    expect(JSON.parse(serialise(parseSaved(text)))).toEqual(JSON.parse(text));
  },
);

test("a file of version 1 opens with all that it holds, even with a byte-order mark", () => {
  const { format, version, ...analysis } = JSON.parse(version1);
  expect(parseSaved(`\ufeff${version1}`)).toMatchObject(analysis);
});

test.each([
  ["result.effects.0.estimate", "1", '"result.effects.0.estimate" should hold number, not "1"'],
  ["result.settings", undefined, '"result.settings" is missing'],
  ["result.draws", [[1]], "a list of draws for each response"],
  ["result.effects", [], "should hold an effect"],
  ["options.trim", 0.01, '"options.trim" is not an option that this page knows'],
  ["version", "1", '"version" should hold a whole number'],
  ["version", 2, "newer release"],
])("a file with %s changed is refused by name", (path, value, reason) => {
  const saved = JSON.parse(version1);
  const keys = path.split(".");
  keys.slice(0, -1).reduce((part, key) => part[key], saved)[keys.at(-1)!] = value;
  expect(() => parseSaved(JSON.stringify(saved))).toThrow(reason);
});

test("a CSV gives back its numbers exactly, and no text that a spreadsheet would run", () => {
  const start = fc.constantFrom("", "=", "+", "-", "@", "\t", "\r", " =", "-1+", '"');
  const row = fc.record({
    text: fc.tuple(start, fc.string()).map((parts) => parts.join("")),
    number: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  });
  const property = fc.property(row, (record) => {
    const [, [text, number]] = Papa.parse<string[]>(csvOfRecords([record]), {
      delimiter: ",",
      newline: "\r\n",
    }).data;
    expect(Number(number)).toBe(record.number);
    expect([record.text, `'${record.text}`]).toContain(text);
    if (/^\s*[=+@-]/.test(text)) expect(Number(text)).not.toBeNaN();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("levels are shown as written, and only a long computed dose is rounded", () => {
  const levels = [20_240_115, 17.25, -0.033878321234, 1999.62345678, 0.1 + 0.2, "1.10"];
  expect(levels.map(levelText)).toEqual([
    "20240115",
    "17.25",
    "−0.0339",
    "1999.623",
    "0.3",
    "1.10",
  ]);
});

test("numbers are rounded to their uncertainty", () => {
  expect(formatNumber(8123.456, 1187.2)).toBe("8,123");
  expect(formatNumber(-0.0004, 0.12)).toBe("0.00");
  expect(formatNumber(1.23456e-12, 3e-13)).toBe("1.23456e−12");
  expect(formatInterval(-0.12345, 0.5, 0.016)).toBe("−0.123 to 0.500");
  expect(formatInterval(null, null)).toBe("–");
});
