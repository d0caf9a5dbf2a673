import { run } from "../../../scripts/lib/process.mjs";
import { columnsOf, withColumnsFile } from "../../lib/columns.mjs";
import { datasets, readDataFile } from "../../lib/datasets.mjs";
import { LineProcess } from "../../lib/line-process.mjs";
import { importPackage } from "../../lib/package.mjs";
import { formatNumber } from "../../lib/report.mjs";
import { mean } from "../../lib/statistics.mjs";
import { buildProgram, peerScript, preparePython } from "../../lib/tools.mjs";
import { averageOverSeeds } from "../estimates.mjs";
import { keyName, meanKey } from "../metrics.mjs";
import { effectsOverSeeds, pensionKeys, pensionQuantiles } from "./pension.mjs";

/** @typedef {import("../context.mjs").Study} Study */
/** @typedef {import("../context.mjs").Settings} Settings */

/** @type {ReturnType<typeof preparePython> | undefined} Both studies share one installation. */
let prepared;

/**
 * Lends `use` one of peer.py's commands, loaded with a data set.
 * @template Value
 * @param {Settings} settings
 * @param {import("../../lib/datasets.mjs").DatasetName} name
 * @param {string[]} command
 * @param {(peer: LineProcess, file: string) => Promise<Value>} use
 */
async function withPeer(settings, name, [command, ...rest], use) {
  prepared ??= preparePython(settings.python);
  const { python } = await prepared;
  const table = await readDataFile(
    await importPackage(settings.packageFolder),
    datasets[name].file,
  );
  return withColumnsFile(columnsOf(table, datasets[name].roles), async (file) => {
    const peer = new LineProcess(python, [peerScript, command, file, ...rest]);
    try {
      await peer.read();
      return await use(peer, file);
    } finally {
      await peer.close();
    }
  });
}

/**
 * DoubleML's estimate and standard error for each of `pensionKeys`, averaged over seeds.
 * @param {LineProcess} peer
 * @param {number} seeds
 */
async function doubleMlEffects(peer, seeds) {
  /** @type {{ estimates: number[], errors: number[] }[][]} */
  const fits = [];
  for (let seed = 1; seed <= seeds; seed++) {
    fits.push([await peer.ask({ seed }), await peer.ask({ seed, quantiles: pensionQuantiles })]);
  }
  const average = (/** @type {"estimates" | "errors"} */ field, /** @type {number} */ index) =>
    mean(fits.map((pair) => pair.flatMap((fit) => fit[field])[index]));
  return pensionKeys.map((_, index) => ({
    estimate: average("estimates", index),
    stdError: average("errors", index),
  }));
}

/** @type {Study} */
const comparators = {
  name: "peers-doubleml",
  title: "AIPW and LDML beside DoubleML on the 401(k) data",
  files: [datasets.pension.file],
  onRequest: true,
  async run(context) {
    const samples = context.settings.quick ? 1 : 3;
    const options = { quantiles: pensionQuantiles };
    const runs = await context.run([
      { dataset: "pension", method: "aipw", samples },
      { dataset: "pension", method: "ldml", samples, options },
    ]);
    const theirs = await withPeer(context.settings, "pension", ["doubleml", "folds"], (peer) =>
      doubleMlEffects(peer, samples),
    );
    const compared = pensionKeys.flatMap((key, index) =>
      runs
        .filter(({ method }) => method === (key === meanKey ? "aipw" : "ldml"))
        .map((run) => {
          const [ours, peer] = [averageOverSeeds(effectsOverSeeds(run, key)), theirs[index]];
          const gap = Math.abs(ours.estimate - peer.estimate) / peer.stdError;
          return { what: `${run.method}, ${keyName(key)}`, ours, peer, gap };
        }),
    );
    const rows = compared.map(({ what, ours, peer, gap }) => [
      what,
      ...[ours, peer].map(
        (one) => `${formatNumber(one.estimate)}, SE ${formatNumber(one.stdError)}`,
      ),
      formatNumber(gap, 2),
    ]);
    return {
      blocks: [
        `Means over ${samples} fold splits. DoubleML's IRM and QTE use 5 folds and 300 trees of 10 leaves at rate 0.05 (${(await prepared)?.versions}).`,
        { header: ["Effect", "Ours", "DoubleML", "Gap in DoubleML's standard errors"], rows },
      ],
      targets: compared.map(({ what, gap }) => ({
        what: `${what}: gap in standard errors`,
        measured: formatNumber(gap, 2),
        reach: "≤ 1",
        met: gap <= 1,
      })),
    };
  },
};

const boostedData = /** @type {const} */ ([
  ["pension", "401(k)"],
  ["quitting", "NHEFS"],
  ["smoking", "Birth weight"],
]);

/** In the order of bnnw_boosting_check's arguments. */
const boostingSettings = Object.entries({
  "300 trees, rate 0.05": {
    trees: 300,
    leaves: 10,
    learningRate: 0.05,
    minLeafRows: 20,
    patience: 0,
  },
  "early stopping, rate 0.1": {
    trees: 300,
    leaves: 10,
    learningRate: 0.1,
    minLeafRows: 20,
    patience: 12,
  },
});

const losses = Object.entries({ outcome: "squared error", treatment: "log loss" });

/** @type {Study} */
const boosting = {
  name: "peers-boosting",
  title: "Our boosting beside LightGBM",
  files: boostedData.map(([name]) => datasets[name].file),
  onRequest: true,
  async run({ settings }) {
    const program = await buildProgram("bnnw_boosting_check", settings.native);
    /** @type {string[][]} */ const rows = [];
    /** @type {import("../../lib/report.mjs").Target[]} */ const targets = [];
    for (const [name, title] of boostedData) {
      const gaps = await withPeer(settings, name, ["lightgbm"], async (peer, file) => {
        const found = [];
        for (const [target, loss] of losses) {
          for (const [label, tuning] of boostingSettings) {
            const args = [file, target, ...Object.values(tuning).map(String)];
            const ours = Number(await run(program, args, { quiet: true }));
            const theirs = (await peer.ask({ target, ...tuning })).loss;
            const figures = [
              formatNumber(ours),
              formatNumber(theirs),
              formatNumber(ours / theirs, 3),
            ];
            rows.push([title, `${target}, ${loss}`, label, ...figures]);
            found.push(Math.abs(ours / theirs - 1));
          }
        }
        return found;
      });
      const largest = Math.max(...gaps);
      targets.push({
        what: `${title}: largest gap in held-out loss`,
        measured: `${formatNumber(100 * largest, 1)}%`,
        reach: "≤ 5%",
        met: largest <= 0.05,
      });
    }
    return {
      blocks: [
        "Five-fold held-out loss on the same rows, with trees of 10 leaves and at least 20 rows in each.",
        { header: ["Data", "Target", "Settings", "Ours", "LightGBM", "Ratio"], rows },
      ],
      targets,
    };
  },
};

export const peerStudies = [comparators, boosting];
