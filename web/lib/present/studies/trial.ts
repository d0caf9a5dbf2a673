// A treatment that was dealt by lot. Covariates buy precision, and the lot is checked.
import { pText } from "../../description/curve.js";
import { mainKey } from "../../description/estimands.js";
import { formatCount, formatNumber, formatPercent } from "../../description/numbers.js";
import type { PlainEffectRow, Result } from "../../result/types.js";
import {
  type Block,
  beside,
  figure,
  figures,
  fold,
  joined,
  paragraph,
  type Section,
  section,
  sentences,
} from "../blocks.js";
import {
  againstText,
  estimateTable,
  intervalColumns,
  isAdjusted,
  treatmentColumn,
  unitsOf,
  warningsOn,
} from "../parts.js";
import { comparisonSection } from "../sections/comparison.js";
import { curveFinding } from "../sections/curve.js";
import { effectsSection } from "../sections/effects.js";
import { clarityFinding, effectSentence, ratioFinding } from "../sections/headline.js";
import {
  curveText,
  estimatorText,
  furtherText,
  intervalText,
  lotText,
  sampleText,
} from "../sections/methods.js";
import { sampleSection } from "../sections/sample.js";
import { subgroupsSection } from "../sections/subgroups.js";
import type { Study, View } from "../view.js";
import { observational } from "./observational.js";

function precisionFinding({ result, effect }: View): Block[] {
  const efficiency = result.plainEffects?.find(
    (row) => row.treatment === effect.treatment,
  )?.efficiency;
  if (!efficiency || !isAdjusted(result)) return [];
  const narrower = 1 - 1 / Math.sqrt(efficiency);
  if (narrower < 0.01)
    return paragraph("The covariates bought no precision: the plain difference is about as good.");
  const more = formatCount((efficiency - 1) * (result.rows.people ?? result.rows.used));
  return paragraph(
    `The covariates narrow the interval by ${formatPercent(narrower)}, as ${more} more ${unitsOf(result)} would.`,
  );
}

/** What the test of a treatment, or an instrument, that was dealt by lot found. */
export function lotCheckText({ diagnostics: { randomization: check } }: Result): string {
  if (!check) return "";
  if (check.column === null)
    return "Without covariates there is nothing on which to check the randomisation.";
  const found =
    check.pValue < 0.001
      ? "more than chance allows"
      : check.pValue < 0.05
        ? "somewhat more than chance usually gives"
        : "no more than chance gives";
  return `The arms differ most in ${check.column}, and by ${found} (${pText(check.pValue)}, allowing for all columns).`;
}

/** For any study of a randomised treatment. */
export function randomizationSection({ result }: View): Section {
  const { plainEffects = [], diagnostics } = result;
  const rows = plainEffects.map((row) => ({ ...row, ...mainKey(result.settings) }));
  const balance = figure(
    "balance",
    "Covariate balance",
    "Differences before weighting are the luck of the draw. Only those that bear on the outcome are adjusted away.",
    (plot, on) => plot.plotBalance(result, on),
    warningsOn(result, "randomization-check"),
  );
  return section(
    { title: "Randomisation", question: "Does it look randomised?", place: "detail" },
    paragraph(
      `${result.settings.treatment} is taken to have been dealt by lot, ${lotText(result.settings)}.`,
      lotCheckText(result),
    ),
    diagnostics.balance.length > 0 &&
      fold("Balance of the arms", () => [beside(balance)], balance.warnings.length > 0),
    isAdjusted(result) &&
      rows.length > 0 &&
      fold("Without covariates", () => [
        estimateTable(
          result,
          "plain-effects",
          `Plain differences ${result.survival ? "in the restricted mean, " : ""}${againstText(result)}`,
          rows,
          [
            treatmentColumn(result),
            ...intervalColumns(result),
            figures<PlainEffectRow>("Variance over the adjusted one's", ({ efficiency }) =>
              formatNumber(efficiency, 0.1),
            ),
          ],
          { records: plainEffects },
        ),
      ]),
  );
}

export const trial: Study = {
  ...observational,
  gave: ({ settings }) => Boolean(settings.randomized),
  headline: (view) =>
    joined(
      effectSentence(view, `it was dealt by lot, ${lotText(view.result.settings)}`),
      ratioFinding(view),
      clarityFinding(view),
      precisionFinding(view),
      curveFinding(view.result),
    ),
  checks: () =>
    "The checks look for arms that differ by more than chance, and for common mistakes in a table.",
  assumptions: () => "None can see whether rows were lost or left out because of their arm.",
  sections: (view) => [
    sampleSection(view),
    effectsSection(view),
    subgroupsSection(view),
    randomizationSection(view),
    comparisonSection(view),
  ],
  methods: (view) =>
    sentences(
      sampleText(view.result),
      estimatorText(view.result),
      curveText(view.result),
      intervalText(view.result),
      furtherText(view),
      view.result.diagnostics.randomization?.column &&
        "The randomisation was checked by the largest standardised difference between arms, with Bonferroni's correction.",
      "A causal reading assumes that the randomisation was as stated, and no interference between rows.",
    ),
};
