// The opening: the study's headline, whether to trust it, and the figures that place it.
import { METHODS } from "../../description/choices.js";
import { droppedText } from "../../description/dropped.js";
import { confidenceText, effectText, plural, sameEffect } from "../../description/effects.js";
import { formatCount, formatNumber } from "../../description/numbers.js";
import { isChance } from "../../description/scales.js";
import { lossText, peopleText, whereText } from "../../description/selection.js";
import { sameEstimand } from "../../description/subgroups.js";
import { verdictOf } from "../../description/verdict.js";
import type { Interval, Result } from "../../result/types.js";
import {
  aside,
  type Block,
  type Fact,
  given,
  named,
  type Section,
  section,
  sentences,
} from "../blocks.js";
import { factorOf } from "../parts.js";
import type { Study, View } from "../view.js";
import { targetingFinding } from "./targeting.js";

function verdict(view: View, study: Study): Block {
  const { level, text: title, warnings } = verdictOf(view.result, view.effect);
  const others = view.result.warnings.filter((warning) => !warnings.includes(warning));
  const text = sentences(study.checks(view), study.assumptions(view));
  return { kind: "verdict", level, title, text, warnings, others };
}

function facts({ result, effect, comparisons = [], truths = [] }: View): Fact[] {
  const { settings, rows, diagnostics } = result;
  const amount = (label: string, row: Interval): Fact => {
    const { estimate, interval } = effectText(row, result, effect);
    const detail = interval
      ? `${confidenceText(settings)} interval${row.lower === null ? ":" : ""} ${interval}`
      : "";
    return { label, value: estimate + (isChance(result) ? " pts" : ""), detail };
  };
  const isPlain =
    settings.method === "unadjusted" || (settings.randomized && settings.covariates.length === 0);
  const method = isPlain ? "unadjusted" : `by ${METHODS[settings.method].name}`;
  const how = result.panel ? "by difference in differences" : method;
  const raw = comparisons.find(({ method }) => method === "unadjusted");
  const plain = result.plainEffects?.find(({ treatment }) => treatment === effect.treatment);
  const rawEffect =
    !isPlain && (plain ?? (raw && "result" in raw && sameEffect(raw.result, effect)));
  const truth = truths.find(({ treatment }) => treatment === effect.treatment);
  // Not their sum: a comparison is only as good as its weaker side.
  const weakest = Math.min(...diagnostics.groups.map((group) => group.effectiveRows));
  const worth = diagnostics.groups.length > 1 ? "the weakest group is worth" : "worth";
  return given<Fact>([
    { ...amount(`Effect, ${how}`, effect), isMain: true },
    rawEffect && amount("Unadjusted", rawEffect),
    raw && "refusal" in raw && { label: "Unadjusted", value: "–", detail: raw.refusal },
    truth && {
      ...amount("True effect", { ...effect, estimate: truth.effect }),
      detail: "known, as the data are simulated",
    },
    {
      label: rows.people === undefined ? "Rows used" : "People",
      value: formatCount(rows.people ?? rows.used),
      detail: given([
        `${worth} ${result.panel ? plural(Math.round(weakest), "unit") : formatCount(weakest)} after weighting`,
        droppedText(rows),
      ]).join("; "),
    },
  ]);
}

/** How the data were collected, and how much the estimate hangs on the folds. */
function designText({ result, effect }: View): string {
  const { weights, cluster, repeats, strata } = result.settings;
  const { survey } = result.diagnostics;
  const splits = result.diagnostics.repeats.find(
    (row) => sameEstimand(row, effect) && row.treatment === effect.treatment,
  );
  return sentences(
    weights !== null && `Rows count by their sampling weight in ${weights}.`,
    cluster !== null &&
      `Intervals allow for ${plural(result.diagnostics.clusters ?? 0, "cluster")} in ${cluster}.`,
    survey &&
      `The survey has ${survey.strata === 1 ? "1 stratum" : `${formatCount(survey.strata)} strata`} in ${strata}, and ${plural(survey.degreesOfFreedom, "degree")} of freedom.`,
    splits &&
      `The estimate is the average of ${repeats} fold splits, whose standard deviation is ${formatNumber(factorOf(result) * splits.spread)}${isChance(result) ? " percentage points" : ""}.`,
  );
}

/** What a result saved by an earlier release cannot say. */
function lackText({ sample, ratios, sensitivity, panel }: Result): string {
  if (panel) return "";
  const lacks = given([
    !sample && "the flow of rows by arm",
    !sample && "the covariates' missing values and summaries by arm",
    !ratios && "relative effects",
    !sensitivity && "sensitivity analyses",
  ]);
  if (lacks.length === 0) return "";
  return `This result was saved by an earlier release, and lacks ${lacks.join("; ")}. Run the analysis again to report them.`;
}

export function summarySection(view: View, study: Study, menu: Block[]): Section {
  const { result } = view;
  return section(
    { title: "", place: "answer" },
    study.headline(view),
    targetingFinding(view),
    verdict(view, study),
    { kind: "facts", facts: facts(view) },
    named("selection", aside(whereText(result), peopleText(result), lossText(result))),
    aside(designText(view)),
    aside(lackText(result)),
    menu,
  );
}
