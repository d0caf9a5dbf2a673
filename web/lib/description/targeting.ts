// What targeting was asked, whether it found anything, and its rule in words.
import { BnnwError } from "../error.js";
import type { Level, TargetingOptions } from "../options.js";
import type { Result, RuleCondition, RuleLeaf, Targeting } from "../result/types.js";
import { dateText } from "./days.js";
import { levelText, listed } from "./effects.js";

export const askedOf = (targeting: boolean | TargetingOptions | undefined): TargetingOptions =>
  typeof targeting === "object" ? targeting : {};

export function targetingOf({ targeting }: Result): Targeting {
  if (targeting) return targeting;
  const message = 'This result has no targeting. Estimate it with the option "targeting".';
  throw new BnnwError("invalid-option", message);
}

/** Whether the test finds that effects differ. */
export const differs = ({ pValue }: Targeting["area"], confidence: number): boolean =>
  pValue !== null && pValue < 1 - confidence;

const MOST_LEVELS = 8;

export function conditionText(condition: RuleCondition, { columns }: Targeting["model"]): string {
  const { column, atLeast, below, levels, missing } = condition;
  const isDate = columns.some((own) => own.column === column && own.type === "date");
  const amount = isDate ? dateText : levelText;
  const others = levels.length - MOST_LEVELS;
  const named = others > 1 ? [...levels.slice(0, MOST_LEVELS), `one of ${others} others`] : levels;
  const values = [
    ...(atLeast === null ? [] : [`${isDate ? "on or after" : "at least"} ${amount(atLeast)}`]),
    ...(below === null ? [] : [`${isDate ? "before" : "below"} ${amount(below)}`]),
    ...named,
    ...(missing ? ["missing"] : []),
  ];
  return `${column} is ${values.length > 0 ? listed(values, " or ") : "not missing"}`;
}

export const leafText = ({ conditions }: RuleLeaf, model: Targeting["model"]): string =>
  conditions.map((condition) => conditionText(condition, model)).join(" and ");

/** `name` gives a level as the table writes it. */
export function ruleText(
  tree: RuleLeaf[],
  model: Targeting["model"],
  { treatment, reference }: Pick<Result["settings"], "treatment" | "reference">,
  name: (level: Level) => string,
): string {
  if (tree.length === 1) return `Set ${treatment} to ${name(tree[0].treatment)} for everyone.`;
  const rest = (tree.find((leaf) => leaf.treatment === reference) ?? tree[0]).treatment;
  const parts = tree
    .filter((leaf) => leaf.treatment !== rest)
    .map((leaf) => `to ${name(leaf.treatment)} where ${leafText(leaf, model)}`);
  return `Set ${treatment} ${[...parts, `otherwise to ${name(rest)}`].join("; ")}.`;
}
