// A treatment that was not assigned at random, adjusted for covariates.
import { leadingEffect, levelText, meanEffects } from "../../description/effects.js";
import { isChance } from "../../description/scales.js";
import { sensitivityText } from "../../description/sensitivity.js";
import type { Population } from "../../options.js";
import type { Result } from "../../result/types.js";
import { joined, paragraph, sentences } from "../blocks.js";
import { isAdjusted, isDose, quantityOf, textOf } from "../parts.js";
import { comparisonSection } from "../sections/comparison.js";
import { curveFinding } from "../sections/curve.js";
import { diagnosticsSection } from "../sections/diagnostics.js";
import { effectsSection } from "../sections/effects.js";
import { clarityFinding, effectSentence, ratioFinding } from "../sections/headline.js";
import {
  curveText,
  estimatorText,
  furtherText,
  intervalText,
  sampleText,
} from "../sections/methods.js";
import { furtherEstimands } from "../sections/question.js";
import { sampleSection } from "../sections/sample.js";
import { sensitivitySection } from "../sections/sensitivity.js";
import { subgroupsSection } from "../sections/subgroups.js";
import type { Study } from "../view.js";

const ESTIMAND_NAMES: Record<Population, string> = {
  all: "average treatment effect (ATE)",
  treated: "average treatment effect on the treated (ATT)",
  untreated: "average treatment effect on the untreated (ATU)",
  overlap: "average treatment effect in the overlap population (ATO)",
};

export function assumed(result: Result): string {
  if (!isAdjusted(result)) return "the treatment was given at random";
  const { length } = result.settings.covariates;
  const subject = length === 1 ? "the one covariate covers" : `the ${length} covariates cover`;
  return `${subject} everything that drives both treatment and outcome`;
}

function mainEstimand(result: Result): string {
  const { settings } = result;
  const quantity = textOf(quantityOf(result));
  const reference = `${settings.treatment} = ${levelText(settings.reference)}`;
  return isDose(result)
    ? `the average dose-response function: ${quantity}, had the whole population been given each dose. An effect is its difference from that at ${reference}`
    : `the ${ESTIMAND_NAMES[settings.population]}, as ${isChance(result) ? "a risk difference" : "a difference in means"}: ${quantity} had all of the population been given a level, less that had all been given ${reference}`;
}

export const observational: Study = {
  gave: () => true,
  leads: (result) => ({ effects: meanEffects(result), usual: leadingEffect(result) }),
  headline: (view) =>
    joined(
      effectSentence(view, assumed(view.result)),
      ratioFinding(view),
      clarityFinding(view),
      paragraph(sensitivityText(view.result, view.effect.treatment)),
      curveFinding(view.result),
    ),
  checks: () =>
    "The checks look for imbalance, poor overlap, extreme weights and common mistakes in a table.",
  assumptions: ({ result }) =>
    isAdjusted(result)
      ? "None can see a common cause of treatment and outcome that the table lacks, or tell for sure that the covariates came before the treatment."
      : "None can see whether the treatment was given at random. If it was not, this is only an association.",
  estimands: ({ result }) => [`Estimand: ${mainEstimand(result)}.`, ...furtherEstimands(result)],
  sections: (view) => [
    sampleSection(view),
    effectsSection(view),
    subgroupsSection(view),
    diagnosticsSection(view),
    sensitivitySection(view),
    comparisonSection(view),
  ],
  methods(view) {
    const { result } = view;
    const exchange = isAdjusted(result)
      ? "no unmeasured confounding given covariates that precede the treatment, overlap (positivity)"
      : "that the treatment was given at random";
    return sentences(
      sampleText(result),
      estimatorText(result),
      curveText(result),
      intervalText(result),
      furtherText(view),
      `A causal reading assumes ${exchange}, consistency, and no interference between rows.`,
    );
  },
};
