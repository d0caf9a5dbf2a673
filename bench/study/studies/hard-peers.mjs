import { importPackage } from "../../lib/package.mjs";
import { NoR } from "../../lib/r.mjs";
import { absent, formatNumber } from "../../lib/report.mjs";
import { hardFamilies } from "../designs/random.mjs";
import { meanKey, measure, rowsFor } from "../metrics.mjs";
import { RPeers } from "../r-peers.mjs";
import { draw } from "../recipes.mjs";
import { hardPlans } from "./hard.mjs";

/** @typedef {import("../sample.mjs").Sample} Sample */

/** @param {readonly Sample[]} samples */
function cell(samples) {
  const { rmse, coverage } = measure(samples, "effects", meanKey);
  if (!Number.isFinite(rmse.value)) return absent;
  return `${formatNumber(rmse.value, 3)}, ${formatNumber(coverage.value, 2)}`;
}

const PEERS = { grf: "grf", bart: "BART", doubleml: "DoubleML" };

/**
 * @param {string} name
 * @param {string} title
 * @param {import("../context.mjs").Plan[]} plans
 * @param {(keyof typeof PEERS)[]} asked
 * @returns {import("../context.mjs").Study}
 */
const besidePeers = (name, title, plans, asked) => ({
  name,
  title,
  onRequest: true,
  async run(context) {
    const runs = await context.run(plans);
    const bnnw = await importPackage(context.settings.packageFolder);
    const peers = new RPeers();
    const rows = [];
    const versions = new Set();
    try {
      for (const { label, arm, samples } of runs) {
        const cells = [];
        for (const peer of asked) {
          const theirs = [];
          for (const sample of samples) {
            const answer = await peers.answer(
              peer,
              await draw(bnnw, arm, sample.seed),
              sample.seed,
            );
            const effects = rowsFor(sample.effects, meanKey).map((row) => ({ ...row, ...answer }));
            theirs.push({ ...sample, effects });
            versions.add(answer.versions);
          }
          cells.push(cell(theirs));
        }
        const answered = samples.filter(({ refusal }) => !refusal).length;
        rows.push([label.replace(/^bnnw, /, ""), `${answered}`, cell(samples), ...cells]);
      }
    } catch (error) {
      if (!(error instanceof NoR)) throw error;
      return { blocks: [], skipped: `needs R with grf and dbarts, and ${error.message}.` };
    } finally {
      await peers.close();
    }
    return {
      blocks: [
        `Each cell is the mean effect's RMSE and coverage, on the same samples. grf is \`causal_forest\` with 1,000 trees and \`average_treatment_effect\`, untuned. BART has 200 trees, 500 draws after 300, and a BART propensity as a covariate. The peers get a text column as indicators, and a date as a number (${[...versions].join("; ")}).`,
        { header: ["Design", "Samples", "Ours", ...asked.map((peer) => PEERS[peer])], rows },
      ],
    };
  },
});

// The peers take seconds a sample, and far more on the largest designs.
export const hardPeersStudies = [
  besidePeers(
    "peers-hard",
    "Hard confounding beside grf and BART",
    hardPlans.map((plan) => ({ ...plan, samples: plan.rows === 2000 ? 6 : 20 })),
    ["grf", "bart"],
  ),
  besidePeers(
    "peers-random",
    "Random confounding beside grf, BART and DoubleML",
    Object.keys(hardFamilies).map((recipe) => ({ recipe, label: recipe, hard: true, samples: 30 })),
    ["grf", "bart", "doubleml"],
  ),
];
