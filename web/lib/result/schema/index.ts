// What a result holds. Its types, the check of a saved one and the JSON Schema follow from this.
// Saved results must go on opening, so a new field is optional and no old one becomes stricter.
// Each export is a public name.
import * as v from "valibot";
import { Diagnostics } from "./diagnostics.js";
import * as tables from "./estimates.js";
import { about, type Infer, maybeNumber, numbers, optional, text } from "./fields.js";
import { CellRow, CohortRow, EventStudyRow, PanelSummary, PreTrends } from "./panel.js";
import { RowCounts, SampleSummary } from "./sample.js";
import { Sensitivity } from "./sensitivity.js";
import { Settings, Warning } from "./settings.js";
import { ArmFollowUp, CurvePoint } from "./survival.js";
import { Targeting } from "./targeting.js";

export * from "./diagnostics.js";
export * from "./estimates.js";
export * from "./panel.js";
export * from "./sample.js";
export * from "./sensitivity.js";
export * from "./settings.js";
export * from "./survival.js";
export * from "./targeting.js";

export type OutcomeReport = Infer<typeof OutcomeReport>;
export const OutcomeReport = v.object({
  outcome: text,
  category: tables.OutcomeKey.entries.category,
  ...v.pick(Settings, ["event", "events", "link"]).entries,
  diagnostics: Diagnostics,
});

export type Result = Infer<typeof Result>;
export const Result = about(
  "Plain data: it survives `JSON.stringify` and holds no NaN. A saved result may lack the optional fields.",
  v.object({
    formatVersion: v.literal(1),
    responses: about("The outcome, were all given each treatment.", v.array(tables.ResponseRow)),
    effects: about("Each response minus that at the reference.", v.array(tables.EffectRow)),
    coefficients: about("The fitted model.", v.array(tables.CoefficientRow)),
    slopes: optional("The curve's derivative at each dose.", v.array(tables.ResponseRow)),
    averageSlopes: optional("Its mean over the rows' own doses.", v.array(tables.AverageSlopeRow)),
    curveTests: optional(
      "Of its shape, under its link and without the atoms. Empty without draws.",
      v.array(tables.CurveTestRow),
    ),
    ratios: optional("Of means, for an outcome that is never negative.", v.array(tables.RatioRow)),
    subgroups: optional(
      "Effects by group. A band holds for all groups of a column at once.",
      v.array(tables.SubgroupRow),
    ),
    subgroupResponses: optional("Responses by group.", v.array(tables.SubgroupResponseRow)),
    subgroupDraws: optional("As `draws`, and joint with them, for those.", v.array(numbers)),
    heterogeneity: optional(
      "Tests that a column's groups have the same effects. Empty without draws.",
      v.array(tables.HeterogeneityRow),
    ),
    survival: optional("With `status`: the share free of any event, by time.", v.array(CurvePoint)),
    incidence: optional("With competing events: the share with the event.", v.array(CurvePoint)),
    followUp: optional("With `status`: how follow-up ended in each arm.", v.array(ArmFollowUp)),
    sensitivity: optional("How much hidden confounding it would take.", Sensitivity),
    plainEffects: optional(
      "In a trial, the effects without covariates.",
      v.array(tables.PlainEffectRow),
    ),
    firstStage: optional(
      "The instrument's effect on the treatment. Levels are its own here, in the next and in the diagnostics.",
      v.array(tables.EffectRow),
    ),
    intentionToTreat: optional("Its effect on each outcome.", v.array(tables.EffectRow)),
    compliers: optional("Their mean of each covariate.", v.array(tables.ComplierRow)),
    outcomes: optional(
      "Each of several outcomes or categories. `settings`, `diagnostics` and `weights` are the first's.",
      v.array(OutcomeReport),
    ),
    eventStudy: optional("In a panel, effects by time since treatment.", v.array(EventStudyRow)),
    cohorts: optional("Each cohort's effect over its treated periods.", v.array(CohortRow)),
    cells: optional("Each cohort's effect in each period.", v.array(CellRow)),
    preTrends: optional("Whether trends were parallel, and how much that matters.", PreTrends),
    panel: optional("What a panel held.", PanelSummary),
    targeting: optional("Who gains most, and whom to treat.", Targeting),
    rows: RowCounts,
    sample: optional("Who was analysed, by arm.", SampleSummary),
    diagnostics: Diagnostics,
    warnings: v.array(Warning),
    settings: Settings,
    draws: about("`draws[i][b]` is draw `b` of `responses[i]`. They are joint.", v.array(numbers)),
    weights: about(
      "The mean's final weight for each row of the input. Null where a row was dropped.",
      v.array(maybeNumber),
    ),
  }),
);
