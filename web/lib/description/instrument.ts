import type { EffectRow, Result } from "../result/types.js";
import { formatInterval, formatNumber } from "./numbers.js";

/** An instrument's result as a study of the instrument itself, which its sample and diagnostics are. */
export function byInstrument(result: Result): Result {
  const { settings, intentionToTreat: effects } = result;
  if (settings.instrument === undefined || !effects) return result;
  const [{ reference }] = effects;
  return {
    ...result,
    effects,
    responses: [],
    draws: [],
    settings: { ...settings, treatment: settings.instrument, treatmentType: "discrete", reference },
  };
}

export const isUnbounded = ({ shape = "interval" }: Pick<EffectRow, "shape">): boolean =>
  shape !== "interval";

/** A confidence set in words, with its numbers times `factor`. */
export function setText(
  row: Pick<EffectRow, "shape" | "lower" | "upper" | "stdError" | "gapLower" | "gapUpper">,
  factor = 1,
): string {
  const { shape, gapLower = 0, gapUpper = 0 } = row;
  if (shape === "line") return "any value";
  const [lower, upper, error] = [row.lower, row.upper, row.stdError].map((one) =>
    one === null ? null : factor * one,
  );
  if (shape !== "rays") return formatInterval(lower, upper, error);
  const [below, above] = [gapLower, gapUpper].map((end) =>
    formatNumber(factor * end, (factor * (gapUpper - gapLower)) / 4),
  );
  return `any value below ${below} or above ${above}`;
}
