// Who gains most, whether that ranking is real, and whom to treat.
import { pText, pValueText } from "../../description/curve.js";
import { levelText, listed } from "../../description/effects.js";
import { formatInterval, formatNumber, formatPercent } from "../../description/numbers.js";
import { askedOf, differs, leafText } from "../../description/targeting.js";
import type { GainArea, Interval, Result, Targeting } from "../../result/types.js";
import {
  aside,
  type Block,
  figure,
  figures,
  fold,
  joined,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import {
  amountOf,
  estimateTable,
  factorOf,
  intervalColumns,
  isAdjusted,
  quantityOf,
  textOf,
  treatmentColumn,
} from "../parts.js";
import type { View } from "../view.js";

const MEAN = { estimand: "mean", at: null } as const;
const ofMean = <Row extends Interval>(rows: Row[]) => rows.map((row) => ({ ...row, ...MEAN }));

/** Shares below this are mostly noise. */
const LEAST_SHARE = 0.05;

const modifiersOf = ({ modifiers }: Targeting, { treatment }: GainArea) =>
  modifiers.filter((row) => row.treatment === treatment && row.share >= LEAST_SHARE);

function evidenceText({ settings }: Result, targeting: Targeting, area: GainArea): string {
  if (area.pValue === null)
    return "Whether the effect differs between rows was not tested, as that needs draws. No rule is urged.";
  const level = `the effect of ${settings.treatment} = ${levelText(area.treatment)}`;
  const effect = targeting.areas.length > 1 ? level : "the effect";
  const test = `(${pText(area.pValue)})`;
  if (!differs(area, settings.confidence))
    return `There is no evidence that ${effect} differs in a way that the covariates predict ${test}.`;
  const names = modifiersOf(targeting, area).map(({ covariate }) => covariate);
  const most = names.length > 0 ? `, most of all with ${listed(names.slice(0, 3))}` : "";
  return `The covariates predict who gains most: ${effect} varies ${test}${most}.`;
}

/** For the headline. */
export function targetingFinding({ result }: View): Block[] {
  const { targeting, settings } = result;
  if (!targeting) return [];
  const { area, areas, rule } = targeting;
  if (area.pValue === null) return paragraph(evidenceText(result, targeting, area));
  if (!differs(area, settings.confidence)) {
    return paragraph(
      `There is no evidence that ${areas.length > 1 ? "any level's" : "the"} effect differs in a way that the covariates predict (${pText(area.pValue)}), so no rule for whom to treat is urged.`,
    );
  }
  return paragraph(
    evidenceText(result, targeting, area),
    rule.recommended
      ? `A rule did well on rows that did not choose it. ${rule.text}`
      : "No simple rule is shown to be worth following.",
  );
}

function rankingSection({ result, effect }: View, targeting: Targeting): Section {
  const isOwn = ({ treatment }: Pick<GainArea, "treatment">) => treatment === effect.treatment;
  const area = targeting.areas.find(isOwn) ?? targeting.area;
  const { confidence, bootstrap } = result.settings;
  const isReal = differs(area, confidence) && differs(targeting.area, confidence);
  const isSeveral = targeting.areas.length > 1;
  const level = isSeveral && treatmentColumn(result);
  const adjusted = area.pValue && Math.min(1, area.pValue * targeting.areas.length);
  return section(
    { title: "Who gains most", question: "Who gains most?", place: "detail" },
    paragraph(
      evidenceText(result, targeting, { ...area, pValue: adjusted }),
      `The area under the curve of gains (AUTOC) is ${textOf(amountOf(result, area))}.`,
      isSeveral && adjusted !== null && "The p-value allows for the number of levels.",
    ),
    figure(
      "gain",
      "Gain from treating the top of the ranking",
      "Rows are ranked by predictions from other rows. If the ranking were no better than chance, the curve would lie at zero.",
      (plot, on) => plot.plotGain(result, { ...on, treatment: area.treatment }),
    ),
    estimateTable(
      result,
      "fifths",
      "Effect in each fifth of the ranking",
      ofMean(targeting.fifths.filter(isOwn)),
      [
        level,
        words("Fifth", ({ fifth }) => ({ 1: "1 (top)", 5: "5 (bottom)" })[fifth] ?? `${fifth}`),
        figures("Predicted", (row) => formatNumber(factorOf(result) * row.predicted, row.stdError)),
        ...intervalColumns(result),
      ],
      { note: "The estimates are what each fifth's own outcomes show.", records: targeting.fifths },
    ),
    isReal &&
      table(
        "modifiers",
        "What the effect varies with",
        modifiersOf(targeting, area),
        [
          words("Covariate", ({ covariate }) => covariate),
          figures("Share", ({ share }) => formatPercent(share)),
        ],
        {
          note: "Shares are of the variation in predictions. A covariate may only stand in for another, and changing it need not change the effect.",
          records: targeting.modifiers,
        },
      ),
    fold("The curve as a table", () => [
      estimateTable(
        result,
        "gain",
        "Gain over the average row",
        ofMean(targeting.curve.filter((row) => isOwn(row) && row.share < 1)),
        [
          level,
          words("Top share", ({ share }) => formatPercent(share)),
          ...intervalColumns(result),
          bootstrap > 0 &&
            figures("Simultaneous band", (row) =>
              formatInterval(row.bandLower, row.bandUpper, row.stdError),
            ),
        ],
        { records: targeting.curve },
      ),
      isSeveral &&
        estimateTable(result, "areas", "Area under each level's curve", ofMean(targeting.areas), [
          level,
          ...intervalColumns(result),
          figures("p, alone", ({ pValue }) => (pValue === null ? "" : pValueText(pValue))),
        ]),
    ]),
    aside(
      "A row's prediction is an average over similar rows, and not that row's own effect.",
      isAdjusted(result) &&
        !result.settings.randomized &&
        "Confounding that is left in some rows can pass for a difference in effects.",
    ),
  );
}

function termsText(result: Result): string {
  const { cost = 0, budget = 1, prefer = "higher" } = askedOf(result.settings.targeting);
  const costs =
    typeof cost === "number"
      ? levelText(cost)
      : listed(Object.entries(cost).map(([level, own]) => `${levelText(own)} for ${level}`));
  return sentences(
    `The aim is to ${prefer === "lower" ? "lower" : "raise"} ${textOf(quantityOf(result))}.`,
    cost === 0
      ? "Treatment is taken to cost nothing."
      : `Treating a row costs ${costs}, on the outcome's own scale.`,
    budget < 1 && `At most ${formatPercent(budget, 2)} may be treated.`,
  );
}

function ruleSection({ result }: View, { rule, area, model }: Targeting): Section {
  const heading = { title: "Whom to treat", question: "Whom to treat?", place: "detail" } as const;
  const { settings } = result;
  if (!differs(area, settings.confidence)) return section(heading);
  if (rule.tree.length === 1) {
    const text = `No rule that tells rows apart was found to do better than one choice for all. ${rule.text}`;
    return section(heading, paragraph(termsText(result)), paragraph(text));
  }
  const everyone = `Giving everyone ${settings.treatment} = ${levelText(rule.overEveryone.treatment)}`;
  const values = [
    { against: "Treating no one", ...rule.value },
    { against: everyone, ...rule.overEveryone },
    { against: "Treating as many at random", ...rule.overRandom },
  ];
  return section(
    heading,
    paragraph(termsText(result)),
    paragraph(
      rule.recommended
        ? rule.text
        : "The best rule that was found is not urged: on other rows, it did not clearly beat the simpler choices.",
    ),
    figure("rule", "The rule", "", (plot, on) => plot.plotRule(result, on)),
    estimateTable(
      result,
      "rule-value",
      "The rule's gain for each row, less costs",
      ofMean(values),
      [words("Against", ({ against }) => against), ...intervalColumns(result)],
      { note: "Measured on rows that had no part in choosing the rule.", records: values },
    ),
    fold("The rule as a table", () => {
      const leaves = rule.tree.map((leaf) => ({
        where: leafText(leaf, model),
        treatment: leaf.treatment,
        share: leaf.share,
      }));
      return joined(
        table("rule", "The rule's choice for each group", leaves, [
          words("Where", ({ where }) => where),
          treatmentColumn(result),
          figures("Share", ({ share }) => formatPercent(share)),
        ]),
      );
    }),
  );
}

export function targetingSections(view: View): Section[] {
  const { targeting } = view.result;
  return targeting ? [rankingSection(view, targeting), ruleSection(view, targeting)] : [];
}

export function targetingMethods({ targeting, settings }: Result): string {
  if (!targeting) return "";
  const choosing = Math.ceil(settings.folds / 2);
  return sentences(
    "Conditional effects were predicted out of fold, by a precision-weighted Bayesian regression of doubly robust scores on the covariates (a DR-learner).",
    "Their ranking was judged by the area under its targeting operator characteristic (AUTOC), with intervals widened for the dependence between folds.",
    `A treatment rule of depth ${askedOf(settings.targeting).depth ?? 2} at most was chosen from the outcomes of ${choosing} of the ${settings.folds} folds, and valued on the rest.`,
  );
}
