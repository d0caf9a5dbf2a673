// Relative effects in words. Older results have none.
import type { RatioRow, Result } from "../result/types.js";
import { fixed } from "./numbers.js";
import { isChance } from "./scales.js";

/** As it reads within a sentence. */
export function ratioName(result: Result, measure: RatioRow["measure"]): string {
  if (measure === "odds-ratio") return "odds ratio";
  if (measure === "rate-ratio") return "ratio of event rates";
  if (result.settings.status !== undefined) return "ratio";
  return isChance(result) ? "risk ratio" : "ratio of means";
}

/** Two decimals, or as many as tell the limits apart and a small ratio from zero. */
function written(value: number, { lower, upper }: RatioRow): string {
  const width = lower === null || upper === null ? 0 : upper - lower;
  const finest = Math.min(width || 1, value || 1);
  const decimals =
    value >= 100 && width >= 10 ? 0 : Math.max(2, 1 - Math.floor(Math.log10(finest)));
  if (decimals > 8 || value >= 1e9) return value.toExponential(2);
  return fixed(value, decimals);
}

/** A ratio and its limits as text. `limits` is null without draws. */
export function ratioText(
  { settings }: Result,
  row: RatioRow,
): { estimate: string; limits: [string, string] | null } {
  const limit = (value: number | null): string => (value === null ? "∞" : written(value, row));
  return {
    estimate: written(row.estimate, row),
    limits: settings.bootstrap > 0 ? [limit(row.lower), limit(row.upper)] : null,
  };
}
