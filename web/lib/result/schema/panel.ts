import * as v from "valibot";
import { Interval } from "./estimates.js";
import { about, flag, type Infer, level, maybeNumber, number } from "./fields.js";

const effect = {
  ...Interval.entries,
  bandLower: about("The band holds for all rows of the table at once.", maybeNumber),
  bandUpper: maybeNumber,
  units: about("The treated units that it rests on.", number),
};
const period = about("Since treatment: 0 is the first treated one. The one before has 0.", number);
const cohort = about("The time at which its units are first treated. A date is text.", level);

export type EventStudyRow = Infer<typeof EventStudyRow>;
export const EventStudyRow = v.object({ period, ...effect });

export type CohortRow = Infer<typeof CohortRow>;
export const CohortRow = v.object({ cohort, ...effect });

export type CellRow = Infer<typeof CellRow>;
export const CellRow = v.object({
  cohort,
  time: level,
  period,
  ...effect,
  comparisonUnits: number,
  observed: about("The cohort's mean outcome. Less `estimate`, it is the comparison's.", number),
  adjustment: about(
    "For covariates: by the method, by a regression on the comparison units, or not at all.",
    v.picklist(["weighting", "regression", "none"]),
  ),
});

export type PreTrends = Infer<typeof PreTrends>;
export const PreTrends = v.object({
  pValue: about("Of parallel trends before treatment. Null if they cannot be tested.", maybeNumber),
  test: about(
    "Wald's of all earlier cells, or for small cohorts that of the largest earlier period.",
    v.nullable(v.picklist(["wald", "largest"])),
  ),
  drift: about("The steady gap in trend, per period, that would undo the overall effect.", number),
  driftAtLimit: about("The one that would bring its interval to zero.", maybeNumber),
  largestStep: about("The largest gap in trend between two earlier periods.", maybeNumber),
  breakdown: about("`drift` as a multiple of `largestStep`.", maybeNumber),
  breakdownAtLimit: about("The multiple that would bring the interval to zero.", maybeNumber),
});

export type PanelSummary = Infer<typeof PanelSummary>;
export const PanelSummary = v.object({
  units: number,
  periods: number,
  neverTreated: number,
  leftOut: about("Units in no cell, such as those that are treated from the start.", number),
  holdsFirstTreated: about("Whether the treatment column holds the first treated time.", flag),
});
