import * as v from "valibot";
import { Interval } from "./estimates.js";
import {
  about,
  flag,
  type Infer,
  level,
  maybeLevel,
  maybeNumber,
  number,
  numbers,
  text,
  texts,
} from "./fields.js";

export type Predictions = Infer<typeof Predictions>;
export const Predictions = about(
  "An effect for each row. With over two levels, such an array under the name of each but the reference.",
  v.union([v.array(maybeNumber), v.record(text, v.array(maybeNumber))]),
);

export type GainRow = Infer<typeof GainRow>;
export const GainRow = about(
  "How much more than the average row the top `share` of the ranking gains.",
  v.object({
    treatment: level,
    share: number,
    ...Interval.entries,
    bandLower: about("The band holds for all shares of a level at once.", maybeNumber),
    bandUpper: maybeNumber,
  }),
);

export type GainArea = Infer<typeof GainArea>;
export const GainArea = v.object({
  treatment: level,
  ...Interval.entries,
  pValue: about("Of the test that the ranking is no better than chance.", maybeNumber),
});

export type FifthRow = Infer<typeof FifthRow>;
export const FifthRow = v.object({
  treatment: level,
  fifth: about("1 is predicted to gain most.", number),
  predicted: about("Its mean prediction. The estimate is its observed effect.", number),
  ...Interval.entries,
});

export type RuleCondition = Infer<typeof RuleCondition>;
export const RuleCondition = about(
  "With neither limits nor levels, it only asks whether the value is missing.",
  v.object({
    column: text,
    atLeast: about("A date is in days since 1970.", maybeNumber),
    below: maybeNumber,
    levels: texts,
    missing: about("Whether it holds for a missing value.", flag),
  }),
);

export type RuleLeaf = Infer<typeof RuleLeaf>;
export const RuleLeaf = v.object({
  conditions: about("From the root down.", v.array(RuleCondition)),
  treatment: level,
  share: about("Of the population.", number),
});

export type TreatmentRule = Infer<typeof TreatmentRule>;
export const TreatmentRule = about(
  "Its gains are for each row of the population, less costs, on rows that did not choose it.",
  v.object({
    tree: about("Its leaves, from left to right.", v.array(RuleLeaf)),
    text,
    recommended: about(
      "Whether effects differ, and the rule clearly beats no one and everyone (under a budget, chance).",
      flag,
    ),
    value: about("The gain over treating no one.", Interval),
    overEveryone: about(
      "The gain over giving everyone the best single level.",
      v.object({ treatment: level, ...Interval.entries }),
    ),
    overRandom: about("The gain over treating as many at random.", Interval),
    choices: about("Its level for each row of the input.", v.array(maybeLevel)),
  }),
);

export type EffectModel = Infer<typeof EffectModel>;
export const EffectModel = about(
  "A level's effect is the sum of its terms: each a coefficient times the product of some factors.",
  v.object({
    columns: v.array(
      v.object({
        column: text,
        type: v.picklist(["number", "date", "boolean", "category"]),
        cuts: about("A number's bin is how many of these it reaches.", numbers),
        levels: about("A level's bin is its place. The rarest share the last but one.", texts),
      }),
    ),
    factors: about(
      "Each is a function of one of the columns: a value for each bin, and last for a missing cell.",
      v.array(v.object({ column: number, values: numbers })),
    ),
    terms: v.array(v.object({ treatment: level, coefficient: number, factors: numbers })),
  }),
);

export type Targeting = Infer<typeof Targeting>;
export const Targeting = about(
  "A gain is an effect, or minus the effect if lower outcomes are preferred.",
  v.object({
    predictions: Predictions,
    curve: v.array(GainRow),
    area: about(
      "Under the curve (AUTOC). Of several levels, the clearest, with its p-value times their number.",
      GainArea,
    ),
    areas: about("Each level's own.", v.array(GainArea)),
    fifths: v.array(FifthRow),
    modifiers: about(
      "Each covariate's share in the variation of a level's predictions, the largest first.",
      v.array(v.object({ treatment: level, covariate: text, share: number })),
    ),
    rule: TreatmentRule,
    model: EffectModel,
  }),
);
