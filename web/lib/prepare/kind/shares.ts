// A group's share or mean as the outcome. With its size as a count, all its people seem to have that very value.
import type { Warning } from "../../result/types.js";
import { show } from "../../table/wording.js";
import { type Excerpt, type Ranked, recast } from "./excerpt.js";

/** Whether the outcome, over `full`, is a whole number of each row's people, but for rounding. */
function countsPeople(outcome: Ranked, sizes: Ranked, full: number): boolean {
  const levels = outcome.levels.map(Number);
  if (levels[0] < 0 || levels[levels.length - 1] > full) return false;
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;
  const digits =
    [0, 1, 2, 3, 4].find((own) => levels.every((level) => isWhole(level * 10 ** own))) ?? 5;
  let logChance = 0;
  for (const row of outcome.groups.flat()) {
    const people = (outcome.values[row] / full) * sizes.values[row];
    const slack = (0.51 * sizes.values[row]) / (full * 10 ** digits);
    if (Math.abs(people - Math.round(people)) > slack) return false;
    if (outcome.values[row] % full !== 0) logChance += Math.log(Math.min(1, 2 * slack));
  }
  return logChance < Math.log(1e-6);
}

/** A table of counts has a row for each outcome that a group's people had. One of means has one in all. */
function hasOneRowEach({ treatment, covariates, rowCount }: Excerpt, sizes: Ranked): boolean {
  if (sizes.values.toSorted()[rowCount >> 1] < 5) return false;
  const keyOf = (row: number): string =>
    [treatment, ...covariates].map(({ values }) => values[row]).join();
  return new Set(Array.from(sizes.values, (_, row) => keyOf(row))).size > 0.9 * rowCount;
}

/** The outcome that sums up as many people as the column `name` says, if there is one. */
export function groupOutcome(excerpt: Excerpt, name: string | undefined): Ranked | undefined {
  const sizes = excerpt.columns.find((column) => column.name === name);
  if (!sizes?.isWhole) return undefined;
  return excerpt.outcomes.find((outcome) => {
    const { source, levels, isWhole } = outcome;
    if (source.type !== "number" || levels.length < 3) return false;
    if ([1, 100].some((full) => countsPeople(outcome, sizes, full))) return true;
    const isFraction = Number(levels[0]) >= 0 && Number(levels.at(-1)) <= 1;
    return (
      (isFraction && levels.length > 11) ||
      ((!isWhole || levels.length > 11) && hasOneRowEach(excerpt, sizes))
    );
  });
}

export function shareWarnings(excerpt: Excerpt): Warning[] {
  const { frequency, weights } = excerpt.options;
  const outcome = groupOutcome(excerpt, frequency);
  if (!outcome || frequency === undefined) return [];
  const message =
    `Outcome ${show(outcome.name)} looks like a share or a mean of the people that ${show(frequency)} counts. ` +
    'The option "frequency" says that each of them had that very value, so the intervals are far too ' +
    'narrow. Give the counts as the option "weights", and each row is one observation. For a few ' +
    "groups, give each a row for yes and a row for no, with their counts.";
  const label = `Take ${show(frequency)} as weights`;
  const remedies = weights === undefined && [
    recast(excerpt, label, { weights: frequency }, [], ["frequency"]),
  ];
  return [
    {
      code: "share-outcome",
      message,
      columns: [outcome.name, frequency],
      ...(remedies && { remedies }),
    },
  ];
}
