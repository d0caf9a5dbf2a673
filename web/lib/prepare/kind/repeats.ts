// Rows that are not independent. Along an amount, rows with the same value are hardly more alike than
// those with the next. The rows of one person, and the copies of one row, are far more alike.
import type { Warning } from "../../result/types.js";
import { show } from "../../table/wording.js";
import { type Excerpt, momentsOf, type Ranked, recast } from "./excerpt.js";

const CODE = "repeated-rows";
const FEWEST_GROUPS = 15;

interface Likeness {
  /** A normal score for how far neighbouring groups differ beyond chance. */
  score: number;
  /** The variance within groups, and that of the jumps between neighbours, as shares of all. */
  within: number;
  jumps: number;
}

function likenessOf(values: Float64Array, groups: number[][]): Likeness {
  const all = groups.map((rows) => momentsOf(values, rows)).filter(({ count }) => count > 1);
  const { variance } = momentsOf(values, groups.flat());
  if (all.length < FEWEST_GROUPS || !(variance > 1e-9)) return { score: 0, within: 1, jumps: 0 };
  // Each group counts once, so that a heap at zero does not speak for the rest.
  const within = all.reduce((sum, group) => sum + group.variance, 0) / all.length;
  const freedom = all.length ** 2 / all.reduce((sum, { count }) => sum + 1 / (count - 1), 0);
  let [squares, precision] = [0, 0];
  for (let at = 1; at < all.length; at++) {
    const noise = 1 / all[at].count + 1 / all[at - 1].count;
    squares += (all[at].mean - all[at - 1].mean) ** 2 / noise;
    precision += 2 / noise;
  }
  const steps = all.length - 1;
  return {
    // Wilson and Hilferty's cube root. Overlapping steps add half to the variance of their sum.
    score: (3 * (Math.cbrt(squares / steps / within) - 1)) / Math.sqrt(3 / steps + 2 / freedom),
    within: within / variance,
    jumps: (squares - steps * within) / precision / variance,
  };
}

/** Less their line on each of the others in turn: what those explain is adjusted for. */
function ranksBeside({ ranks }: Ranked, others: Ranked[]): Float64Array {
  const left = ranks.slice();
  for (const other of others) {
    let [product, squares] = [0, 0];
    for (let row = 0; row < left.length; row++) {
      if (Number.isNaN(left[row] + other.ranks[row])) continue;
      product += left[row] * other.ranks[row];
      squares += other.ranks[row] ** 2;
    }
    for (let row = 0; row < left.length; row++)
      left[row] -= (product / squares) * other.ranks[row] || 0;
  }
  return left;
}

const isAlike = ({ score, within, jumps }: Likeness): boolean =>
  score > 4 && jumps > Math.max(0.05, (1 - within) / 2);

/** A column whose rows share their outcomes' noise, and their treatment or some trait. */
function personColumn({ free, outcomes, treatment, covariates }: Excerpt): Ranked | undefined {
  const responses = outcomes.map((outcome) => ranksBeside(outcome, [treatment, ...covariates]));
  const found = free.flatMap((column) => {
    const groups = column.isWhole ? column.groups.filter(({ length }) => length > 1) : [];
    if (groups.length < FEWEST_GROUPS) return [];
    if (!responses.some((ranks) => isAlike(likenessOf(ranks, groups)))) return [];
    const dealt = likenessOf(treatment.ranks, groups);
    const isTrait = (other: Ranked): boolean => {
      const { within, jumps } = likenessOf(other.ranks, groups);
      return (
        other !== column &&
        other.groups.length <= column.groups.length &&
        within < 0.01 &&
        jumps > 0.25
      );
    };
    // What the rows of a covariate's level share is adjusted for, unless they share the treatment too.
    const matters =
      dealt.within < 0.01 ||
      (covariates.includes(column)
        ? free.some((other) => !other.isWhole && isTrait(other))
        : isAlike(dealt) || free.some(isTrait));
    return matters ? [column] : [];
  });
  // A trait can tell people apart as their id does, and is the likelier to be a covariate.
  const isUsed = (column: Ranked): number => Number(covariates.includes(column));
  found.sort((a, b) => isUsed(a) - isUsed(b) || b.groups.length - a.groups.length);
  return found[0];
}

