import type { Bounds, EffectKey } from "./schema/index.js";

export type * from "./schema/index.js";

export interface EffectBounds extends EffectKey, Bounds {}

/** How strong a hidden confounder is, and for whom to give bounds. */
export interface Confounding {
  /** The share, from 0 to below 1, that it explains of what is left of the outcome's variation. */
  outcomeShare: number;
  /** The same for the variation of the weights. */
  treatmentShare: number;
  /** How nearly its two effects line up. Default 1, the worst case. */
  correlation?: number;
  /** Both name a subgroup. Without them the bounds are for the whole population. */
  column?: string;
  group?: string;
}
