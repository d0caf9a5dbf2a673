import { levelText } from "../description/effects.js";
import { ownWord } from "../description/own-words.js";
import { askedOf, differs, ruleText } from "../description/targeting.js";
import type { Level } from "../options.js";
import type { Prepared } from "../prepare/prepare.js";
import type {
  EffectModel,
  Interval,
  RuleCondition,
  Settings,
  Targeting,
  TreatmentRule,
} from "./types.js";

/** `bnnw::Targeting`. */
export interface CoreTargeting extends Pick<Targeting, "curve" | "areas" | "fifths" | "modifiers"> {
  predictions: Float64Array[];
  rule: Pick<TreatmentRule, "tree" | "value" | "overRandom"> & {
    overEveryone: Interval;
    everyone: number;
    choices: Float64Array;
  };
  model: Pick<EffectModel, "terms"> & {
    columns: { column: string; cuts: Float64Array; levels: string[] }[];
    factors: { column: number; values: Float64Array }[];
  };
}

/** Over two levels, arrays go under their names. */
export const byLevel = <Values>(levels: Level[], arrays: Values[]) =>
  levels.length === 1
    ? arrays[0]
    : Object.fromEntries(levels.map((level, at) => [String(level), arrays[at]]));

/** A condition on a column of yes and no, or of 0 and 1, names its value. */
function inLevels(condition: RuleCondition, prepared: Prepared): RuleCondition {
  const { column, atLeast, below, levels } = condition;
  const words = prepared.words?.[column];
  const isBinary = prepared.summary?.covariates.some(
    (own) => own.column === column && own.kind === "binary",
  );
  if (!isBinary || (atLeast ?? below) === null)
    return { ...condition, levels: levels.map((level) => ownWord(level, words)) };
  const names = words ?? (prepared.booleans.has(column) ? ["false", "true"] : ["0", "1"]);
  return { ...condition, atLeast: null, below: null, levels: [names[Number(below === null)]] };
}

export function targetingFromCore(
  core: CoreTargeting,
  prepared: Prepared,
  settings: Settings,
): Targeting {
  const { levels, dates, booleans, sourceRows, rowCount } = prepared;
  const level = (code: Level): Level => levels?.[code as number] ?? code;
  const named = <Row extends { treatment: Level }>({ treatment, ...row }: Row) =>
    ({ treatment: level(treatment), ...row }) as Row;
  const byInputRow = <Value>(values: Float64Array, own: (value: number) => Value) => {
    const list = new Array<Value | null>(rowCount).fill(null);
    values.forEach((value, at) => {
      if (!Number.isNaN(value)) list[sourceRows[at]] = own(value);
    });
    return list;
  };
  const typeOf = (column: string): EffectModel["columns"][number]["type"] =>
    dates.has(column) ? "date" : booleans.has(column) ? "boolean" : "number";
  const model: EffectModel = {
    columns: core.model.columns.map(({ column, cuts, levels: own }) => ({
      column,
      type: own.length > 0 ? "category" : typeOf(column),
      cuts: Array.from(cuts),
      levels: own,
    })),
    factors: core.model.factors.map(({ column, values }) => ({ column, values: [...values] })),
    terms: core.model.terms.map(named),
  };

  const areas = core.areas.map(named);
  const clearest = areas.reduce((a, b) =>
    ((a.pValue ?? 1) - (b.pValue ?? 1) || b.estimate - a.estimate) > 0 ? b : a,
  );
  const area = {
    ...clearest,
    pValue: clearest.pValue && Math.min(1, clearest.pValue * areas.length),
  };
  const { value, overEveryone, overRandom, everyone, choices } = core.rule;
  const tree = core.rule.tree.map((leaf) => ({
    ...named(leaf),
    conditions: leaf.conditions.map((condition) => inLevels(condition, prepared)),
  }));
  const rival = (askedOf(settings.targeting).budget ?? 1) < 1 ? overRandom : overEveryone;
  const words = settings.words?.[settings.treatment];
  return {
    predictions: byLevel(
      areas.map(({ treatment }) => treatment),
      core.predictions.map((values) => byInputRow(values, Number)),
    ),
    curve: core.curve.map(({ share, ...row }) => named({ share, ...row })),
    area,
    areas,
    fifths: core.fifths.map(({ fifth, predicted, ...row }) => named({ fifth, predicted, ...row })),
    modifiers: core.modifiers.map(named),
    rule: {
      tree,
      text: ruleText(tree, model, settings, (own) => levelText(ownWord(own, words))),
      recommended:
        tree.length > 1 &&
        differs(area, settings.confidence) &&
        [value, rival].every(({ lower }) => Number(lower) > 0),
      value,
      overEveryone: { treatment: level(everyone), ...overEveryone },
      overRandom,
      choices: byInputRow(choices, level),
    },
    model,
  };
}
