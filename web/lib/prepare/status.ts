// How follow-up ended, from a column as people write it.
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level } from "../options.js";
import type { Settings, Warning } from "../result/types.js";
import { count, show, showAll } from "../table/wording.js";
import { levelKey, parseBoolean } from "../table/words.js";
import { type InputColumn, isNumbers, type Numbers } from "./columns.js";
import { type Category, sortLevels } from "./levels.js";
import { matchLevel, matchNumber } from "./matching.js";
import { isAbsent, refuseCell } from "./rows.js";
import { requireNumbers } from "./treatment.js";

export interface EncodedStatus {
  /** 0 for censored, 1 for the event and 2 for a competing one. */
  codes: Int32Array;
  settings: Required<Pick<Settings, "status" | "event" | "censored" | "competing">>;
}

const MOST_VALUES = 12;

/** Names under which a yes means no event. */
const NO_EVENT_NAME = /^(?!.*\b(?:not|non|un)\b).*\b(?:censored|cnsr|alive|survived|living)\b/;
/** Textbooks' tables use these for both senses. */
const DOUBTFUL_NAME = /\bcens(?:or|oring|ure|ura)?\b|\bsurv(?:ival|ivor)$/;
const NO_EVENT_WORD =
  /^(?:0 ?)?(?:alive|living|censor(?:ed|ing)?|surviv(?:ed|or|ing)|none|no event|(?:event|disease) ?free|lost|ltfu|withdr[ae]wn?|ongoing|end of (?:study|follow ?up))\b/;
const EVENT_WORD =
  /^(?:1 ?)?(?:dead|died|death|deceased|event|relapsed?|recur(?:red|rence)|fail(?:ed|ure)|progress(?:ed|ion)|churn(?:ed)?)\b(?! ?free)/;

export const wordsOf = (text: Level): string =>
  levelKey(String(text).replace(/([a-z])([A-Z])/g, "$1 $2")).replace(/[^\p{L}\d]+/gu, " ");

const truthOf = (value: Level): boolean | undefined =>
  value === 0 || value === 1 ? value === 1 : parseBoolean(levelKey(String(value)));

/** Of the whole column, so that keeping some rows cannot change what a value means. */
function valuesOf(column: InputColumn): Level[] {
  const found = [...new Set(Array.from<unknown>(column.values))].filter((one) => !isAbsent(one));
  if (column.type === "date" || found.length > MOST_VALUES) {
    throw new BnnwError(
      "invalid-data",
      `The status ${show(column.name)} has ${count(found.length, column.type === "date" ? "date" : "value")}. It must say how ` +
        'follow-up ended, as 0 and 1 or "alive" and "dead" do. The time goes in the outcome.',
    );
  }
  return isNumbers(column)
    ? (found as number[]).sort((a, b) => a - b)
    : sortLevels(found as Category[], column);
}

function matched(column: InputColumn, values: Level[], wanted: Level, option: string): Level {
  if (!isNumbers(column)) {
    return values[matchLevel(values as Category[], wanted, option, show(column.name))];
  }
  const value = matchNumber(wanted, option, column.name);
  // A table in which no one was censored has no 0.
  if (values.includes(value) || (option === "censored" && value === 0)) return value;
  throw new BnnwError(
    "invalid-option",
    `The option "${option}" is ${value}, but ${show(column.name)} has ${showAll(values, 6)}. Choose one of those.`,
  );
}

/** The values that mean no event, as far as the column says. Undefined if it leaves doubt. */
export function evidentCensored(name: string, values: Level[], event?: Level): Level[] | undefined {
  const others = values.filter((value) => value !== event);
  const byWord = others.filter((value) => NO_EVENT_WORD.test(wordsOf(value)));
  if (byWord.length > 0) return byWord;
  const plain = others.filter((value) => !EVENT_WORD.test(wordsOf(value)));
  if (values.length <= 2 && plain.length < values.length) {
    return plain.length === 1 || values.length === 1 ? plain : undefined;
  }
  if (DOUBTFUL_NAME.test(wordsOf(name))) return undefined;
  const isTurned = NO_EVENT_NAME.test(wordsOf(name));
  if (values.every((value) => truthOf(value) !== undefined)) {
    return values.filter((value) => truthOf(value) === isTurned);
  }
  if (isTurned) return undefined;
  if (others.includes(0)) return [0];
  return values.join() === "1,2" && values[0] === 1 ? [1] : undefined;
}

