import { Random } from "../../../web/lib/simulate/random.js";

/** `rows` records, each made with the one seeded stream. */
export function drawn(rows, seed, record) {
  const random = new Random(seed);
  return Array.from({ length: rows }, (_, row) => record(random, row));
}

export const sum = (values) => values.reduce((all, one) => all + one, 0);
export const mean = (values) => sum(values) / values.length;
export const variance = (values, centre = mean(values)) =>
  sum(values.map((one) => (one - centre) ** 2)) / (values.length - 1);

export function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups.values()];
}

export const codes = (result) => result.warnings.map(({ code }) => code);

/** Unwidened draws, and enough of them to hold a standard error to about 1%. */
export const exact = { workers: 0, bootstrap: 4000, tuning: { bootstrap: { widen: false } } };
export const roles = { treatment: "t", outcome: "y", workers: 0 };
