import { findOutcome, ofOutcome } from "../description/outcomes.js";
import { inOwnWords } from "../description/own-words.js";
import { inPercent, isPercent } from "../description/percent.js";
import { isChance } from "../description/scales.js";
import type { Result } from "../result/types.js";
import type { DrawnSettings } from "./labels.js";
import type { EstimandPlotOptions, PlotOptions } from "./options.js";

/** The result in the words and units in which it is drawn. */
export function asDrawn(given: Result, options: EstimandPlotOptions = {}): Result {
  const { percent } = options;
  const result = inOwnWords(ofOutcome(given, findOutcome(given, options)));
  if (!percent || !(isChance(result) || result.survival)) return result;
  const { responses, effects, slopes = [], subgroups = [], draws } = result;
  const settings: DrawnSettings = {
    ...result.settings,
    event: result.settings.event ?? 1,
    percent,
  };
  return {
    ...result,
    settings,
    responses: inPercent(result, responses),
    slopes: inPercent(result, slopes),
    effects: inPercent(result, effects),
    subgroups: inPercent(result, subgroups),
    draws: draws.map((row, at) =>
      isPercent(result, responses[at]) ? row.map((draw) => 100 * draw) : row,
    ),
  };
}

/** The same for a plot that never shows percent. */
export const asNamed = (given: Result, options: PlotOptions): Result =>
  asDrawn(given, { ...options, percent: false });