function ask(column: InputColumn, values: Level[], question: string, option: string): never {
  throw new BnnwError(
    "invalid-option",
    `The status ${show(column.name)} has ${showAll(values, 6)}. ${question} Name it with the option "${option}".`,
  );
}

/** Says which value was taken where a convention, and not the table, decided it. */
function conventionWarning(name: string, event: Level, rest: Level[], competes: boolean): Warning {
  const others = competes ? "competing with it" : "no event";
  return {
    code: "outcome-event",
    message:
      `The status ${show(name)} counts ${show(event)} as the event, and ${showAll(rest, 5)} as ` +
      `${others}, as is usual. If the event is another value, name it with the option "event".`,
    remedies: [...rest, event].map((level) => ({
      label: `Take ${show(level)} as the event`,
      set: { event: level },
    })),
  };
}

export function encodeStatus(
  column: InputColumn,
  rows: Int32Array,
  options: EstimateOptions,
  warnings: Warning[],
): EncodedStatus {
  const { name } = column;
  const values = valuesOf(column);
  const [named, further] = [options.event ?? []].flat();
  if (further !== undefined) {
    throw new BnnwError(
      "invalid-option",
      `With the option "status", "event" is one value. Merge ${show(named)} and ${show(further)} in ${show(name)} first.`,
    );
  }
  const wanted = named === undefined ? undefined : matched(column, values, named, "event");
  const censored =
    options.censored === undefined
      ? (evidentCensored(name, values, wanted) ??
        ask(column, values, "Which of them means that no event was seen?", "censored"))
      : [options.censored].flat().map((value) => matched(column, values, value, "censored"));
  const events = values.filter((value) => !censored.includes(value));
  if (events.length === 0 || (wanted !== undefined && !events.includes(wanted))) {
    throw new BnnwError(
      "invalid-option",
      `In the status ${show(name)}, ${showAll(censored, 6)} counts as no event, which leaves no ` +
        'value for the event. Check the column, and the options "event" and "censored".',
    );
  }
  const event =
    wanted ??
    (events.length === 1 || events[0] === 1
      ? events[0]
      : ask(column, events, "Which is the event? The others then compete with it.", "event"));
  const competing = events.filter((value) => value !== event);
  if (wanted === undefined && competing.length > 0) {
    warnings.push(conventionWarning(name, event, competing, true));
  } else if (wanted === undefined && options.censored === undefined && values.join() === "1,2") {
    warnings.push(conventionWarning(name, event, censored, false));
  }
  const codes = rows.map((row) => {
    const value = column.values[row] as Level;
    return value === event ? 1 : competing.includes(value) ? 2 : 0;
  });
  const noEvent = censored.length === 1 ? censored[0] : censored;
  return { codes, settings: { status: name, event, censored: noEvent, competing } };
}

/** The lengths of follow-up. One whose status is missing says nothing, and is missing too. */
export function followUpTimes(outcome: InputColumn, status: InputColumn): Numbers {
  const { name, values } = requireNumbers(outcome, "the length of follow-up");
  const known = Float64Array.from(values, (time, row) =>
    isAbsent(status.values[row]) ? Number.NaN : time,
  );
  return { name, type: "number", values: known };
}

export function checkTimes(name: string, times: Float64Array, rows: Int32Array): void {
  const at = times.findIndex((time) => time < 0);
  if (at < 0) return;
  const remedy =
    'A length of follow-up cannot be negative. Correct it, or name it in the option "missingCodes".';
  refuseCell(name, String(times[at]), rows[at], remedy);
}

/** Catches the options of a time to an event where there is no status. */
export function checkWithoutStatus(
  names: string[],
  options: EstimateOptions,
  outcome: InputColumn,
): void {
  const { event, censored } = options;
  if (censored !== undefined) {
    throw new BnnwError(
      "invalid-option",
      'The option "censored" names a value of the status. Name that column with the option "status".',
    );
  }
  if (typeof event !== "string" || !names.includes(event) || !isNumbers(outcome)) return;
  throw new BnnwError(
    "invalid-option",
    `The option "event" names a value, and ${show(event)} is a column. If ${show(outcome.name)} is ` +
      `a length of follow-up and ${show(event)} says how it ended, name ${show(event)} with the option "status".`,
  );
}
