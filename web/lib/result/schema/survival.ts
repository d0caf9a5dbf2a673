import * as v from "valibot";
import { Interval } from "./estimates.js";
import { about, type Infer, level, maybeLevel, maybeNumber, number } from "./fields.js";

export type CurvePoint = Infer<typeof CurvePoint>;
export const CurvePoint = v.object({
  treatment: level,
  time: number,
  ...Interval.entries,
  bandLower: about("The band holds for all times and treatments at once.", maybeNumber),
  bandUpper: maybeNumber,
  atRisk: about("The arm's people still followed then. Null along a dose.", maybeNumber),
  unadjusted: about(
    "The arm's own Kaplan-Meier or Aalen-Johansen estimate. Null along a dose.",
    maybeNumber,
  ),
});

export type ArmFollowUp = Infer<typeof ArmFollowUp>;
export const ArmFollowUp = v.object({
  treatment: about("A level or a heap, or null for all rows along a dose.", maybeLevel),
  events: about("People, without sampling weights, as the next two are.", number),
  competing: number,
  censored: number,
  longest: about("The longest follow-up.", number),
  atRisk: about("At a few round times.", v.array(v.object({ time: number, count: number }))),
});
