import { estimate } from "bnnw";
import { plotSubgroups } from "bnnw/plot";
import { report } from "bnnw/report";
import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { latexText } from "../../../web/lib/report/formats/latex-text.js";
import { savedResults } from "../../release/index.js";
import { study } from "../prepare/study.js";

const FORMATS = ["html", "markdown", "latex"];
const data = study(300);
const quick = {
  treatment: "t",
  outcome: "y",
  covariates: ["age", "score"],
  bootstrap: 39,
  workers: 0,
};
const run = (options, more = {}) => estimate({ ...data, ...more }, { ...quick, ...options });
const parsed = (result, options) => new JSDOM(report(result, options)).window.document;
const methodsOf = (result, options) =>
  report(result, { format: "markdown", ...options }).match(/## Methods\n\n(.*)/)[1];

function tableOf(document, title) {
  const table = [...document.querySelectorAll("table")].find((t) =>
    t.caption.textContent.includes(title),
  );
  return [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent));
}

/** Each number in the text is the value, rounded to the decimals that it shows. */
function expectShown(cells, values) {
  const shown = cells
    .join(" ")
    .replaceAll("−", "-")
    .replaceAll(",", "")
    .match(/-?[\d.]+/g);
  expect(shown).toHaveLength(values.length);
  for (const [at, text] of shown.entries()) {
    const half = 0.5 * 10 ** -(text.split(".")[1]?.length ?? 0);
    expect(Math.abs(Number(text) - values[at]), text).toBeLessThanOrEqual(half * 1.0001);
  }
}

const died = data.y.map((y, row) => (row % 10 ? Number(y > 0.5) : null));
const rich = await run(
  {
    outcome: "died",
    subgroups: ["site"],
    benchmarks: ["score"],
    oddsBounds: [1.5],
    where: { age: { min: 23 } },
  },
  { died, score: data.score.map((score, row) => (row % 9 ? score : null)) },
);

