import { columnsOf, withColumnsFile } from "../../lib/columns.mjs";
import { datasets, readDataFile } from "../../lib/datasets.mjs";
import { LineProcess } from "../../lib/line-process.mjs";
import { importPackage } from "../../lib/package.mjs";
import { formatNumber } from "../../lib/report.mjs";
import { median } from "../../lib/statistics.mjs";
import { peerScript, preparePython } from "../../lib/tools.mjs";
import { Draws } from "../draws.mjs";

/**
 * The median CPU time of three calls, after one that warms the module.
 * @param {() => Promise<import("bnnw").Result>} call
 */
async function timed(call) {
  const result = await call();
  const times = [];
  while (times.length < 3) {
    const start = process.cpuUsage();
    await call();
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1e6);
  }
  return { result, seconds: median(times) };
}

/** @type {import("../context.mjs").Study[]} */
export const kindSpeedStudies = [
  {
    name: "outcomes-speed",
    title: "Five outcomes beside one",
    onRequest: true,
    async run({ settings }) {
      const { estimate, simulate } = await importPackage(settings.packageFolder);
      const targets = [];
      for (const rows of [2000, 20_000]) {
        const { data, options } = simulate("confounded-binary", { rows });
        const draws = new Draws(1);
        const names = [1, 2, 3, 4, 5].map((k) => `y${k}`);
        for (const [at, name] of names.entries())
          data[name] = data.outcome.map((y, row) => y + data[`x${at + 1}`][row] + draws.normal());
        const [one, five] = [
          await timed(() => estimate(data, { ...options, outcome: names[0], workers: 0 })),
          await timed(() => estimate(data, { ...options, outcome: names, workers: 0 })),
        ];
        const times = five.seconds / one.seconds;
        const what = `${rows} rows: CPU time over one outcome's ${formatNumber(one.seconds)} s`;
        targets.push({ what, measured: formatNumber(times), reach: "< 3", met: times < 3 });
      }
      return { blocks: [], targets };
    },
  },
  {
    name: "instrument-speed",
    title: "The 401(k) LATE with three quantiles, beside DoubleML",
    files: [datasets.pension.file],
    onRequest: true,
    async run({ settings }) {
      const bnnw = await importPackage(settings.packageFolder);
      const table = await readDataFile(bnnw, datasets.pension.file);
      const { treatment: instrument, outcome, covariates } = datasets.pension.roles;
      const roles = { treatment: "p401", outcome, covariates };
      const ours = await timed(() =>
        bnnw.estimate(table, { ...roles, instrument, quantiles: [0.25, 0.5, 0.75], workers: 0 }),
      );
      const { python, versions } = await preparePython(settings.python);
      const columns = columnsOf(table, { ...roles, covariates: [instrument, ...covariates] });
      /** @type {{ seconds: number, estimates: number[], errors: number[] }} */
      const theirs = await withColumnsFile(columns, async (file) => {
        const peer = new LineProcess(python, [peerScript, "instrument", file]);
        return peer.read().finally(() => peer.close());
      });
      const cell = (/** @type {number} */ value, /** @type {number | null} */ error) =>
        `${formatNumber(value)} (${formatNumber(error)})`;
      const rows = [
        [
          "bnnw",
          formatNumber(ours.seconds),
          ...ours.result.effects.map((row) => cell(row.estimate, row.stdError)),
        ],
        [
          versions,
          formatNumber(theirs.seconds),
          ...theirs.estimates.map((value, at) => cell(value, theirs.errors[at])),
        ],
      ];
      const times = theirs.seconds / ours.seconds;
      return {
        blocks: [{ header: ["Program", "CPU seconds", "Mean", "0.25", "0.5", "0.75"], rows }],
        targets: [
          { what: "times as fast", measured: formatNumber(times), reach: "≥ 10", met: times >= 10 },
        ],
      };
    },
  },
];
