// What is said and shown of times to an event.
import { POPULATIONS } from "../../description/choices.js";
import { confidenceText, levelText, listed, plural } from "../../description/effects.js";
import { namingIn } from "../../description/labels.js";
import { formatCount, formatInterval, formatNumber } from "../../description/numbers.js";
import { inPercent } from "../../description/percent.js";
import { ratioText } from "../../description/ratios.js";
import { sameEstimand } from "../../description/subgroups.js";
import type { Level } from "../../options.js";
import type { ArmFollowUp, EstimandKey, RatioRow, Result } from "../../result/types.js";
import {
  type Block,
  beside,
  type Draw,
  figure,
  figures,
  fold,
  given,
  paragraph,
  type Section,
  section,
  sentences,
  table,
} from "../blocks.js";
import { countColumn, isAdjusted, isDose, treatmentColumn, warningsOn } from "../parts.js";
import { choose, type View } from "../view.js";
import { curveTables } from "./curve.js";
import { ratioTable, responseTables } from "./effects.js";

export const eventText = ({ settings }: Result): string =>
  `${settings.status} = ${levelText(settings.event ?? 1)}`;

/** Which value of the status was taken for what, and how many had each. */
export function statusText({ settings, followUp = [] }: Result): string {
  const total = (field: "events" | "competing" | "censored"): number =>
    followUp.reduce((sum, arm) => sum + arm[field], 0);
  const values = (some: readonly Level[]): string => listed(some.map(levelText), " or ");
  const { status, event, censored = [], competing = [] } = settings;
  const noEvent = [censored].flat();
  return `${given([
    `${status} = ${levelText(event ?? 1)} was taken as the event (${plural(total("events"), "event")})`,
    competing.length > 0 &&
      `${values(competing)} as competing with it (${formatCount(total("competing"))})`,
    noEvent.length > 0
      ? `and ${values(noEvent)} as censored, with no event seen (${formatCount(total("censored"))})`
      : "and no one was censored",
  ]).join(", ")}.`;
}

/** The two responses that the headline compares, and their difference, in percent or in time. */
function comparedText({ result, effect }: View, key: EstimandKey): string | undefined {
  const { settings } = result;
  const find = <Row extends EstimandKey & { treatment: Level }>(rows: Row[], level: Level) =>
    inPercent(result, rows).find((row) => sameEstimand(row, key) && row.treatment === level);
  const gap = find(result.effects, effect.treatment);
  if (!gap) return undefined;
  const isShare = key.estimand === "survival" || key.estimand === "incidence";
  const { unit } = namingIn(settings, settings.outcome);
  const [own, reference] = [effect.treatment, effect.reference].map((level) => {
    const value = formatNumber(find(result.responses, level)?.estimate ?? null, gap.stdError);
    const suffix = isShare ? "%" : unit && ` ${unit}`;
    return `${value}${suffix} with ${namingIn(settings, settings.treatment).name} = ${levelText(level)}`;
  });
  if (key.estimand === "restricted-mean") return `${own} and ${reference}`;
  const limits =
    gap.lower === null && gap.upper === null
      ? ""
      : ` (${confidenceText(settings)} interval ${formatInterval(gap.lower, gap.upper, gap.stdError)})`;
  const size = `${gap.estimate > 0 ? "+" : ""}${formatNumber(gap.estimate, gap.stdError)}`;
  return `${own} and ${reference}: a difference of ${size}${isShare ? " percentage points" : ""}${limits}`;
}

function rateText({ result, effect }: View): string | undefined {
  const isOwn = (row: RatioRow): boolean =>
    row.measure === "rate-ratio" && row.at === effect.at && row.treatment === effect.treatment;
  const row = result.ratios?.find(isOwn);
  if (!row) return undefined;
  const { estimate, limits } = ratioText(result, row);
  return `Until then the event comes at ${estimate} times the rate${limits ? ` (${limits.join(" to ")})` : ""}, which is the hazard ratio if hazards are constant.`;
}

