import { subgroupColumns } from "../description/subgroups.js";
import { BnnwError } from "../error.js";
import type { Result } from "../result/types.js";
import { type Drawing, frame, stack } from "./frame.js";
import { keyOf } from "./labels.js";
import type { DosePlotOptions, EffectPlotOptions } from "./options.js";
import { asDrawn } from "./percent.js";
import { byEstimand, selectRows } from "./select.js";
import { subgroupCurves } from "./subgroup-curves.js";
import { subgroupForest } from "./subgroup-forest.js";

export interface SubgroupPlotOptions extends EffectPlotOptions, DosePlotOptions {
  /** The column whose groups are drawn. Default: all. */
  column?: string;
}

function chosenColumns(result: Result, column: string | undefined): string[] {
  const held = subgroupColumns(result);
  if (held.length > 0 && column === undefined) return held;
  if (column !== undefined && held.includes(column)) return [column];
  throw new BnnwError(
    "invalid-option",
    held.length === 0
      ? 'The result holds no subgroups. Estimate with "subgroups" first.'
      : `The result holds no subgroups of ${JSON.stringify(column)}. Choose from ${held.map((name) => JSON.stringify(name)).join(", ")}.`,
  );
}

/**
 * The effect in each group, beside that on the whole population. Levels, or one chosen dose, get a
 * forest plot. Otherwise a dose gets each group's curve.
 */
export function plotSubgroups(given: Result, options: SubgroupPlotOptions = {}): SVGSVGElement {
  const result = asDrawn(given, options);
  const { settings } = result;
  const columns = chosenColumns(result, options.column);
  const effects = selectRows(result.effects, options);
  const drawings: Drawing[] =
    settings.treatmentType === "discrete" || result.firstStage || options.treatment !== undefined
      ? [subgroupForest(result, columns, effects)]
      : columns.flatMap((column) =>
          byEstimand(effects).map((whole) => subgroupCurves(result, column, whole, options)),
        );
  const key = keyOf(settings, [settings.treatment, settings.outcome, ...columns]);
  return frame({ ...stack(drawings), key }, options);
}
