// A result holds a yes-or-no level as a boolean. People are shown what their table writes for it.
import type { Level } from "../options.js";
import type { Result } from "../result/types.js";
import { levelKey, parseBoolean } from "../table/words.js";

/** Whether `wanted` names this level, which may by now be in the table's words. */
export const isLevel = (level: Level | null, wanted: Level | null): boolean =>
  level === wanted || (typeof level === "string" && parseBoolean(levelKey(level)) === wanted);

/** The result with the table's words wherever it has a level, an event or a group that is a boolean. */
export function inOwnWords(result: Result): Result {
  const { settings } = result;
  if (!settings.words) return result;
  const words = new Map(Object.entries(settings.words));
  const own = (value: unknown, column: unknown): unknown => {
    const truth = ["false", "true"].indexOf(String(value));
    return words.get(column as string)?.[truth] ?? value;
  };
  const reworded = (value: unknown, column?: unknown): unknown => {
    if (typeof value !== "object" || value === null) return own(value, column);
    if (Array.isArray(value)) {
      return typeof value[0] === "object" && value[0] ? value.map((item) => reworded(item)) : value;
    }
    const about: Record<string, unknown> = {
      treatment: settings.treatment,
      reference: settings.treatment,
      term: settings.treatment,
      label: settings.treatment,
      group: "column" in value && value.column,
    };
    const fields = Object.entries(value).map(([key, item]) => [key, reworded(item, about[key])]);
    return Object.fromEntries(fields);
  };
  return {
    ...(reworded({ ...result, settings: null }) as Result),
    warnings: result.warnings,
    settings: {
      ...settings,
      reference: own(settings.reference, settings.treatment) as Level,
      treated: own(settings.treated, settings.treatment) as Level | null,
      event: own(settings.event, settings.outcome) as Level | null,
    },
  };
}
