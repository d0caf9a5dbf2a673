import { ESTIMAND_OPTIONS } from "../description/estimands.js";
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level } from "../options.js";
import type { Warning } from "../result/types.js";
import { count, show, showAll } from "../table/wording.js";
import { levelKey } from "../table/words.js";
import { type Categories, type InputColumn, isNumbers, type Numbers } from "./columns.js";
import {
  asCategories,
  type Category,
  controlFirst,
  evidentControl,
  factorOf,
  sortLevels,
} from "./levels.js";
import { matchLevel, matchNumber } from "./matching.js";
import { outcomesOf } from "./roles.js";
import { finiteValues, isAbsent } from "./rows.js";
import { requireNumbers } from "./treatment.js";

export interface EncodedOutcome {
  outcome: string;
  /** NaN where it is missing. */
  values: Float64Array;
  /** What counts as 1: the first, and all where there are several. */
  event: Level | null;
  events?: Level[];
  /** What the values index, if each one's share is estimated. */
  categories?: Level[];
}

type Encoded = Omit<EncodedOutcome, "outcome">;

const MOST_CATEGORIES = 20;

/** Answers to a questionnaire, each scale from low to high. */
const ANSWERS = (
  "strongly disagree|disagree|somewhat disagree|very dissatisfied|dissatisfied|somewhat dissatisfied|" +
  "very unlikely|unlikely|much worse|worse|very poor|very bad|poor|bad|never|rarely|seldom|" +
  "neutral|neither|neither agree nor disagree|undecided|same|unchanged|fair|average|sometimes|" +
  "somewhat agree|agree|strongly agree|somewhat satisfied|satisfied|very satisfied|likely|very likely|" +
  "better|much better|good|very good|excellent|often|usually|always"
).split("|");

function inOrder(levels: Category[], column: Categories): Category[] {
  const sorted = sortLevels(levels, column);
  const rank = (level: Category): number => ANSWERS.indexOf(levelKey(String(level)));
  const known = sorted.filter((level) => rank(level) >= 0);
  if ((column.type === "text" && column.levels) || 2 * known.length <= sorted.length) return sorted;
  return [...known.sort((a, b) => rank(a) - rank(b)), ...sorted.filter((one) => rank(one) < 0)];
}

/** The values that `event` names. Text that is none of them may list several, as a flag does. */
function eventsAmong<Value>(
  event: Level | readonly Level[],
  find: (wanted: Level) => Value,
): Value[] {
  if (typeof event === "object") return [...new Set(event.map(find))];
  try {
    return [find(event)];
  } catch (error) {
    const parts = String(event).split(String(event).includes("|") ? "|" : ",");
    if (parts.length < 2) throw error;
    return eventsAmong(parts, find);
  }
}

const counting = (values: Float64Array, events: Level[], codes: unknown[]): Encoded => ({
  values: values.map((own) => (Number.isNaN(own) ? own : Number(codes.includes(own)))),
  event: events[0],
  ...(events.length > 1 && { events }),
});

function fromNumbers(
  column: Numbers,
  rows: Int32Array,
  wanted: EstimateOptions["event"],
  isAlone: boolean,
): Encoded {
  const values = finiteValues(column, rows);
  if (wanted === undefined) return { values, event: null };
  const seen = [...new Set(values)].filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const events = eventsAmong(wanted, (one) => matchNumber(one, "event", column.name));
  // Beside other outcomes, a count that happens to hold the one event stays a count.
  const isAmount = seen.length > (isAlone || events.length > 1 ? MOST_CATEGORIES : 2);
  if (!isAmount && events.every((event) => seen.includes(event)))
    return counting(values, events, events);
  throw new BnnwError(
    "invalid-option",
    `The option "event" is ${events.join(", ")}, but it must be among an outcome's few values, and ` +
      `${show(column.name)} has ${showAll(seen, 5)} in the rows used. ` +
      (isAmount
        ? 'Leave it out, or use "thresholds". For a time to an event, give the option "status".'
        : "Choose one of those."),
  );
}

