// Units that are seen over time, and start a treatment at different times or never.
import { confidenceText, levelText, listed, plural } from "../../description/effects.js";
import { labelledRoles, namingIn } from "../../description/labels.js";
import { formatCount } from "../../description/numbers.js";
import { keptText } from "../../description/selection.js";
import type { CellRow, Result } from "../../result/types.js";
import { aside, type Block, joined, paragraph, type Span, sentences } from "../blocks.js";
import { amountOf, isAdjusted, nameSpan, quantityOf, textOf } from "../parts.js";
import { comparisonSection } from "../sections/comparison.js";
import { clarityFinding } from "../sections/headline.js";
import { furtherText, methodName } from "../sections/methods.js";
import {
  cohortsSection,
  eventStudySection,
  panelBalanceSection,
  trendsSection,
  trendTestText,
} from "../sections/panel.js";
import { subgroupsSection } from "../sections/subgroups.js";
import type { Study, View } from "../view.js";

const comparedWith = ({ settings }: Result): string =>
  `units that are ${settings.comparison === "never" ? "never" : "not yet"} treated`;

function lead({ result, effect }: View): Block[] {
  const { settings } = result;
  const kept = keptText(result);
  const like = isAdjusted(result) ? " and have like covariates" : "";
  const spans: Span[] = [
    `Among treated units${kept ? ` where ${kept}` : ""}, in their treated periods, `,
    nameSpan(namingIn(settings, settings.treatment).name),
    ...[" changes ", ...quantityOf(result), " by an estimated ", ...amountOf(result, effect), ", "],
    {
      text: `assuming that without it they would have moved in parallel with ${comparedWith(result)}${like}.`,
      style: "assumption",
    },
  ];
  const labels = labelledRoles(settings).map((role) => `${role.name}: ${role.label}`);
  return [{ kind: "lead", spans }, ...aside(labels.join(" · "))];
}

function shapeText({ panel, cohorts = [], settings }: Result): string {
  if (!panel) return "";
  const treated = cohorts.reduce((sum, { units }) => sum + units, 0);
  const [first, last] = [cohorts[0], cohorts[cohorts.length - 1]].map((row) =>
    levelText(row.cohort),
  );
  const when =
    cohorts.length > 1 ? `in ${cohorts.length} cohorts from ${first} to ${last}` : `from ${first}`;
  return sentences(
    `The panel has ${plural(panel.units, "unit")} (${settings.unit}) in ${plural(panel.periods, "period")} (${settings.time}).`,
    `The effect is about ${formatCount(treated)} of them, treated ${when}; ${formatCount(panel.neverTreated)} ${panel.neverTreated === 1 ? "is" : "are"} never treated.`,
  );
}

function adjustmentText(result: Result): string {
  const { settings, cells = [] } = result;
  const has = (wanted: CellRow["adjustment"]) =>
    cells.some(({ adjustment }) => adjustment === wanted);
  if (!has("weighting") && !has("regression")) return "No covariates were adjusted for.";
  const regression = `a regression among the comparison units, on the covariates and, where those units were many, trends that gradient boosting learned from them`;
  return sentences(
    `${listed(settings.covariates)} ${settings.covariates.length === 1 ? "was" : "were"} taken from that period.`,
    has("weighting") &&
      `Comparison units were weighted to resemble each cohort by ${methodName(settings.method)}; cells with the same units, on the same side of treatment, shared their weights.`,
    has("regression") &&
      (has("weighting")
        ? `Cells that were too small or too many for that were adjusted by ${regression}.`
        : `The cohorts were too small for weights to be learned, so cells were adjusted by ${regression}.`),
  );
}

function inferenceText({ settings, preTrends, diagnostics }: Result): string {
  if (settings.bootstrap === 0) return "No intervals were computed.";
  const by =
    settings.cluster === null
      ? "unit"
      : `the ${plural(diagnostics.clusters ?? 0, "cluster")} of ${settings.cluster}`;
  return sentences(
    `The ${confidenceText(settings)} confidence intervals and simultaneous bands come from ${formatCount(settings.bootstrap)} joint multiplier bootstrap draws by ${by}, in which the cohorts' sizes vary too.`,
    settings.tuning.bootstrap?.widen &&
      "The draws were widened where units were few or bias may remain.",
    preTrends?.test === "wald" &&
      "Earlier trends were judged by a Wald test of all cells before treatment.",
    preTrends?.test === "largest" &&
      "Earlier trends were judged by the largest standardised effect in the event study before treatment.",
  );
}

export const panel: Study = {
  gave: (result) => result.panel !== undefined,
  leads: ({ effects }) => ({ effects, usual: effects[0] }),
  headline: (view) =>
    joined(
      lead(view),
      clarityFinding(view),
      paragraph(trendTestText(view.result)),
      aside(shapeText(view.result)),
    ),
  checks: () =>
    "The checks look for trends that differ before treatment, imbalance, poor overlap, and too few units.",
  assumptions: () =>
    "None can see whether trends would have stayed parallel, whether something else changed when treatment began, or whether it spilled over to other units.",
  estimands: ({ result }) => [
    `Estimand: the average treatment effect on the treated (ATT), over all treated units and their treated periods: ${textOf(quantityOf(result))} as it was, less that had they not been treated.`,
    `Compared with: ${comparedWith(result)}.`,
  ],
  subjects: ({ result }) => ({
    population: "the treated units, in their treated periods",
    treatment: result.panel?.holdsFirstTreated
      ? "which holds each unit's first treated period"
      : `which is ${levelText(result.effects[0].treatment)} from a unit's first treated period on`,
  }),
  sections: (view) => [
    eventStudySection(view),
    trendsSection(view),
    cohortsSection(view),
    subgroupsSection(view),
    panelBalanceSection(view),
    comparisonSection(view),
  ],
  methods(view) {
    const { result } = view;
    const { settings, rows } = result;
    return sentences(
      `The analysis used ${formatCount(rows.used)} of ${plural(rows.used + rows.dropped, "row")}.`,
      settings.weights !== null &&
        `Each unit counted by its ${settings.weights} in its first period.`,
      `Effects were estimated by difference in differences, after Callaway and Sant'Anna: each cohort's change in outcome since the period before its treatment was set against that of ${comparedWith(result)}, among units seen in both periods.`,
      adjustmentText(result),
      "These cells were averaged by their numbers of treated units.",
      inferenceText(result),
      furtherText(view),
      `A causal reading assumes parallel trends${isAdjusted(result) ? " given the covariates, overlap" : ""}, no anticipation of the treatment, and no interference between units.`,
    );
  },
};
