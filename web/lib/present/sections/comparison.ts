import { METHODS } from "../../description/choices.js";
import { estimandText, levelText, sameEffect } from "../../description/effects.js";
import type { EffectRow, Result } from "../../result/types.js";
import {
  aside,
  type Block,
  beside,
  control,
  figure,
  fold,
  joined,
  list,
  type Section,
  section,
  words,
} from "../blocks.js";
import { chooseEstimand, estimateTable, intervalColumns, isDose } from "../parts.js";
import type { Comparison, View } from "../view.js";

/** Why a method has no answer, or the warnings that are its own. */
function notesOn(other: Comparison, result: Result, effect: EffectRow): string[] {
  if ("refusal" in other) return [`No answer. ${other.refusal}`];
  if (!sameEffect(other.result, effect)) return ["This method does not estimate this effect."];
  // The unadjusted figure is meant to be unbalanced.
  if (other.method === "unadjusted") return [];
  const known = new Set(result.warnings.map(({ message }) => message));
  return other.result.warnings
    .filter(({ estimand = effect.estimand }) => estimand === effect.estimand)
    .flatMap(({ message }) => (known.has(message) ? [] : message));
}

function sideBySide(view: View): Block[] {
  const { result, comparisons = [] } = view;
  const [effect, menu] = chooseEstimand(view, "methods", "Compare on");
  const results = [
    result,
    ...comparisons.flatMap((other) => ("result" in other ? other.result : [])),
  ];
  const rows = results.flatMap((one) => {
    const row = sameEffect(one, effect);
    return row ? [{ ...row, ...METHODS[one.settings.method] }] : [];
  });
  const records = results.flatMap(({ settings: { method }, effects }) =>
    effects.map((row) => ({ method, ...row })),
  );
  const methodsByNote = new Map<string, string[]>();
  for (const other of comparisons) {
    for (const note of notesOn(other, result, effect)) {
      methodsByNote.set(note, [...(methodsByNote.get(note) ?? []), METHODS[other.method].name]);
    }
  }
  const { estimand, at, treatment, reference } = effect;
  const title = `${estimandText(effect)}: ${levelText(treatment)} against ${levelText(reference)}`;
  const columns = [
    words<{ name: string }>("Method", ({ name }) => name),
    ...intervalColumns(result),
  ];
  return joined(
    menu,
    beside(
      figure("methods", "The effect by each method", "", (plot, on) =>
        plot.plotMethods(results, { ...on, estimand, at, ...(!isDose(result) && { treatment }) }),
      ),
      estimateTable(result, "methods", title, rows, columns, { records }),
    ),
    aside(
      result.panel
        ? "The methods all assume parallel trends, so their agreement does not show that those hold."
        : "The adjusted methods share one assumption, so their agreement does not rule out a hidden confounder.",
      ...results.map(
        ({ settings: { method } }) => `${METHODS[method].name}: ${METHODS[method].description}.`,
      ),
    ),
    list([...methodsByNote].map(([note, methods]) => `${methods.join(", ")}: ${note}`)),
  );
}

export function comparisonSection(view: View): Section {
  const { comparisons = [] } = view;
  // The unadjusted figure already stands beside the headline.
  const isOpen = comparisons.some(({ method }) => method !== "unadjusted");
  return section(
    { title: "Other methods", place: "detail" },
    control("compare"),
    comparisons.length > 0 && fold("Side by side", () => [sideBySide(view)], isOpen),
  );
}