/** The chance that a row of the one group and another row of the other differ. */
function disagreement(values: Float64Array, own: number[], other: number[]): number {
  const counts = new Map<number, number>();
  for (const row of own) counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
  const self = Number(own === other);
  const equal = other.reduce((sum, row) => sum + (counts.get(values[row]) ?? 0) - self, 0);
  return 1 - equal / ((own.length - self) * other.length);
}

/** Rows that are equal in all the columns, in an order that puts like groups side by side. */
function twinsBy(columns: Ranked[], rowCount: number): number[][] {
  let groups = [Array.from({ length: rowCount }, (_, row) => row)];
  for (const { ranks } of columns) {
    const rank = (row: number): number => (Number.isNaN(ranks[row]) ? 1 : ranks[row]);
    const parts: number[][] = [];
    for (const rows of groups) {
      if (rows.length === 1) parts.push(rows);
      else {
        rows.sort((a, b) => rank(a) - rank(b));
        rows.forEach((row, at) => {
          if (at > 0 && rank(row) === rank(rows[at - 1])) parts[parts.length - 1].push(row);
          else parts.push([row]);
        });
      }
    }
    groups = parts;
  }
  return groups;
}

/**
 * How often rows that are equal in all else differ in one more column, over how often their
 * neighbours do. It is near 1 for rows that repeat by chance, and 0 for copies.
 */
function twinsDiscord({ treatment, outcomes: [outcome], covariates, rowCount }: Excerpt): number {
  const coarseFirst = [...covariates].sort((a, b) => a.groups.length - b.groups.length);
  let [groups, witness] = [twinsBy([treatment, ...coarseFirst], rowCount), outcome];
  if (groups.length < outcome.groups.length)
    [groups, witness] = [twinsBy([...coarseFirst, outcome], rowCount), treatment];
  let [own, nearby] = [0, 0];
  groups.forEach((rows, at) => {
    if (rows.length < 2 || rows.some((row) => Number.isNaN(outcome.values[row]))) return;
    own += disagreement(witness.values, rows, rows);
    nearby += disagreement(witness.values, rows, groups[at + 1] ?? groups[at - 1] ?? rows);
  });
  return nearby < FEWEST_GROUPS ? 1 : own / nearby;
}

export function repeatWarnings(excerpt: Excerpt): Warning[] {
  const { duplicates, frequency } = excerpt.options;
  const discord = duplicates === undefined && frequency === undefined ? twinsDiscord(excerpt) : 1;
  const person = personColumn(excerpt);
  const clusters = person
    ? [
        recast(excerpt, `Take ${show(person.name)} as the cluster`, { cluster: person.name }, [
          person,
        ]),
      ]
    : [];
  if (person && discord > 0) {
    const message =
      `Rows with the same ${show(person.name)} are far more alike than others, as the rows of one person ` +
      "or place are. They were taken as independent, so the intervals are too narrow, and the overlap " +
      'may look poor. Give that column as the option "cluster".';
    return [{ code: CODE, message, columns: [person.name], remedies: clusters }];
  }
  if (discord > 0.25) return [];
  const message =
    "Many rows are equal in every column used, far more than chance would make. Copies, as from a " +
    "join or from oversampling, count as new evidence, so the intervals are too narrow, and the " +
    'overlap may look poor. Set the option "duplicates" to "drop", or to "keep" if they are different people.';
  const remedies = [
    { label: "Count each row once", set: { duplicates: "drop" as const } },
    ...clusters,
    { label: "Keep the equal rows", set: { duplicates: "keep" as const } },
  ];
  return [{ code: CODE, message, remedies }];
}
