import { pValueText } from "../../description/curve.js";
import { formatCount } from "../../description/numbers.js";
import {
  groupsOf,
  heterogeneityText,
  SKIPPED,
  subgroupColumns,
} from "../../description/subgroups.js";
import { isAboutSubgroups } from "../../description/verdict.js";
import type { EffectRow, Result, SubgroupKey } from "../../result/types.js";
import {
  aside,
  type Block,
  beside,
  figure,
  figures,
  fold,
  joined,
  paragraph,
  type Section,
  section,
  table,
  words,
} from "../blocks.js";
import {
  againstText,
  chooseEstimand,
  contrasts,
  estimandColumn,
  estimateTable,
  isDose,
  responseColumns,
  sizeColumn,
  unitsOf,
} from "../parts.js";
import type { View } from "../view.js";

function skippedText(result: Result, column: string): string {
  const skipped = groupsOf(result, column)
    .filter(({ status }) => status !== "estimated")
    .map(
      ({ group, rows, status }) =>
        `${group} (${formatCount(rows)} ${unitsOf(result)}; ${SKIPPED[status]})`,
    );
  return skipped.length > 0 ? `Not estimated: ${skipped.join(", ")}.` : "";
}

function groupFigures(result: Result, { estimand, at, treatment }: EffectRow): Block {
  const curves = subgroupColumns(result).map((column, place) =>
    figure(
      `subgroup-curves-${place + 1}`,
      `Curves by ${column}`,
      "A group's curve covers only the doses that the group had.",
      (plot, on) => plot.plotSubgroups(result, { ...on, estimand, at, column }),
    ),
  );
  const forest = figure("subgroups", "The effect in each group", "", (plot, on) =>
    plot.plotSubgroups(result, { ...on, estimand, at, treatment }),
  );
  return beside(forest, isDose(result) && !result.firstStage && curves);
}

function groupTables(result: Result): Block[] {
  const { subgroups: records = [], subgroupResponses: responses = [], heterogeneity = [] } = result;
  const effects = contrasts(records);
  const group = [
    words<SubgroupKey>("Column", (row) => row.column),
    words<SubgroupKey>("Group", (row) => row.group),
  ];
  const note = `Sizes count the ${unitsOf(result)} with an outcome. A band holds for all groups of a column at once.`;
  return joined(
    estimateTable(
      result,
      "subgroups",
      `Effects by group, ${againstText(result)}`,
      effects,
      [...group, ...responseColumns(result, effects), sizeColumn(result)],
      { note, records },
    ),
    table("heterogeneity", "Tests that all groups have the same effect", heterogeneity, [
      words("Column", ({ column }) => column),
      estimandColumn(heterogeneity),
      figures("p", ({ pValue }) => pValueText(pValue)),
    ]),
    estimateTable(
      result,
      "subgroup-responses",
      "Outcome under each treatment, by group",
      responses,
      [...group, ...responseColumns(result, responses)],
      { unit: "percent" },
    ),
    table("subgroup-sizes", "Size of each group", result.diagnostics.subgroups ?? [], [
      ...group,
      sizeColumn(result),
      figures("Weakest arm, after weighting", (row) =>
        row.status === "estimated" ? formatCount(row.effectiveRows) : "–",
      ),
      words("Estimated", ({ status }) =>
        status === "estimated" ? "yes" : `no: ${SKIPPED[status]}`,
      ),
    ]),
  );
}

export function subgroupsSection(view: View): Section {
  const { result } = view;
  const heading = {
    title: "Subgroups",
    question: "Does the effect differ between groups?",
    place: "detail",
  } as const;
  const columns = subgroupColumns(result);
  if (columns.length === 0) return section(heading);
  const [effect, menu] = chooseEstimand(view, "subgroups", "Compare the groups on");
  return section(
    heading,
    ...columns.map((column) =>
      paragraph(heterogeneityText(result, column, effect), skippedText(result, column)),
    ),
    { kind: "warnings", warnings: result.warnings.filter(isAboutSubgroups) },
    menu,
    groupFigures(result, effect),
    aside(
      "Every subgroup that this analysis was asked for is here.",
      "Judge a difference by the test, and not by which intervals leave out zero. The groups differ in other ways too, so a difference need not be caused by the column that divides them.",
      columns.length > 1 &&
        `Each column is tested by itself: among ${columns.length}, one may seem to matter by chance.`,
    ),
    fold("Subgroups as tables", () => [groupTables(result)]),
  );
}
