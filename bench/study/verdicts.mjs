import { formatNumber, targetTable } from "../lib/report.mjs";
import { median } from "../lib/statistics.mjs";

/** @typedef {import("../lib/report.mjs").Target} Target */

/**
 * One row for a study's many coverage figures.
 * @param {string} name
 * @param {readonly Target[]} targets
 * @returns {Target[]}
 */
function coverageRow(name, targets) {
  if (targets.length <= 1) return targets.map((one) => ({ ...one, what: `${name}: ${one.what}` }));
  const values = targets.map(({ coverage }) => coverage ?? Number.NaN);
  const [least, middle, most] = [Math.min(...values), median(values), Math.max(...values)].map(
    (value) => formatNumber(value, 3),
  );
  const within = targets.filter(({ met }) => met).length;
  return [
    {
      what: `${name}: coverage of intervals and bands`,
      measured: `${within} of ${targets.length} in range; ${least} to ${most}, median ${middle}`,
      reach: targets[0].reach,
      met: within === targets.length,
    },
  ];
}

/**
 * Every figure to reach. Coverage takes a row for each study, and its misses follow one by one.
 * @param {readonly { name: string, targets: Target[] }[]} studies
 * @returns {import("../lib/report.mjs").Block[]}
 */
export function verdictBlocks(studies) {
  const isCoverage = (/** @type {Target} */ { coverage }) => coverage !== undefined;
  const named = (/** @type {string} */ name, /** @type {Target[]} */ targets) =>
    targets.map((one) => ({ ...one, what: `${name}: ${one.what}` }));
  const rows = studies.flatMap(({ name, targets }) => [
    ...named(
      name,
      targets.filter((one) => !isCoverage(one)),
    ),
    ...coverageRow(name, targets.filter(isCoverage)),
  ]);
  const coverage = studies.flatMap(({ name, targets }) => named(name, targets.filter(isCoverage)));
  const misses = coverage.filter(({ met }) => !met);
  const blocks = [
    targetTable(rows),
    `${rows.filter(({ met }) => met).length} of ${rows.length} rows are met.`,
  ];
  if (misses.length === 0) return blocks;
  return [
    ...blocks,
    `${misses.length} of ${coverage.length} coverage figures are out of range. With 200 samples, an interval that truly covers 95% of the time falls out of range by chance about one time in thirty.`,
    targetTable(misses),
  ];
}