/** What the curves say at the headline's horizon, and at their quantiles. */
export function horizonFindings(view: View): Block[] {
  const { result, effect } = view;
  const at = (estimand: EstimandKey["estimand"]) => comparedText(view, { estimand, at: effect.at });
  const horizon = levelText(effect.at ?? 0);
  const any = result.incidence ? "an event of any kind" : "the event";
  const quantiles = result.settings.quantiles.map((level) => {
    const text = comparedText(view, { estimand: "quantile", at: level });
    return text && `The time by which ${levelText(100 * level)}% have had ${any} would be ${text}.`;
  });
  return [
    ...paragraph(
      `That mean time would be ${at("restricted-mean")}.`,
      result.incidence
        ? `By ${horizon}, the share that has had ${eventText(result)} would be ${at("incidence")}.`
        : `At ${horizon}, the share free of the event would be ${at("survival")}.`,
      rateText(view),
      ...quantiles,
    ),
  ];
}

function curveFigures(view: View): Block[] {
  const { result } = view;
  const { population } = result.settings;
  const canCompare = isAdjusted(result) && result.survival?.some((row) => row.unadjusted !== null);
  const [{ value }, menu] = choose(
    view,
    { name: "curves", label: "Curves" },
    given([
      { value: "adjusted", label: "Adjusted" },
      canCompare && { value: "both", label: "Adjusted and unadjusted" },
    ]),
    (item) => item,
  );
  const draw =
    (estimand: "survival" | "incidence"): Draw =>
    (plot, on) =>
      plot.plotSurvival(result, { ...on, estimand, unadjusted: value === "both" });
  const were = `were ${POPULATIONS[population].noun} given each ${isDose(result) ? "dose" : "level"}`;
  const note = "Numbers at risk are as observed, without weights.";
  const warnings = warningsOn(result, "short-follow-up", "few-events");
  return [
    ...menu,
    beside(
      result.incidence &&
        figure(
          "incidence",
          "Cumulative incidence",
          `The share that has had ${eventText(result)} by each time, ${were}. A competing event rules it out, so a treatment can lower it by causing that. ${note}`,
          draw("incidence"),
        ),
      figure(
        "survival",
        result.incidence ? "Survival free of any event" : "Survival curves",
        `The share that has had no event by each time, ${were}. ${note}`,
        draw("survival"),
        warnings,
      ),
      figure(
        "effects",
        "Effects",
        "Each effect is measured against the reference. The line at zero means no effect.",
        (plot, on) => plot.plotEffects(result, on),
      ),
    ),
  ];
}

function followUpTable(result: Result): Block[] {
  const rows = (result.followUp ?? []).map(({ atRisk: _, ...arm }) => arm);
  return table<Omit<ArmFollowUp, "atRisk">>("follow-up", "How follow-up ended", rows, [
    treatmentColumn(result),
    countColumn("Event", "events"),
    result.incidence && countColumn("Competing event", "competing"),
    countColumn("Censored", "censored"),
    figures("Longest follow-up", ({ longest }) => formatNumber(longest)),
  ]);
}

export function survivalSection(view: View): Section {
  const { result } = view;
  return section(
    { title: "Effects", place: "answer" },
    curveFigures(view),
    fold("All estimates as tables", () => [
      responseTables(result),
      ratioTable(result),
      curveTables(result),
      followUpTable(result),
    ]),
  );
}

export function censoringText(result: Result): string {
  const { settings, incidence } = result;
  const horizons = listed((settings.horizons ?? []).map(levelText));
  const plain = incidence ? "Kaplan–Meier and Aalen–Johansen estimates" : "Kaplan–Meier estimates";
  const hazards = `The hazards of ${incidence ? "the event, of competing events" : "the event"} and of censoring were learned out of fold by Poisson regression and gradient boosting, on a Breslow baseline for each arm.`;
  return sentences(
    `The outcome was the time to an event, in ${settings.outcome}: ${statusText(result)}`,
    isAdjusted(result) ||
      isDose(result) ||
      (typeof settings.randomized === "object" && settings.method !== "unadjusted")
      ? `${hazards} They gave each row doubly robust outcomes corrected for censoring (Rubin and van der Laan). The weights were calibrated for the restricted mean at the last horizon${incidence ? ", and for the time lost to the event" : ""}, and the curves were averaged under them and rearranged to be monotone.`
      : `The curves are ${plain}.`,
    "At tied times, events came before censoring.",
    `Arms were compared at ${horizons} on survival, ${incidence ? "cumulative incidence, " : ""}the restricted mean, and the ratio of events for each unit of time at risk (Uno and Horiguchi).`,
    settings.bootstrap > 0 &&
      "The curves' bands are simultaneous over times and arms, on the arcsine scale.",
  );
}
