// A result holds a yes-or-no level as a boolean. People are shown what their table writes for it.
import type { Level } from "../options.js";
import type { Result } from "../result/types.js";
import { levelKey, parseBoolean } from "../table/words.js";

/** Whether `wanted` names this level, which may by now be in the table's words. */
export const isLevel = (level: Level | null, wanted: Level | null): boolean =>
  level === wanted || (typeof level === "string" && parseBoolean(levelKey(level)) === wanted);

export const ownWord = <Value>(
  value: Value,
  words: readonly string[] | undefined,
): Value | string => words?.[["false", "true"].indexOf(String(value))] ?? value;

/** Fields that hold a level of the treatment, and those that hold a term such as "old=true". */
const OF_TREATMENT = ["treatment", "reference", "term", "label"];
const TERMS = ["covariate", "covariates", "strongestCovariate"];

/** The result with the table's words wherever it has a level, an event or a group that is a boolean. */
export function inOwnWords(result: Result): Result {
  const { settings, diagnostics, sample, outcomes, firstStage, intentionToTreat } = result;
  const worded = withWords(result, settings.treatment);
  if (settings.instrument === undefined) return worded;
  const byArm = { settings, diagnostics, sample, outcomes, firstStage, intentionToTreat };
  return {
    ...worded,
    ...withWords(byArm as Result, settings.instrument),
    warnings: worded.warnings,
    settings: worded.settings,
  };
}

/** `arms` is the column whose levels the rows are about. */
function withWords(result: Result, arms: string): Result {
  const { settings } = result;
  const { events } = settings;
  if (events)
    return withWords(
      { ...result, settings: { ...settings, event: events.join(" or "), events: undefined } },
      arms,
    );
  if (!settings.words) return result;
  const words = new Map(Object.entries(settings.words));
  const own = <Value>(value: Value, column: string): Value | string =>
    ownWord(value, words.get(column));
  const field = (key: string, value: unknown, column: string): unknown => {
    if (Array.isArray(value)) {
      return typeof value[0] === "number" ? value : value.map((item) => field(key, item, column));
    }
    if (typeof value === "object" && value !== null) return reworded(value, column);
    if (OF_TREATMENT.includes(key)) return own(value, arms);
    if (key === "group" || key === "level") return own(value, column);
    const term = TERMS.includes(key) && /^(.*)=(false|true)$/s.exec(String(value));
    return term ? `${term[1]}=${own(term[2], term[1])}` : value;
  };
  /** `column` is that of the nearest row around it that names one. */
  const reworded = (row: object, column = ""): object => {
    const about = "column" in row ? String(row.column) : column;
    return Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, field(key, value, about)]),
    );
  };
  return {
    ...(reworded({ ...result, settings: null, warnings: null }) as Result),
    warnings: result.warnings,
    settings: {
      ...settings,
      reference: own(settings.reference, settings.treatment),
      treated: own(settings.treated, settings.treatment),
      event: own(settings.event, settings.status ?? settings.outcome),
      ...(typeof settings.censored === "boolean" && {
        censored: own(settings.censored, settings.status ?? ""),
      }),
    },
  };
}
