import type { EstimateOptions, Level } from "./options.js";

// "bnnw/embed" is made of the page's parts, and checks a teacher's input as the package would.
export type { defineLesson, LessonDefinition, LessonSlider } from "./embed.js";
export { checkRoles } from "./prepare/roles.js";
export { Random } from "./simulate/random.js";
export {
  checkRules,
  either,
  finite,
  group,
  isRecord,
  listOf,
  type Rules,
  rule,
  text,
} from "./table/rules.js";
export { show, suggest } from "./table/wording.js";

/** One call's way to the outputs of earlier calls on the same sample, by their tasks' keys. */
export interface KeptOutputs {
  take(key: string): Uint8Array | undefined;
  /** The bytes must never be changed or transferred afterwards. */
  keep(key: string, output: Uint8Array): void;
}

export interface OutputStore {
  /** The sample's fields are typed arrays and plain data. Undefined turns reuse off. */
  open(sample: object): Promise<KeptOutputs | undefined>;
}

/** The effects on the mean, exactly as the result will give them, before any has an interval. */
export interface Preview {
  reference: Level;
  effects: { treatment: Level; estimate: number }[];
  /** Whether they are changes in the chance of `event`. */
  isChance: boolean;
  event: Level | null;
}

/** What the page asks of `estimate` beyond its options. None of it is public. */
export interface Extras {
  /** Spares the call every task that an earlier call with this memory has run. */
  memory?: OutputStore;
  onPreview?: (preview: Preview) => void;
}

/** Registered, since the page bundles this file apart from the package's copy of it. */
export const EXTRAS: unique symbol = Symbol.for("bnnw.extras");

export type ExtendedOptions = EstimateOptions & { [EXTRAS]?: Extras };