function guessedEvent(name: string, event: Level, other: Level): Warning {
  return {
    code: "outcome-event",
    message:
      `Outcome ${show(name)} counts ${show(event)} as 1 and ${show(other)} as 0, so results are ` +
      `about the chance of ${show(event)}. The option "event" chooses which.`,
    remedies: [other, event].map((level) => ({
      label: `Count ${show(level)}`,
      set: { event: level },
    })),
  };
}

function checkCategories(name: string, levels: Category[], options: EstimateOptions): void {
  if (levels.length > MOST_CATEGORIES) {
    throw new BnnwError(
      "invalid-data",
      `Outcome ${show(name)} has ${count(levels.length, "level")} (${showAll(levels, 5)}), and at most ` +
        `${MOST_CATEGORIES} categories get a share each. Merge them, or name those that count with the option "event".`,
    );
  }
  const ranked = ESTIMAND_OPTIONS.find((option) => options[option]?.length);
  if (!ranked) return;
  throw new BnnwError(
    "invalid-option",
    `The option "${ranked}" needs an outcome of numbers, and ${show(name)} holds categories. Leave it out: ` +
      "their shares are the whole distribution.",
  );
}

function fromLevels(
  column: Categories,
  rows: Int32Array,
  options: EstimateOptions,
  warnings: Warning[],
): Encoded {
  const factor = factorOf(column, rows);
  const codes = new Float64Array(factor.codes).map((own) => (own < 0 ? Number.NaN : own));
  const counted = (events: Category[]): Encoded =>
    counting(
      codes,
      events,
      events.map((event) => factor.levels.indexOf(event)),
    );
  if (options.event !== undefined) {
    const levels = inOrder(factor.levels, column);
    const place = `${show(column.name)} in the rows used`;
    return counted(
      eventsAmong(options.event, (one) => levels[matchLevel(levels, one, "event", place)]),
    );
  }
  if (factor.levels.length > 2) {
    checkCategories(column.name, factor.levels, options);
    const categories = inOrder(factor.levels, column);
    const places = factor.levels.map((level) => categories.indexOf(level));
    return { values: codes.map((own) => places[own] ?? Number.NaN), event: null, categories };
  }
  const levels = controlFirst(factor.levels, column);
  const control = evidentControl(levels);
  const event = levels[levels.length === 2 && control !== 1 ? 1 : 0];
  if (control < 0 && levels.length === 2)
    warnings.push(guessedEvent(column.name, event, levels[0]));
  return counted([event]);
}

function encode(
  column: InputColumn,
  rows: Int32Array,
  options: EstimateOptions,
  warnings: Warning[],
): Encoded {
  if (!isNumbers(column)) return fromLevels(column, rows, options, warnings);
  const numbers = requireNumbers(column, "the outcome");
  if (options.event !== undefined || !options.categorical?.includes(column.name))
    return fromNumbers(numbers, rows, options.event, outcomesOf(options).length === 1);
  const { values, event, categories } = fromLevels(asCategories(numbers), rows, options, warnings);
  return {
    values,
    event: event === null ? null : Number(event),
    categories: categories?.map(Number),
  };
}

/** `event` applies to each outcome that has its values, and at least one must. */
export function encodeOutcomes(
  columns: InputColumn[],
  rows: Int32Array,
  options: EstimateOptions,
  warnings: Warning[],
): EncodedOutcome[] {
  const refusals: unknown[] = [];
  return columns.map((column): EncodedOutcome => {
    if (!rows.some((row) => !isAbsent(column.values[row]))) {
      throw new BnnwError(
        "too-few-rows",
        `Outcome ${show(column.name)} has no value in the rows used. Leave it out.`,
      );
    }
    try {
      return { outcome: column.name, ...encode(column, rows, options, warnings) };
    } catch (error) {
      if (options.event === undefined || refusals.push(error) === columns.length)
        throw refusals[0] ?? error;
      return {
        outcome: column.name,
        ...encode(column, rows, { ...options, event: undefined }, warnings),
      };
    }
  });
}