describe("a full result", () => {
  const document = parsed(rich);
  const points = (row, ...keys) => keys.map((key) => 100 * row[key]);
  const interval = ["estimate", "lower", "upper", "stdError"];

  test("has its numbers in the tables", () => {
    expectShown(
      tableOf(document, "Effects against")[1].slice(1),
      points(rich.effects[0], ...interval),
    );
    for (const [at, { estimate, lower, upper }] of rich.ratios.entries()) {
      expectShown(tableOf(document, "Ratios against")[at + 1].slice(2), [estimate, lower, upper]);
    }
    for (const [at, row] of rich.subgroups.entries()) {
      const values = [...points(row, ...interval, "bandLower", "bandUpper"), row.rows];
      expectShown(tableOf(document, "Effects by group")[at + 1].slice(3), values);
    }
    const limits = points(rich.sensitivity.bounds[0], "lowerBound", "upperBound", "lower", "upper");
    expectShown(tableOf(document, "marginal sensitivity")[1].slice(1), [1.5, ...limits]);
    const { means, standardDeviations: spreads } = rich.sample.covariates[0];
    const { before, after } = rich.diagnostics.balance.find((row) => row.covariate === "age");
    const age = [means[0], spreads[0], means[1], spreads[1], before, after];
    expectShown(tableOf(document, "Characteristics")[1].slice(1), age);
  });

  test("has a flow that adds up to the data", () => {
    const steps = [
      () => true,
      (row) => data.age[row] < 23,
      (row) => data.age[row] >= 23 && row % 10 === 0,
    ];
    steps.push((row) => !steps[1](row) && !steps[2](row));
    const counts = steps.map((holds) =>
      [[0], [1], [0, 1]].map(
        (arms) => `${data.t.filter((t, row) => arms.includes(t) && holds(row)).length}`,
      ),
    );
    expect(
      tableOf(document, "Flow")
        .slice(1)
        .map((cells) => cells.slice(1)),
    ).toEqual(counts);
  });

  test("has the same rows in every format", () => {
    const [, markdown, latex] = FORMATS.map((format) => report(rich, { format }));
    for (const row of document.querySelectorAll("tr")) {
      const cells = [...row.cells].map((cell) => cell.textContent);
      expect(markdown).toContain(`${cells.join(" | ")} |`);
      expect(latex).toContain(`${cells.map(latexText).join(" & ")} \\\\`);
    }
    const figures = document.querySelectorAll("figure").length;
    expect(markdown.match(/data:image/g)).toHaveLength(figures);
    expect(latex.match(/begin\{tikzpicture/g)).toHaveLength(figures);
    expect(latex).not.toMatch(/NaN|undefined/);
  });

  test("has figures that are the plots as a real document draws them", () => {
    const figure = [...document.querySelectorAll("figure")].find((f) =>
      f.textContent.includes("effect in each group"),
    );
    const svg = figure.querySelector("svg");
    expect(svg.innerHTML).toBe(plotSubgroups(rich, { document, percent: true }).innerHTML);
  });
});

test.each([
  [
    {},
    /5 folds\. A balance step.*over all rows.*39 weighted.*widened.*allowance/,
    /spline|cluster|missing/i,
  ],
  [
    { tuning: "paper", repeats: 2 },
    /2 random splits.*calibrated in each fold/,
    /balance step|widened|sparse/,
  ],
  [
    { method: "aipw", population: "treated" },
    /in the treated.*AIPW.*influence function/,
    /network|calibrat|widened/,
  ],
  [
    { method: "unadjusted", bootstrap: 0 },
    /without adjustment.*No intervals.*at random/,
    /folds|draws|confounding/,
  ],
  [
    { method: "goe", weights: "w", cluster: "school" },
    /weights in w.*60 clusters of school/,
    /folds|network/,
  ],
  [{ treatment: "dose" }, /natural cubic spline with \d+ knots/, /polynomial/],
  [{ treatment: "dose", degree: 2, quantiles: [0.5] }, /polynomial of degree 2\./, /BIC|knots/],
  [{ outcome: "died" }, /270 of 300.*missing at random/, /complete-case/],
  [{ outcome: "died", missingOutcomes: "drop" }, /complete-case/, /missing at random/],
  [
    { treatment: "arm", frequency: "n", where: { age: { max: 60 } } },
    /age is at most 60.*count in n/,
    /spline/,
  ],
])("the methods of %j say what was done, and no more", async (options, said, unsaid) => {
  const result = await run(options, { died, n: data.t.map((_, row) => 1 + (row % 2)) });
  expect(methodsOf(result)).toMatch(said);
  expect(methodsOf(result)).not.toMatch(unsaid);
  expect(report(result, { format: "latex" })).not.toMatch(/NaN|undefined|null|\[object/);
});

test.each(savedResults)(
  "the released $name result is reported, with what it lacks",
  ({ result }) => {
    for (const format of FORMATS) {
      const text = report(result, { format }).replace(/base64,.*/g, "");
      expect(text).toContain("saved by an earlier release, and lacks the flow of rows by arm");
      expect(text).not.toMatch(/NaN|undefined|balance step|widened|spline/);
    }
    expect(tableOf(parsed(result), "Covariate balance").length).toBeGreaterThan(2);
  },
);

test("users' text stays text", async () => {
  const [t, y, x] = ['<img src=x>"&amp;', "\\input{x}$%_#~^&", "[a](http://b)|*c*`d`\n# e"];
  const levels = ["</table></svg><script>", "\\end{document}中"];
  const table = { [t]: data.t.map((one) => levels[one]), [y]: data.y, [x]: data.site };
  const result = await estimate(table, {
    ...quick,
    treatment: t,
    outcome: y,
    covariates: [x],
    subgroups: [x],
  });
  const options = { source: "</main>", code: "```\n\\end{verbatim}</pre>" };
  const document = parsed(result, options);
  expect(document.title).toBe(`The effect of ${t} on ${y}`);
  expect(document.querySelectorAll("img, script, a")).toHaveLength(0);
  expect(document.querySelector("pre").textContent).toBe(options.code);

  const [markdown, code] = report(result, { format: "markdown", ...options }).split("````");
  expect(code).toBe(`\n${options.code}\n`);
  expect(markdown).toContain("\\[a\\](http\\://b)\\|\\*c\\*\\`d\\` \\# e");
  expect(markdown).not.toMatch(/<[a-z/]|\n# e/);

  const latex = report(result, { format: "latex", ...options });
  expect(latex).toContain(
    String.raw`\textbackslash{}input\{x\}\$\%\_\#\textasciitilde{}\textasciicircum{}\&`,
  );
  expect(latex.match(/\\input|\\end\{(document|verbatim)\}|中/g)).toEqual(["\\end{document}"]);
});

test.each([
  [rich, { format: "docx" }, 'Choose "html"'],
  [rich, { fromat: "html" }, 'no option "fromat"'],
  [rich, "latex", "must be an object"],
  [rich, { treatment: 7 }, "Choose from 1"],
  [rich, { comparisons: [savedResults[1].result] }, "A comparison differs"],
  [Promise.resolve(rich), {}, "await estimate"],
])("a bad call is refused: %#", (result, options, message) => {
  expect(() => report(result, options)).toThrow(message);
});
