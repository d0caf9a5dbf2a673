// An instrument moves the treatment of some rows, the compliers. The effect is theirs.
import { pValueText } from "../../description/curve.js";
import { confidenceText, levelText, meanEffects } from "../../description/effects.js";
import { byInstrument, isUnbounded } from "../../description/instrument.js";
import { namingIn } from "../../description/labels.js";
import { formatInterval, formatNumber, formatPercent } from "../../description/numbers.js";
import { keptText } from "../../description/selection.js";
import type { ComplierRow, EffectRow, Result } from "../../result/types.js";
import {
  type Block,
  beside,
  figure,
  figures,
  fold,
  joined,
  named,
  paragraph,
  type Section,
  type Span,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import {
  againstText,
  amountOf,
  estimateTable,
  isAdjusted,
  isDose,
  nameSpan,
  quantityOf,
  responseColumns,
  textOf,
  warningsOn,
} from "../parts.js";
import { diagnosticsSection } from "../sections/diagnostics.js";
import { clarityFinding } from "../sections/headline.js";
import { estimatorText, furtherText, sampleText } from "../sections/methods.js";
import { furtherEstimands } from "../sections/question.js";
import { sampleSection } from "../sections/sample.js";
import { subgroupsSection } from "../sections/subgroups.js";
import type { Study, View } from "../view.js";
import { randomizationSection } from "./trial.js";

const firstStageOf = ({ firstStage = [] }: Result): EffectRow => firstStage[0];

function assumed(result: Result): string {
  const { instrument, treatment, randomized } = result.settings;
  const asIf = randomized
    ? "was dealt by lot"
    : `is as good as random${isAdjusted(result) ? " given the covariates" : ""}`;
  return `${instrument} ${asIf}, reaches the outcome only through ${treatment}, and moves nobody the opposite way`;
}

function effectSentence({ result, effect }: View): Block {
  const { settings } = result;
  const { name, unit } = namingIn(settings, settings.treatment);
  const kept = keptText(result);
  const step: Span[] = isDose(result)
    ? [`one more ${unit || "unit"} of `, nameSpan(name)]
    : [
        "setting ",
        nameSpan(name),
        " to ",
        nameSpan(levelText(effect.treatment)),
        " rather than ",
        nameSpan(levelText(effect.reference)),
      ];
  const spans: Span[] = [
    ...[
      "Among compliers, whose treatment ",
      nameSpan(settings.instrument ?? ""),
      kept ? ` moved, where ${kept}, ` : " moved, ",
    ],
    ...[
      ...step,
      " changes ",
      ...quantityOf(result),
      " by an estimated ",
      ...amountOf(result, effect),
      ", ",
    ],
    { text: `assuming that ${assumed(result)}.`, style: "assumption" },
  ];
  return { kind: "lead", spans };
}

function strengthText(result: Result): string {
  const { settings, diagnostics } = result;
  const { estimate, stdError, treatment, reference } = firstStageOf(result);
  const f = diagnostics.compliance?.f;
  const strength = typeof f === "number" ? ` (F = ${formatNumber(f, f < 100 ? 1 : 10)})` : "";
  const step = `${settings.instrument} = ${levelText(treatment)} rather than ${levelText(reference)}`;
  return isDose(result)
    ? `${step} moves ${settings.treatment} by ${formatNumber(estimate, stdError)} on average${strength}.`
    : `${step} moves the treatment of ${formatPercent(Math.abs(estimate), 1)} of rows${strength}. The effect on the others is unknown.`;
}

function takersText({ diagnostics: { compliance }, firstStage = [] }: Result): string {
  const { alwaysTakers: always = null, neverTakers: never = null } = compliance ?? {};
  if (always === null || never === null)
    return "With a dose, rows count by how far the instrument moves them.";
  return sentences(
    `An estimated ${formatPercent(Math.abs(firstStage[0].estimate), 1)} are compliers, ${formatPercent(always, 1)} would be treated in any case, and ${formatPercent(never, 1)} in no case.`,
    (always === 0) !== (never === 0) &&
      "Compliance is one-sided, so nobody can be moved the opposite way.",
  );
}

const pColumn = figures<EffectRow>("p", ({ pValue }) =>
  typeof pValue === "number" ? pValueText(pValue) : "",
);

function effectsSection({ result }: View): Section {
  const { effects, responses, settings } = result;
  const assigned = byInstrument(result);
  const title = `Effects on compliers, ${isDose(result) ? `per unit of ${settings.treatment}` : againstText(result)}`;
  const hasQuantiles = settings.quantiles.length > 0;
  const note = sentences(
    settings.bootstrap > 0 &&
      "Intervals for means and shares are Anderson and Rubin's, which hold however weak the instrument is, and need not be symmetric.",
    settings.bootstrap > 0 && hasQuantiles && "Those for quantiles are percentile intervals.",
  );
  const first = `Effect of ${settings.instrument} on ${isDose(result) ? "" : "the share with "}${settings.treatment}${isDose(result) ? "" : ` = ${levelText(effects[0].treatment)}`} (first stage)`;
  return section(
    { title: "Effects", place: "answer" },
    beside(
      figure(
        "effects",
        "Effects on compliers",
        effects.some(isUnbounded)
          ? "A dashed line has no limits."
          : "The line at zero means no effect.",
        (plot, on) => plot.plotEffects(result, on),
        warningsOn(result, "weak-instrument"),
      ),
    ),
    fold("All estimates as tables", () => [
      estimateTable(
        result,
        "effects",
        title,
        effects,
        [...responseColumns(result, effects), pColumn],
        { note },
      ),
      estimateTable(
        result,
        "responses",
        "The compliers' outcome under each treatment",
        responses,
        responseColumns(result, responses),
        { unit: "percent" },
      ),
      table(
        "first-stage",
        first,
        [firstStageOf(result)],
        [...responseColumns(assigned, []), pColumn],
      ),
      estimateTable(
        result,
        "intention-to-treat",
        `Effect of ${settings.instrument} on ${settings.outcome} among all rows (intention to treat)`,
        assigned.effects,
        [...responseColumns(assigned, []), pColumn],
      ),
    ]),
  );
}

function compliersSection({ result }: View): Section {
  const { compliers = [], settings } = result;
  return section(
    { title: "Compliers", question: "Who are the compliers?", place: "detail" },
    paragraph(
      takersText(result),
      "No row can be known to be a complier, but their averages can be estimated.",
    ),
    table<ComplierRow>(
      "compliers",
      "Compliers beside all rows",
      compliers,
      [
        words("Covariate", ({ covariate }) => covariate),
        figures("All rows", (row) => formatNumber(row.overall, row.stdError)),
        figures("Compliers", (row) => formatNumber(row.estimate, row.stdError)),
        settings.bootstrap > 0 &&
          figures(`${confidenceText(settings)} interval`, (row) =>
            formatInterval(row.lower, row.upper, row.stdError),
          ),
      ],
      {
        note: "Means, or shares of a level. The more they differ, the less the effect says about everyone.",
      },
    ),
  );
}

export const instrument: Study = {
  gave: ({ settings }) => settings.instrument !== undefined,
  leads: (result) => ({ effects: meanEffects(result), usual: result.effects[0] }),
  headline(view) {
    const { result, effect } = view;
    const [itself] = result.intentionToTreat ?? [];
    return joined(
      effectSentence(view),
      isUnbounded(effect)
        ? named(
            "clarity",
            paragraph(
              "The instrument is too weak to limit the effect, and the estimate means little.",
            ),
          )
        : clarityFinding(view),
      paragraph(strengthText(result)),
      paragraph(
        `Among all rows, ${result.settings.instrument} itself changes ${textOf(quantityOf(result))} by ${textOf(amountOf(result, itself))}.`,
      ),
    );
  },
  checks: () =>
    "The checks look for a weak instrument, for imbalance between its levels, and for common mistakes in a table.",
  assumptions: () =>
    "None can see another path from the instrument to the outcome, or rows that it moves the opposite way.",
  estimands: ({ result }) => [
    `Instrument: ${result.settings.instrument}.`,
    isDose(result)
      ? `Estimand: the average causal response: the change in ${textOf(quantityOf(result))} per unit of ${result.settings.treatment}, over the steps that the instrument causes.`
      : `Estimand: the local average treatment effect (LATE) on ${textOf(quantityOf(result))}, among those whose treatment the instrument decides.`,
    ...furtherEstimands(result),
  ],
  sections(view) {
    const assigned = byInstrument(view.result);
    const ofInstrument = { ...view, result: assigned, effect: assigned.effects[0] };
    return [
      sampleSection(ofInstrument),
      effectsSection(view),
      compliersSection(view),
      subgroupsSection(view),
      (assigned.settings.randomized ? randomizationSection : diagnosticsSection)(ofInstrument),
    ];
  },
  methods(view) {
    const { result } = view;
    const { instrument, treatment, bootstrap, quantiles, cluster } = result.settings;
    return sentences(
      sampleText(result),
      `The effect on compliers was the effect of ${instrument} on the outcome over its effect on ${treatment}, each estimated with ${instrument} in the place of the treatment.`,
      estimatorText(result),
      quantiles.length > 0 &&
        "The compliers' distributions were taken on a grid under the same weights, rearranged and inverted.",
      bootstrap > 0 &&
        `The ${confidenceText(result.settings)} confidence sets are Anderson and Rubin's, from the covariance of ${bootstrap} joint bootstrap draws${cluster === null ? "" : ` of the clusters of ${cluster}`}${quantiles.length > 0 ? "; those of quantiles are percentile intervals" : ""}.`,
      furtherText({ ...view, comparisons: [] }),
      `A causal reading assumes that ${assumed(result)}.`,
    );
  },
};
