import { findOutcome, outcomeText } from "../description/outcomes.js";
import { isLevel } from "../description/own-words.js";
import { BnnwError } from "../error.js";
import { present } from "../present/index.js";
import { studyOf } from "../present/studies/index.js";
import type { Result } from "../result/types.js";
import { onPaper } from "./blocks.js";
import { html } from "./formats/html.js";
import { latex } from "./formats/latex.js";
import { markdown } from "./formats/markdown.js";
import type { ReportOptions } from "./options.js";

export type { ReportFormat, ReportOptions } from "./options.js";

const FORMATS = { html, markdown, latex };
const OPTIONS = ["format", "treatment", "outcome", "category", "comparisons", "source", "code"];
/** What another method must share with the result for their effects to stand in one table. */
const QUESTION = ["treatment", "outcome", "reference", "population"] as const;

function refuse(message: string): never {
  throw new BnnwError("invalid-option", message);
}

const isResult = (value: Result | undefined): boolean =>
  value?.formatVersion === 1 && Array.isArray(value.effects) && Boolean(value.settings);

function check(result: Result, options: ReportOptions): void {
  if (!isResult(result)) {
    throw new BnnwError(
      "invalid-data",
      "A report needs a result: pass what `await estimate()` gave.",
    );
  }
  if (typeof options !== "object" || options === null) {
    refuse('The options of a report must be an object, such as { format: "latex" }.');
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined) {
    const message = `A report has no option ${JSON.stringify(unknown)}. It has ${OPTIONS.join(", ")}.`;
    throw new BnnwError("unknown-option", message);
  }
  const { format = "html", comparisons = [], source = "", code = "" } = options;
  if (!Object.hasOwn(FORMATS, format)) {
    refuse(
      `The report's format is ${JSON.stringify(format)}. Choose "html", "markdown" or "latex".`,
    );
  }
  if (typeof source !== "string" || typeof code !== "string") {
    refuse('The options "source" and "code" of a report must be text.');
  }
  if (!Array.isArray(comparisons) || !comparisons.every(isResult)) {
    refuse('The option "comparisons" must be a list of results.');
  }
  for (const { settings } of comparisons) {
    const differing = QUESTION.find((name) => settings[name] !== result.settings[name]);
    if (differing) refuse(`A comparison differs in "${differing}". Estimate it with the same one.`);
  }
}

/** A result written up as a journal asks: the text of one file that needs no other. */
export function report(result: Result, options: ReportOptions = {}): string {
  check(result, options);
  const { format = "html", treatment, source, code } = options;
  const outcome = findOutcome(result, options);
  const comparisons = options.comparisons?.map((one) => ({
    method: one.settings.method,
    result: one,
  }));
  const { title, view, sections } = present(result, {
    comparisons,
    source,
    code,
    chosen: { treatment, outcome: outcome && outcomeText(outcome) },
  });
  if (treatment !== undefined && !isLevel(view.effect.treatment, treatment)) {
    const held = studyOf(result)
      .leads(result)
      .effects.map((row) => JSON.stringify(row.treatment));
    refuse(
      `The result holds no effect of ${JSON.stringify(treatment)}. Choose from ${held.join(", ")}.`,
    );
  }
  return FORMATS[format](title, onPaper(sections));
}
