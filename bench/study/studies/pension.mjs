import { datasets } from "../../lib/datasets.mjs";
import { absent, formatNumber } from "../../lib/report.mjs";
import { mean } from "../../lib/statistics.mjs";
import { averageOverSeeds, formatEstimate } from "../estimates.mjs";
import { keyName, meanKey, rowsFor } from "../metrics.mjs";
import { judged } from "../tables.mjs";

/** @typedef {import("../context.mjs").Run} Run */
/** @typedef {import("../metrics.mjs").Key} Key */

export const pensionQuantiles = [0.1, 0.25, 0.5, 0.75, 0.9];

/** @type {Key[]} */
export const pensionKeys = [
  meanKey,
  ...pensionQuantiles.map((at) => /** @type {Key} */ ({ estimand: "quantile", at })),
];

/** In the order of `pensionKeys`: the estimate and its interval. */
const published = [
  { bnnw: [10482, 8206, 13754], doubleMl: "7,918–8,232, SE about 1,200" },
  { bnnw: [1450, 730, 2315], ldml: [1465, 564, 2366], doubleMl: "1,210, SE 486" },
  { bnnw: [983, 605, 1470], ldml: [1000, 410, 1590], doubleMl: "1,000, SE 245" },
  { bnnw: [4916, 3790, 5608], ldml: [4500, 3531, 5469], doubleMl: "4,601, SE 448" },
  { bnnw: [14920, 12443, 16842], ldml: [12551, 9804, 15298], doubleMl: "12,410, SE 1,018" },
  { bnnw: [26190, 20439, 32946], ldml: [20707, 14839, 26575], doubleMl: "21,550, SE 2,279" },
];

/** @param {number[] | undefined} figures */
function formatPublished(figures) {
  if (!figures) return absent;
  const [estimate, lower, upper] = figures;
  return formatEstimate({ estimate, lower, upper, stdError: null });
}

/**
 * @param {Run} run
 * @param {Key} key
 */
export function effectsOverSeeds(run, key) {
  return run.samples.flatMap((sample) => rowsFor(sample.effects, key));
}

/**
 * @param {string} what
 * @param {number[]} values One for each seed.
 * @param {number} least
 * @param {number} most
 * @returns {import("../../lib/report.mjs").Target[]}
 */
function between(what, values, least, most) {
  const value = mean(values);
  if (!Number.isFinite(value)) return [];
  const range = `${formatNumber(Math.min(...values))} to ${formatNumber(Math.max(...values))}`;
  const reach = `${least > 0 ? `${formatNumber(least)}–` : "≤ "}${formatNumber(most)}`;
  return [
    {
      what,
      measured: `${formatNumber(value)} (seeds: ${range})`,
      reach,
      met: least <= value && value <= most,
    },
  ];
}

/** @param {Run} run */
function targetsOf(run) {
  return pensionKeys.flatMap((key, index) => {
    const rows = effectsOverSeeds(run, key).map((row) => averageOverSeeds([row]));
    const [, lower = 7000, upper = 9300] = published[index].ldml ?? [];
    const name = keyName(key);
    return [
      ...between(
        `${name} effect`,
        rows.map((row) => row.estimate),
        lower,
        upper,
      ),
      ...(key === meanKey
        ? between(
            `${name}: standard error`,
            rows.map((row) => row.stdError),
            900,
            1500,
          )
        : between(
            `${name}: width`,
            rows.map((row) => row.upper - row.lower),
            0,
            upper - lower,
          )),
    ];
  });
}

/** @type {import("../context.mjs").Study} */
export const pensionStudy = {
  name: "real-401k",
  title: "401(k) eligibility on net financial assets",
  files: [datasets.pension.file],
  async run(context) {
    const options = { quantiles: pensionQuantiles };
    const runs = await context.run([
      { dataset: "pension", samples: 5, options },
      { dataset: "pension", method: "ldml", options },
      { dataset: "pension", method: "aipw" },
      { dataset: "pension", method: "unadjusted", options },
    ]);
    const ours = runs.map(({ label, samples }) =>
      samples.length > 1 ? `${label}, mean of ${samples.length} seeds` : label,
    );
    const rows = pensionKeys.map((key, index) => [
      keyName(key),
      ...runs.map((run) => {
        const effects = effectsOverSeeds(run, key);
        return formatEstimate(effects.length > 1 ? averageOverSeeds(effects) : effects[0]);
      }),
      formatPublished(published[index].bnnw),
      formatPublished(published[index].ldml),
      published[index].doubleMl,
    ]);
    const header = ["Effect on", ...ours, "Paper's BNNW", "Paper's LDML", "DoubleML's examples"];
    return { blocks: [{ header, rows }], targets: judged(runs).flatMap(targetsOf) };
  },
};
