import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { Warning } from "../result/types.js";
import { count, show, showAll } from "../table/wording.js";
import { type Categories, type InputColumn, isNumbers, type Numbers } from "./columns.js";
import { controlFirst, evidentControl, factorOf } from "./levels.js";
import { matchLevel, matchNumber } from "./matching.js";
import { finiteValues } from "./rows.js";
import { requireNumbers } from "./treatment.js";

export interface EncodedOutcome {
  /** NaN where it is missing. */
  values: Float64Array;
  event: Level | null;
}

function fromNumbers(column: Numbers, rows: Int32Array, wanted: Level | undefined): EncodedOutcome {
  const values = finiteValues(column, rows);
  if (wanted === undefined) return { values, event: null };
  const event = matchNumber(wanted, "event", column.name);
  const seen = [...new Set(values)].filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  if (seen.length > 2 || !seen.includes(event)) {
    throw new BnnwError(
      "invalid-option",
      `The option "event" is ${event}, but it must be one of an outcome's two values, and ` +
        `${show(column.name)} has ${showAll(seen, 5)} in the rows used. ` +
        (seen.length > 2
          ? 'Leave it out, or use "thresholds". For a time to an event, give the option "status".'
          : "Choose one of those."),
    );
  }
  return { values: values.map((y) => (Number.isNaN(y) ? y : Number(y === event))), event };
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

function fromLevels(
  column: Categories,
  rows: Int32Array,
  wanted: Level | undefined,
  warnings: Warning[],
): EncodedOutcome {
  const factor = factorOf(column, rows);
  if (factor.levels.length > 2) {
    throw new BnnwError(
      "invalid-data",
      `Outcome ${show(column.name)} is text with ${count(factor.levels.length, "level")} ` +
        `(${showAll(factor.levels, 5)}). An outcome must be numbers or have two levels. Recode it, or ` +
        'for labelled values or codes make it a number with the reading option "types".',
    );
  }
  const levels = controlFirst(factor.levels, column);
  const control = evidentControl(levels);
  const inferred = levels.length === 2 && control !== 1 ? 1 : 0;
  const place = `${show(column.name)} in the rows used`;
  const event =
    levels[wanted === undefined ? inferred : matchLevel(levels, wanted, "event", place)];
  if (wanted === undefined && control < 0 && levels.length === 2)
    warnings.push(guessedEvent(column.name, event, levels[0]));
  const code = factor.levels.indexOf(event);
  const values = new Float64Array(factor.codes);
  return { values: values.map((own) => (own < 0 ? Number.NaN : Number(own === code))), event };
}

export function encodeOutcome(
  column: InputColumn,
  rows: Int32Array,
  event: Level | undefined,
  warnings: Warning[],
): EncodedOutcome {
  return isNumbers(column)
    ? fromNumbers(requireNumbers(column, "the outcome"), rows, event)
    : fromLevels(column, rows, event, warnings);
}
