// The terminal, the page, HTML, Markdown and LaTeX say the same, and no more than each other.
import { estimate, readTable } from "bnnw";
import { report } from "bnnw/report";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { serialise } from "../../web/app/analyse/saved/format.js";
import { summary } from "../../web/cli/summary.js";
import { latexText } from "../../web/lib/report/formats/latex-text.js";
import { study } from "../lib/prepare/study.js";
import { csvOf, giveFile } from "./harness/analyse.js";
import { useSite } from "./harness/index.js";

const site = useSite();

const data = study(400);
const table = await readTable(
  new Blob([
    csvOf({
      ...data,
      t: data.t.map((treated) => (treated ? "Yes" : "No")),
      died: data.y.map((y, row) => (row % 20 ? (y > 0.5 ? "y" : "n") : "")),
      some: data.dose.map((dose, row) => (row % 3 ? dose : 0)),
    }),
  ]),
);

const QUESTIONS = {
  "yes or no": {
    treatment: "t",
    outcome: "died",
    subgroups: ["site"],
    benchmarks: ["score"],
    oddsBounds: [1.5],
    repeats: 2,
  },
  levels: {
    treatment: "arm",
    quantiles: [0.5],
    thresholds: [1],
    weights: "w",
    where: { age: { min: 23 } },
  },
  continuous: { treatment: "dose", degree: "bic", cluster: "school" },
  mixed: { treatment: "some", treatmentType: "mixed" },
};

/** Only words, and numbers with their signs. */
const bare = (text: string) =>
  text
    .replaceAll("−", "-")
    .match(/\p{L}+|-?\d+(?:[.,]\d+)*/gu)
    ?.join(" ") ?? "";

/** What is left of the text once each piece is taken out. It must hold them all. */
function without(text: string, pieces: string[], output: string): string {
  return pieces
    .toSorted((a, b) => b.length - a.length)
    .reduce((rest, piece) => {
      expect(rest.includes(piece), `${output} lacks: ${piece}`).toBe(true);
      return rest.replace(piece, "|");
    }, text);
}

test.each(Object.entries(QUESTIONS))(
  "the five outputs agree for a %s treatment",
  async (_, asked) => {
    const options = { outcome: "y", covariates: ["age", "score"], bootstrap: 99, ...asked };
    const result = await estimate(table, { ...options, workers: 0 });
    const [html, markdown, latex] = ["html", "markdown", "latex"].map((format) =>
      report(result, { format, source: "study.csv" }),
    );
    const { document } = new JSDOM(html).window;
    const read = (selector: string, joint = " ", write = (text: string) => text) =>
      [...document.querySelectorAll(selector)].map((node) =>
        [...(node.cells ?? [node])].map((part) => write(part.textContent)).join(joint),
      );
    const TEXT = "p, li, tr, caption";
    const [headings, captions] = ["h1, h2", "h3, figcaption"].map((part) => read(part));
    const pieces = read(TEXT);
    expect(pieces.length).toBeGreaterThan(60);
    expect(pieces.join()).not.toMatch(/= (true|false)|NaN|undefined/);
    const rest = (text: string, held: string[], output: string) =>
      bare(without(bare(text), held.map(bare).filter(Boolean), output));

    const prose = markdown.replace(/^(!\[|\[figure-).*|&emsp;/gm, "").replaceAll("&lt;", "<");
    expect(rest(prose, [...pieces, ...headings, ...captions], "Markdown")).toBe("");

    const body = latex
      .split("\\begin{document}")[1]
      .replace(/\\scalebox[\s\S]*?\\end\{tikzpicture\}/g, "");
    const typeset = read(`${TEXT}, h1, h2, h3, figcaption`, " & ", latexText);
    expect(
      without(body, typeset, "LaTeX").replace(
        /\\(begin|end|bnnwroom)\{.*?\}|[LR]\{[\d.]+\}|\\\w+/g,
        "",
      ),
    ).not.toMatch(/\w/);

    // A screen numbers no table, and the terminal has its warnings on standard error.
    const onScreen = (piece: string) =>
      piece.replace(/^(Table|Figure) \d+\. |^Warning \(.*?\): /, "");
    const printed = pieces.filter((piece) => !piece.startsWith("Warning (")).map(onScreen);
    const terminal = summary(result, { source: "study.csv" }).replace(/^.*: --\w.*/gm, "");
    expect(rest(terminal, [...printed, ...headings], "The terminal")).toBe("");

    const page = await site.open();
    const source = { kind: "file", name: "study.csv", bytes: 1, sha256: null, readOptions: {} };
    const saved = serialise({ source, options, result, comparisons: [], truths: [] });
    await giveFile(page, "study.bnnw.json", saved, "Open a saved analysis");
    await page.locator(".sentence").waitFor();
    const folded = page.locator("details:not([open]) > summary");
    while ((await folded.count()) > 0) await folded.first().dispatchEvent("click");
    await page.getByText("Version", { exact: true }).waitFor();
    const shown = bare(await page.locator("main").innerText());
    // The page has its warnings between the verdict's first sentence and the rest.
    const expected = [...pieces, ...captions].flatMap((piece) =>
      onScreen(piece).split(/(?=The checks look)/),
    );
    expect(expected.filter((piece) => !shown.includes(bare(piece)))).toEqual([]);
    const own = await page
      .locator("p.sentence, p.prose, .verdict p, .stack:has(> .figure-heading) tr")
      .allInnerTexts();
    const reported = bare(pieces.join(" "));
    // The sliders' own bounds are the page's alone.
    expect(
      own.filter(
        (text) =>
          !reported.includes(bare(text)) &&
          !/^A confounder this strong|^Group\tBounds|^site: /.test(text),
      ),
    ).toEqual([]);
  },
);
