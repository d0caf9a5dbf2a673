// Several outcomes, or the categories of one, side by side. The other sections are about one of them.
import { pValueText } from "../../description/curve.js";
import { listed, plural } from "../../description/effects.js";
import { formatNumber, formatPercent } from "../../description/numbers.js";
import { isOf, ofOutcome, outcomeText } from "../../description/outcomes.js";
import { inOwnWords } from "../../description/own-words.js";
import { inPercent } from "../../description/percent.js";
import { isChance } from "../../description/scales.js";
import type { EffectRow, EstimandKey, Result, SubgroupRow } from "../../result/types.js";
import {
  aside,
  figure,
  figures,
  fold,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import {
  againstText,
  contrasts,
  estimandColumn,
  intervalColumns,
  isDose,
  treatmentColumn,
} from "../parts.js";
import type { View } from "../view.js";

/** Such as "spend, visit and rating". */
export const outcomeNames = ({ settings }: Result): string =>
  listed(settings.outcomes ?? [settings.outcome]);

function findingText(effects: EffectRow[], count: number, { settings }: Result): string {
  if (settings.bootstrap === 0) return "";
  const level = 1 - settings.confidence;
  const clear = effects.filter(
    (row) => row.estimand === "mean" && (row.adjustedPValue ?? 1) < level,
  );
  const names = [...new Set(clear.map(outcomeText))];
  const which = names.length > 6 ? plural(names.length, "outcome") : listed(names);
  return `Allowing for ${plural(count, "outcome")}, an effect is clear at the ${formatPercent(level, 4)} level for ${which || "none of them"}.`;
}

/** `whole` has every outcome, and `view` the one in the headline. */
export function outcomesSection(whole: Result, view: View): Section {
  const heading = { title: "All outcomes", place: "answer" } as const;
  if (!whole.outcomes) return section(heading);
  const each = whole.outcomes.map((report) => inOwnWords(ofOutcome(whole, report)));
  const shown = <Row extends EstimandKey>(rowsOf: (own: Result) => readonly Row[]): Row[] =>
    each.flatMap((own) => inPercent(own, rowsOf(own)));
  const { result, effect } = view;
  const isCurve = isDose(result) && result.settings.instrument === undefined;
  const atHeadline = <Row extends EffectRow>(rows: readonly Row[] = []): Row[] =>
    contrasts(rows).filter((row) => !isCurve || row.treatment === effect.treatment);
  const effects = shown((own) => atHeadline(own.effects));
  const responses = shown((own) => own.responses);
  const subgroups = shown((own) => atHeadline(own.subgroups));
  const base = (row: EffectRow) =>
    responses.find(
      (one) =>
        isOf(one, row) &&
        one.estimand === row.estimand &&
        one.at === row.at &&
        one.treatment === row.reference,
    );
  const pColumn = (header: string, key: "pValue" | "adjustedPValue") =>
    figures<EffectRow>(header, (row) => (typeof row[key] === "number" ? pValueText(row[key]) : ""));
  const keys = (rows: EffectRow[]) => [
    words<EffectRow>("Outcome", outcomeText),
    estimandColumn(rows),
    treatmentColumn(result),
  ];
  const points =
    each.some(isChance) &&
    "Chances and shares are in percent, and effects on them in percentage points.";
  const hasShares = whole.outcomes.some(({ category }) => category !== undefined);
  const others = whole.warnings.filter((one) => one.outcome !== undefined && !isOf(one, effect));
  return section(
    heading,
    paragraph(findingText(effects, each.length, result)),
    figure(
      "outcomes",
      isCurve ? "Average slope for each outcome" : "Effect on each outcome",
      "Each interval holds by itself. Judge the outcomes together by the adjusted p-values.",
      (plot, on) => plot.plotEffects(whole, on),
    ),
    table(
      "outcomes",
      `Effects on each outcome${isDose(result) && !isCurve ? ", per unit" : `, ${againstText(result)}`}`,
      effects,
      [
        ...keys(effects),
        figures("At the reference", (row) =>
          base(row) ? formatNumber(base(row)?.estimate ?? null, row.stdError) : "",
        ),
        ...intervalColumns(result).slice(0, 2),
        pColumn("p", "pValue"),
        pColumn("Adjusted p", "adjustedPValue"),
      ],
      {
        records: inOwnWords(whole).effects,
        note: sentences(
          points,
          hasShares && "The effects on an outcome's categories add up to zero.",
          result.settings.bootstrap > 0 &&
            "Adjusted p-values allow for the number of outcomes (Romano and Wolf), and not for the number of levels or estimands.",
        ),
      },
    ),
    subgroups.length > 0 &&
      fold("Each outcome by subgroup", () => [
        table<SubgroupRow>(
          "outcomes-by-group",
          "Effects on each outcome, by group",
          subgroups,
          [
            words("Column", (row) => row.column),
            words("Group", (row) => row.group),
            ...keys(subgroups),
            ...intervalColumns(result),
          ],
          { records: whole.subgroups, note: points || "" },
        ),
      ]),
    others.length > 0 &&
      fold(
        `${plural(others.length, "warning")} on the other outcomes`,
        () => [{ kind: "list", items: others.map(({ message }) => message) }],
        true,
      ),
    aside(`The headline, and all that follows, is about ${outcomeText(effect)}.`),
  );
}
