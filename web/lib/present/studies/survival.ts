// Times to an event, some of which are censored.
import { levelText, listed } from "../../description/effects.js";
import { sensitivityText } from "../../description/sensitivity.js";
import type { Result } from "../../result/types.js";
import { given, joined, paragraph, sentences } from "../blocks.js";
import { isAdjusted, quantityOf, textOf } from "../parts.js";
import { comparisonSection } from "../sections/comparison.js";
import { curveFinding } from "../sections/curve.js";
import { diagnosticsSection } from "../sections/diagnostics.js";
import { clarityFinding, effectSentence } from "../sections/headline.js";
import { lotText } from "../sections/methods.js";
import { sampleSection } from "../sections/sample.js";
import { sensitivitySection } from "../sections/sensitivity.js";
import { subgroupsSection } from "../sections/subgroups.js";
import {
  censoringText,
  eventText,
  horizonFindings,
  statusText,
  survivalSection,
} from "../sections/survival.js";
import type { Study, View } from "../view.js";
import { assumed, observational } from "./observational.js";
import { randomizationSection, trial } from "./trial.js";

/** What the treatment's own design calls for. */
const designOf = ({ result }: View): Study => (trial.gave(result) ? trial : observational);

const premise = (result: Result): string =>
  trial.gave(result) ? `it was dealt by lot, ${lotText(result.settings)}` : assumed(result);

const alike = (result: Result): string =>
  isAdjusted(result) ? "others with the same treatment and covariates" : "the others in their arm";

export const survival: Study = {
  ...observational,
  gave: ({ survival: curves }) => curves !== undefined,
  headline: (view) =>
    joined(
      effectSentence(view, `${premise(view.result)}, and that censored rows fare as like rows do`),
      // With competing events, the incidence may be clear where the headline is not.
      !view.result.incidence && clarityFinding(view),
      horizonFindings(view),
      paragraph(statusText(view.result)),
      paragraph(sensitivityText(view.result, view.effect.treatment)),
      curveFinding(view.result),
    ),
  checks: (view) => sentences(designOf(view).checks(view), "They also look for thin follow-up."),
  assumptions: (view) =>
    sentences(
      designOf(view).assumptions(view),
      "Nor can any tell whether people left the study because of how they were doing.",
    ),
  estimands({ result }) {
    const { settings } = result;
    const horizons = listed((settings.horizons ?? []).map(levelText));
    return given([
      `Status: ${statusText(result)}`,
      `Estimand: the difference in the restricted mean, which is ${textOf(quantityOf(result))} had all of the population been given a treatment rather than ${settings.treatment} = ${levelText(settings.reference)}.`,
      `Further estimands: at ${horizons}, the differences and ratios of survival${result.incidence ? ` and of the cumulative incidence of ${eventText(result)}` : ""}, and the ratio of event rates.`,
      settings.quantiles.length > 0 &&
        `Further estimand: the ${listed(settings.quantiles.map(levelText))} quantiles of the time to an event, where the curves reach them.`,
    ]);
  },
  sections: (view) => [
    sampleSection(view),
    survivalSection(view),
    subgroupsSection(view),
    ...(trial.gave(view.result)
      ? [randomizationSection(view)]
      : [diagnosticsSection(view), sensitivitySection(view)]),
    comparisonSection(view),
  ],
  methods: (view) =>
    sentences(
      censoringText(view.result),
      designOf(view).methods(view),
      `It also assumes that censored rows had the same prospects as ${alike(view.result)}.`,
    ),
};
