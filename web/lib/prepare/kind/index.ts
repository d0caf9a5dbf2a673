// Doubts about what kind of table this is. They only warn, and each offers the analysis that would fit.
import type { Finding } from "../../result/remedies.js";
import type { Columns } from "../columns.js";
import { censoringWarnings } from "./censoring.js";
import type { Excerpt } from "./excerpt.js";
import { outcomeCodeWarnings } from "./outcome-codes.js";
import { panelWarnings } from "./periods.js";
import { repeatWarnings } from "./repeats.js";
import { shareWarnings } from "./shares.js";

export function kindWarnings(excerpt: Excerpt, table: Columns): Finding[] {
  const { status, unit, instrument, cluster } = excerpt.options;
  if (unit !== undefined || !excerpt.treatment || excerpt.outcomes.length === 0) return [];
  const isPlain = status === undefined && instrument === undefined;
  const panel = isPlain && !excerpt.options.randomized ? panelWarnings(excerpt) : [];
  return [
    ...(isPlain ? censoringWarnings(excerpt) : []),
    ...panel,
    ...(panel.length === 0 && cluster === undefined ? repeatWarnings(excerpt) : []),
    ...shareWarnings(excerpt),
    ...(status === undefined
      ? outcomeCodeWarnings(excerpt, (name) => table.valueLabelsOf?.(name))
      : []),
  ];
}
