// What the sections are given, and what a kind of study must say for itself.
import { isLevel } from "../description/own-words.js";
import type { Level, Method } from "../options.js";
import type { EffectRow, Result } from "../result/types.js";
import type { Block, MenuItem, Section } from "./blocks.js";

/** Another method's answer, without its draws and row weights, or why it has none. */
export type Comparison = { method: Method; result: Result } | { method: Method; refusal: string };

/** A simulated example's true effect on the mean. */
export interface TrueEffect {
  treatment: Level;
  effect: number;
}

/** What is known beside the result. */
export interface Context {
  comparisons?: readonly Comparison[];
  truths?: readonly TrueEffect[];
  /** The reader's choice in each menu, by its name. */
  chosen?: Readonly<Record<string, Level | undefined>>;
  source?: string | undefined;
  code?: string | undefined;
}

export interface View extends Context {
  /** In the table's own words. */
  result: Result;
  /** The one in the headline. */
  effect: EffectRow;
}

export interface Study {
  gave(result: Result): boolean;
  /** The effects that the headline can be about, and the one that it is about at first. */
  leads(result: Result): { effects: EffectRow[]; usual: EffectRow };
  /** The opening sentence and what follows it, up to the verdict. */
  headline(view: View): Block[];
  /** A sentence on what the checks look for. */
  checks(view: View): string;
  /** A sentence on what is assumed that no check can see. */
  assumptions(view: View): string;
  /** The items of the section "Question" that say what was estimated. */
  estimands(view: View): string[];
  /** What that section says of the population and the treatment, if not their rows and levels. */
  subjects?(view: View): { population: string; treatment: string };
  /** All that stands between the question and the methods. */
  sections(view: View): Section[];
  /** The paragraph of the section "Methods". */
  methods(view: View): string;
}

/** The item that the reader chose, or the usual one, and the menu if there are several. */
export function choose<Item>(
  { chosen = {} }: Context,
  { name, label }: { name: string; label: string },
  items: readonly Item[],
  describe: (item: Item) => MenuItem,
  usual: Item = items[0],
): [Item, Block[]] {
  const wanted = chosen[name] ?? null;
  const item = items.find((one) => isLevel(describe(one).value, wanted)) ?? usual;
  if (items.length < 2) return [item, []];
  const { value } = describe(item);
  return [item, [{ kind: "menu", name, label, value, choices: items.map(describe) }]];
}
