import * as v from "valibot";
import { METHOD_NAMES, POPULATIONS } from "../../../lib/description/choices.js";
import { OPTIONS } from "../../../lib/description/options.js";
import type { Analysis } from "../model.js";
import { FORMAT, VERSION } from "./format.js";
import { version1 } from "./version-1.js";

const envelope = v.looseObject({ format: v.literal(FORMAT), version: v.optional(v.unknown()) });

const offered = Object.entries(OPTIONS).filter(([, { field }]) => field);

/** Whatever the page can ask for today, it can also open. */
const schema = version1({
  methods: METHOD_NAMES,
  populations: Object.keys(POPULATIONS),
  options: Object.fromEntries(
    offered.map(([name, { kind }]) => [
      name,
      v.optional(v.custom(kind.rule.accepts, kind.rule.expects)),
    ]),
  ),
});

function damaged(reason: string): Error {
  return new Error(`This saved analysis is damaged: ${reason}. Open an unchanged copy of it.`);
}

function describe(issue: v.BaseIssue<unknown>): string {
  const place = `"${v.getDotPath(issue)}"`;
  if (issue.expected === "never") return `${place} is not an option that this page knows`;
  if (issue.input === undefined) return `${place} is missing`;
  if (issue.type === "check") return `${place} should hold ${issue.message}`;
  const expected = issue.type === "custom" ? issue.message : (issue.expected ?? "a finite number");
  return `${place} should hold ${expected}, not ${issue.received.slice(0, 60)}`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    if (text.slice(0, 200).includes(FORMAT)) throw damaged("it is cut short or is not valid JSON");
    return undefined;
  }
}

/** Opens a file of any version up to this release's, or throws an error that says why not. */
export function parseSaved(text: string): Analysis {
  const saved = parseJson(text);
  if (!v.is(envelope, saved)) {
    throw new Error(
      'This is not a saved analysis. Open a file that "Save analysis" made, or load a table with "Choose a file".',
    );
  }
  if (typeof saved.version === "number" && saved.version > VERSION) {
    throw new Error(
      `This analysis was saved in format version ${saved.version}, and this page opens versions up to ${VERSION}. Open it in a newer release of bnnw.`,
    );
  }
  if (saved.version !== 1) throw damaged('"version" should hold a whole number from 1 up');
  const parsed = v.safeParse(schema, saved, { abortEarly: true });
  if (!parsed.success) throw damaged(describe(parsed.issues[0]));
  // The results are passed on as they were saved, with any fields that a later release added.
  return { ...parsed.output, result: saved.result, comparisons: saved.comparisons } as Analysis;
}
