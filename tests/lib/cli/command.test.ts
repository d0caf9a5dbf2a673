import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { cachedDataVersionTag } from "node:v8";
import { configure, estimate, estimatesCsv, predictEffects, readTable, rowsCsv } from "bnnw";
import Papa from "papaparse";
import { afterAll, describe, expect, test } from "vitest";
import { FLAGS, flagOf } from "../../../web/cli/flags.js";
import { run } from "../../../web/cli/run.js";
import { compileForOneRun } from "../../../web/cli/tiering.js";
import { fixed } from "../../../web/lib/description/numbers.js";
import { version } from "../../../web/lib/version.js";
import { sharedData, testWithData } from "../../support/shared-data.js";
import { study } from "../prepare/study.js";
import { workbook } from "../table/support.js";

const folder = mkdtempSync(join(tmpdir(), "bnnw-command-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const rowsOf = (columns) => [
  Object.keys(columns),
  ...columns.y.map((_, row) => Object.values(columns).map((values) => values[row])),
];
const csvOf = (columns) =>
  rowsOf(columns)
    .map((row) => row.map((cell) => `"${cell ?? ""}"`).join(","))
    .join("\n");
const data = study(300);
const csv = file("study.csv", csvOf(data));
const roles = ["--treatment", "t", "--outcome", "y", "--covariates", "age,score"];
const quick = ["--bootstrap", "39", "--workers", "0"];

async function bnnw(words, { input = "", isTTY = false } = {}) {
  const printed = { out: "", err: "" };
  const status = await run(words, {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: { write: (text) => (printed.out += text) },
    stderr: { write: (text) => (printed.err += text), isTTY },
  });
  return { status, ...printed };
}

async function json(words, streams = {}) {
  const { out, err, status } = await bnnw([...words, ...quick, "--json"], streams);
  expect(status, err).toBe(0);
  return JSON.parse(out);
}

test("--json prints what the package gives for the same options", async () => {
  const flags =
    "--treatment arm --outcome y --covariates age --covariates score,site --treatment-type discrete " +
    "--reference low --quantiles 0.25,.5 --expectiles=0.7 --thresholds -1,2 --link identity " +
    "--method bnnw --population treated --treated high --weights w --cluster school --folds 3 " +
    '--repeats 2 --confidence 0.9 --seed 7 --tuning {"boosting":{"trees":20}}';
  const expected = await estimate(await readTable(readFileSync(csv)), {
    treatment: "arm",
    outcome: "y",
    covariates: ["age", "score", "site"],
    reference: "low",
    quantiles: [0.25, 0.5],
    expectiles: [0.7],
    thresholds: [-1, 2],
    population: "treated",
    treated: "high",
    weights: "w",
    cluster: "school",
    folds: 3,
    repeats: 2,
    bootstrap: 39,
    confidence: 0.9,
    seed: 7,
    tuning: { boosting: { trees: 20 } },
    workers: 0,
  });
  expect(await json([csv, ...flags.split(" ")])).toEqual(JSON.parse(JSON.stringify(expected)));
});

test("standard input and the reading flags give the result of the clean file", async () => {
  const age = data.age.map((value, row) => (row === 0 ? null : value));
  const clean = await json([file("gap.csv", csvOf({ ...data, age })), ...roles]);
  const rows = rowsOf({ ...data, age: age.map((value) => value ?? -99) });
  const input = `a\tb\n${rows.map((row) => row.join("\t").replaceAll(".", ",")).join("\n")}`;
  const reading = "--format delimited --delimiter tab --decimal , --header 2 --encoding utf-8";
  const more = "--missing -99 --types age=number,site=text --date-order dmy --case-sensitive";
  expect(await json(["-", ...roles, ...`${reading} ${more}`.split(" ")], { input })).toEqual(clean);
  const book = file("study.xlsx", workbook({ First: rows.slice(0, 5), Second: rows }));
  expect(await json([book, ...roles, "--sheet", "2", "--missing=-99"])).toEqual(clean);
});

test("a covariate's name may hold a comma", async () => {
  const path = file("comma.csv", csvOf({ ...data, "pay, net": data.w }));
  const { settings } = await json([path, ...roles, "--covariates", "pay, net, site"]);
  expect(settings.covariates).toEqual(["age", "pay, net", "score", "site"]);
});

test("--report writes the format that the ending names, and refuses a bad place first", async () => {
  const starts = {
    "r.html": "<!doctype html>",
    "r.MD": "# The effect of t on y",
    "r.tex": "\\documentclass",
  };
  for (const [name, start] of Object.entries(starts)) {
    const { effects } = await json([csv, ...roles, "--report", join(folder, name)]);
    const text = readFileSync(join(folder, name), "utf8");
    expect(text.slice(0, start.length)).toBe(start);
    expect(text).toContain(`by an estimated +${effects[0].estimate.toFixed(2)}`);
    expect(text).toContain("Data: study.csv.");
  }
  const table = file("table.md", csvOf(data));
  for (const [path, reason] of [
    [join(folder, "r.docx"), ".html, .md or .tex"],
    [join(folder, "none", "r.md"), "no such folder"],
    [table, "the table itself"],
  ]) {
    expect(await bnnw([table, ...roles, "--report", path])).toEqual({
      status: 2,
      out: "",
      err: expect.stringContaining(reason),
    });
  }
  expect(readFileSync(table, "utf8")).toBe(csvOf(data));
});

const records = (text) =>
  Papa.parse(text, { header: true, dynamicTyping: (name) => name !== "term", skipEmptyLines: true })
    .data;

test("--rows-csv lines up with the table, and --omit-rows takes only that out of the JSON", async () => {
  const words = [csv, ...roles, "--where", "age>=30"];
  const whole = await json(words);
  const slim = await json([...words, "--omit-rows", "--rows-csv", join(folder, "rows.csv")]);
  expect(slim).toEqual({ ...whole, weights: [] });
  const lines = records(readFileSync(join(folder, "rows.csv"), "utf8"));
  expect(lines).toEqual(whole.weights.map((weight, at) => ({ row: at + 1, weight })));
  expect(lines.map(({ weight }) => weight !== null)).toEqual(data.age.map((age) => age >= 30));
  expect(() => rowsCsv(slim)).toThrow("without its values for each row");
});

test("--estimates-csv has every estimate once, as the package writes it", async () => {
  const words = [csv, ...roles.with(1, "dose"), "--subgroups", "site", "--quantiles", "0.5"];
  const result = await json(words);
  const { out } = await bnnw([...words, ...quick, "--estimates-csv", "-"]);
  expect(out).toBe(estimatesCsv(result));
  const tables = "responses effects coefficients slopes averageSlopes subgroups subgroupResponses";
  expect(records(out)).toMatchObject(
    tables
      .split(" ")
      .flatMap((table) => result[table].map((row) => ({ table, outcome: "y", ...row }))),
  );
});

describe("the summary", () => {
  const numbersAfter = (text, title, label) => {
    const lines = text.slice(text.indexOf(title)).split("\n");
    const line = lines.find((candidate) => candidate.startsWith(`  ${label} `));
    return line.match(/-?\d+(\.\d+)?/g).map(Number);
  };
  const near = (values) => values.map((value) => expect.closeTo(value, 2));

  test("shows the effect and each diagnostic with the result's numbers", async () => {
    const { effects, diagnostics } = await json([csv, ...roles]);
    const { out } = await bnnw([csv, ...roles, ...quick]);
    const { estimate, stdError, lower, upper } = effects[0];
    expect(numbersAfter(out, "Effects against t = 0", "1")).toEqual(
      near([1, estimate, lower, upper, stdError]),
    );
    for (const { covariate, before, after } of diagnostics.balance) {
      expect(numbersAfter(out, "\nBalance", covariate)).toEqual(near([1, before, after]));
    }
    const [{ rows, effectiveRows }] = diagnostics.groups;
    expect(numbersAfter(out, "Effective sample size", "0").slice(1, 3)).toEqual([
      rows,
      Math.round(effectiveRows),
    ]);
    for (const title of ["Weights", "Overlap", "Calibration"]) expect(out).toContain(`\n${title}`);
  });

  test("of a curve adds coefficients, BIC and repeats, and omits absent intervals", async () => {
    const flags = "--treatment dose --outcome y --covariates age --doses 4,5,6 --degree bic";
    const { out } = await bnnw([
      csv,
      ...`${flags} --repeats 2 --bootstrap 0 --workers 0`.split(" "),
    ]);
    for (const part of ["Coefficients", "BIC", "fold splits", "correlation"]) {
      expect(out).toContain(part);
    }
    expect(out).not.toMatch(/% interval|band|null|undefined|NaN/);
  });
});

test("notes, progress and warnings go to standard error, and --quiet keeps warnings", async () => {
  const words = [
    file("flat.csv", csvOf({ ...data, age: data.age.map(() => 1) })),
    ...roles,
    ...quick,
  ];
  const [loud, quiet] = [await bnnw(words), await bnnw([...words, "--quiet"])];
  expect(loud.err).toMatch(/^Read 300 rows.*commas.*\n(.*%\n)+(Warning .*\n)+$/);
  expect(quiet.err).toMatch(/^(Warning .*\n)+$/);
  expect(quiet.err).toContain("Warning (constant-covariate)");
  expect(quiet.out).toBe(loud.out);
  expect(loud.out).not.toContain("Warning");
  expect((await bnnw(words, { isTTY: true })).err).toContain("%\r\x1b[KWarning");
});

test("control characters in names and levels never reach the terminal", async () => {
  const [name, level] = ["x\x1b[2J\x9b", "b\x07\u202e"];
  const t = data.t.map((value) => (value ? level : "a"));
  const path = file("odd.csv", csvOf({ ...data, t, [name]: data.w, [`${name}2`]: data.w }));
  const words = [path, ...roles, "--covariates", `${name},${name}2`];
  for (const extra of [[], ["--json"], ["--reference", name]]) {
    const { out, err } = await bnnw([...words, ...quick, ...extra]);
    expect((out + err).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    expect(out + err).toContain("x\\u001b[2J\\u009b");
  }
  expect((await json(words)).effects[0].treatment).toBe(level);
});

test("--help and the manual list every flag, and --version is the package's", async () => {
  const { status, out } = await bnnw(["--help"]);
  const manual = readFileSync(new URL("../../../docs/command.md", import.meta.url), "utf8");
  expect(status).toBe(0);
  for (const flag of [...FLAGS.keys()].map(flagOf)) {
    expect(out).toContain(`  ${flag} `);
    expect(manual).toContain(`\`${flag}\``);
  }
  expect(await bnnw(["--version"])).toEqual({ status: 0, out: `${version}\n`, err: "" });
});

const huge = file("huge.csv", "");
truncateSync(huge, 500_000_001);

test.each([
  [[], /^Usage/],
  [roles, /Name the file/],
  [[csv], /--treatment COLUMN is required. The columns are "t"/],
  [[csv, ...roles, "site"], /"site" stand without a flag/],
  [[join(folder, "absent.csv"), ...roles], /no such file/],
  [[folder, ...roles], /folder/],
  [[huge, ...roles], /500 MB/],
  [[file("bare.csv", "1,2\n3,4\n5,6"), ...roles], /ambiguous-file.*option --header/],
  [[csv, ...roles, "--quantile", "0.5"], /Did you mean --quantiles/],
  [[csv, ...roles, "--treatmentType", "mixed"], /Did you mean --treatment-type/],
  [[csv, ...roles, "--seed", "--json"], /--seed needs a value/],
  [[csv, ...roles, "--rows-csv", csv], /--rows-csv cannot write.*the table itself/],
  [[csv, ...roles, "--rows-csv", "-", "--json"], /--json writes there/],
  [[csv, ...roles, "--rows-csv", "-", "--estimates-csv", "-"], /--estimates-csv writes there/],
  [[csv, ...roles, "--json=no"], /takes no value/],
  [[csv, ...roles, "--treatment", "age"], /given twice/],
  [[csv, ...roles, "--folds", ""], /--folds has ""/],
  [[csv, ...roles, "--quantiles", "50"], /--quantiles has 50/],
  [[csv, ...roles, "--method", "ols"], /--method must be one of/],
  [[csv, ...roles, "--tuning", "{trees:5}"], /JSON/],
  [[csv, ...roles, "--types", "age"], /zip=text/],
  [[csv, ...roles, "--weights", "wt"], /unknown-column.*"wt"/],
])("a mistake exits with 2 and says what is wrong (%#)", async (words, message) => {
  expect(await bnnw(words)).toEqual({ status: 2, out: "", err: expect.stringMatching(message) });
});

test("a failure that is not the input's exits with 1", async () => {
  configure({ wasmUrl: new URL("data:application/wasm,broken") });
  const { status, out } = await bnnw([csv, ...roles, ...quick]).finally(configure);
  expect({ status, out }).toEqual({ status: 1, out: "" });
});

testWithData("sipp1991.dta gives exactly the result of 401k.csv", async () => {
  const covariates = "age,inc,educ,fsize,marr,twoearn,db,pira,hown";
  const flags = `--treatment e401 --outcome net_tfa --covariates ${covariates}`.split(" ");
  const fromStata = await json([sharedData("sipp1991.dta"), ...flags]);
  expect(fromStata.rows.used).toBe(9915);
  const { labels, ...settings } = fromStata.settings;
  expect(labels.net_tfa).toBe("Net total financial assets");
  expect({ ...fromStata, settings }).toEqual(await json([sharedData("401k.csv"), ...flags]));
});

testWithData("cattaneo2.dta gives its effects by label", async () => {
  const flags = "--treatment msmoke --outcome bweight --covariates mmarried,mage".split(" ");
  const { effects } = await json([sharedData("cattaneo2.dta"), ...flags]);
  expect(effects.map(({ treatment, reference }) => [treatment, reference])).toEqual(
    ["1-5 daily", "6-10 daily", "11+ daily"].map((level) => [level, "0 daily"]),
  );
});

test("numbers are grouped and signed as the English locale has them", () => {
  const values = [0, -0, -0.004, 0.26, -12.3456, 999.9996, 1000, -1234567.891, 123456789012.7];
  for (const decimals of [0, 1, 2, 7]) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    for (const value of decimals > 2 ? values.slice(0, -1) : values) {
      const expected = value.toLocaleString("en-US", { ...digits, signDisplay: "negative" });
      expect(fixed(value, decimals)).toBe(expected);
    }
  }
});

test("compiling for one run leaves V8's flags as they were, even if it fails", () => {
  const before = cachedDataVersionTag();
  const empty = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
  for (const path of [file("empty.wasm", empty), csv, join(folder, "absent.wasm")]) {
    compileForOneRun(pathToFileURL(path));
    expect(cachedDataVersionTag()).toBe(before);
  }
});

test("--targeting saves a result from which --predict answers for another table", async () => {
  const saved = await json([csv, ...roles, "--targeting", "cost=0.5,covariates=age,score,depth=1"]);
  expect(saved.settings.targeting).toEqual({ cost: 0.5, covariates: ["age", "score"], depth: 1 });
  const bare = await json(["--targeting", csv, ...roles, "--omit-rows"]);
  expect([bare.targeting.predictions, bare.targeting.rule.choices]).toEqual([[], []]);

  const path = file("saved.json", JSON.stringify(bare));
  const { out } = await bnnw(["-", "--predict", path], { input: "age,score\n40,0.5\n" });
  const [effect] = predictEffects(bare, [{ age: 40, score: 0.5 }]);
  expect(out).toBe(`row,predictedEffect\r\n1,${effect}\r\n`);
  expect((await bnnw([csv, "--predict", csv])).err).toMatch(/holds no result/);
  expect((await bnnw([csv, "--predict", path, ...roles])).err).toMatch(/leave out --treatment/);
  expect((await bnnw([csv, ...roles, "--targeting", "price=2"])).err).toMatch(/any of cost/);
});
