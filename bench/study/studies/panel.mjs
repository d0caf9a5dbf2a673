import { join } from "node:path";
import { withColumnsFile } from "../../lib/columns.mjs";
import { LineProcess } from "../../lib/line-process.mjs";
import { importPackage } from "../../lib/package.mjs";
import { root } from "../../lib/paths.mjs";
import { NoR, prepareR } from "../../lib/r.mjs";
import { formatFigure, formatNumber } from "../../lib/report.mjs";
import { jackknife, mean } from "../../lib/statistics.mjs";
import { peerScript, preparePython } from "../../lib/tools.mjs";
import { nominalCoverage, target } from "../tables.mjs";

/** @typedef {import("bnnw/simulate").Simulation} Simulation */
/** @typedef {{ estimate: number, lower: number | null, upper: number | null }} Interval */

const peerSamples = 100;

/**
 * Each row's first treated time, or 0.
 * @param {Simulation["data"]} data
 */
function firstTimes({ unit, time, treatment }) {
  const firsts = new Map();
  unit.forEach((id, row) => {
    if (treatment[row] && !firsts.has(id)) firsts.set(id, time[row]);
  });
  return unit.map((id) => firsts.get(id) ?? 0);
}

/** @param {Pick<Simulation, "data" | "options">} panel */
function peerColumns({ data, options }) {
  const covariates = options.covariates.map((name) => data[name]);
  return [firstTimes(data), data.outcome, data.unit, data.time, ...covariates];
}

/**
 * The true effect in each period since treatment: the same million rows, with it and without.
 * @param {import("../../lib/package.mjs").Package["simulate"]} simulate
 */
function trueEventStudy(simulate) {
  const [{ data }, without] = [1, 0].map((effect) =>
    simulate("staggered", { rows: 1e6, seed: 0, parameters: { effect } }),
  );
  /** @type {number[][]} */
  const gains = [];
  firstTimes(data).forEach((first, row) => {
    if (!data.treatment[row]) return;
    gains[data.time[row] - first] ??= [];
    gains[data.time[row] - first].push(data.outcome[row] - without.data.outcome[row]);
  });
  return gains.map(mean);
}

/**
 * @param {readonly Interval[]} rows
 * @param {number} truth
 */
function accuracyOf(rows, truth) {
  const errors = rows.map(({ estimate }) => estimate - truth);
  const hits = rows.map(({ lower, upper }) =>
    Number(Number(lower) <= truth && truth <= Number(upper)),
  );
  return {
    bias: jackknife(errors, mean),
    rmse: jackknife(errors, (some) => Math.sqrt(mean(some.map((error) => error ** 2)))),
    coverage: jackknife(hits, mean),
  };
}

/** @param {readonly Simulation[]} samples */
async function askDid(samples) {
  const r = new LineProcess(await prepareR(["did"]), [join(root, "bench/lib/panel-peer.R")]);
  /** @type {(Interval & { version: string })[]} */
  const answers = [];
  try {
    for (const sample of samples)
      answers.push(await withColumnsFile(peerColumns(sample), (file) => r.ask([file])));
  } finally {
    await r.close();
  }
  return answers;
}

/** With `loss`, one outcome in so many is missing, which changes no true effect. */
const variants = [
  { name: "panel-large", title: "1,000 units", rows: 6000, samples: 400 },
  { name: "panel-small", title: "60 units", rows: 360, samples: 400, parameters: { trend: 0 } },
  {
    name: "panel-gaps",
    title: "600 units, a tenth of the rows lost, not yet treated",
    rows: 3600,
    samples: 100,
    loss: 10,
  },
];

/**
 * @param {(typeof variants)[number]} variant
 * @returns {import("../context.mjs").Study}
 */
const accuracyStudy = ({ name, title, rows, samples, parameters, loss }) => ({
  name,
  title: `Staggered adoption: ${title}`,
  async run({ settings }) {
    const { estimate, simulate } = await importPackage(settings.packageFolder);
    const eventTruths = trueEventStudy(simulate);
    const drawn = Array.from(
      { length: settings.samples ?? (settings.quick ? samples / 20 : samples) },
      (_, at) =>
        simulate("staggered", {
          rows: settings.rows ?? rows,
          seed: settings.firstSeed + at,
          parameters,
        }),
    );
    const results = [];
    for (const [at, { data, options }] of drawn.entries()) {
      // A covariate that drives nothing picks the rows that are lost.
      const lots = data.x4.map(
        (value, row) => Math.floor(Math.abs(value) * 10 ** (3 + (row % 6))) % (loss ?? 1),
      );
      const outcome = data.outcome.map((value, row) =>
        loss && lots[row] === 0 ? Number.NaN : value,
      );
      const comparison = loss ? "not-yet" : "never";
      const asked = { ...options, seed: settings.firstSeed + at, workers: 0, ...settings.options };
      const { weights: _, ...result } = await estimate(
        { ...data, outcome },
        { comparison, ...asked },
      );
      results.push(result);
    }
    const truth = drawn[0].truth.effect({ treatment: 1 });
    const effects = results.map((result) => result.effects[0]);
    const own = accuracyOf(effects, truth);
    const share = (/** @type {boolean[]} */ flags) => jackknife(flags.map(Number), mean);
    const band = share(
      results.map(({ eventStudy = [] }) =>
        eventStudy.every(({ period, bandLower, bandUpper }) => {
          const effect = eventTruths[period] ?? 0;
          return Number(bandLower) <= effect && effect <= Number(bandUpper);
        }),
      ),
    );
    const rejections = share(results.map(({ preTrends }) => (preTrends?.pValue ?? 1) < 0.05));
    const line = (/** @type {string} */ label, /** @type {Interval[]} */ some) => [
      label,
      `${some.length}`,
      ...Object.values(accuracyOf(some, truth)).map((figure) => formatFigure(figure)),
    ];
    const table = {
      header: ["Overall effect", "Samples", "Bias", "RMSE", "Coverage"],
      rows: [line("bnnw", effects)],
    };
    const codes = results.flatMap(({ warnings }) => [...new Set(warnings.map(({ code }) => code))]);
    const counts = [...new Set(codes)].map(
      (code) => `${code} ${codes.filter((one) => one === code).length}`,
    );
    const blocks = [table, `Samples with each warning: ${counts.join(", ") || "none"}.`];
    const targets = [
      ...nominalCoverage("overall effect: coverage", own.coverage),
      ...nominalCoverage("event study: band coverage", band),
      ...target(
        "test of earlier trends: size",
        rejections,
        "0.03–0.07",
        (size) => size >= 0.03 && size <= 0.07,
      ),
    ];
    if (name !== "panel-large") return { blocks, targets };
    try {
      const theirs = await askDid(drawn.slice(0, peerSamples));
      const same = effects.slice(0, peerSamples);
      table.rows.push(line("bnnw", same), line(`did ${theirs[0].version}, doubly robust`, theirs));
      const { value } = accuracyOf(theirs, truth).rmse;
      targets.push(
        ...target(
          "RMSE",
          accuracyOf(same, truth).rmse,
          `< did's ${formatNumber(value)}`,
          (rmse) => rmse < value,
        ),
      );
    } catch (error) {
      if (!(error instanceof NoR)) throw error;
      blocks.push(`R's did was not run: ${error.message}.`);
    }
    return { blocks, targets };
  },
});

/**
 * 10,000 units by 10 periods, in 5 cohorts, with 8 covariates that drive trends and adoption.
 * @param {import("../../lib/package.mjs").Package["simulate"]} simulate
 */
function largePanel(simulate) {
  const periods = 10;
  const { data: units, options } = simulate("confounded-binary", { rows: 10_000 });
  const noise = simulate("adjustable", { rows: 10_000 * periods }).data.x1;
  const byRow = (/** @type {(unit: number, time: number, row: number) => number} */ value) =>
    noise.map((_, row) => value(Math.floor(row / periods), 1 + (row % periods), row));
  const covariates = options.covariates.slice(0, 8);
  const treatment = byRow((unit, time) =>
    Number(units.treatment[unit] === 1 && time >= 4 + (unit % 5)),
  );
  const data = {
    ...Object.fromEntries(covariates.map((name) => [name, byRow((unit) => units[name][unit])])),
    unit: byRow((unit) => unit),
    time: byRow((_, time) => time),
    treatment,
    outcome: byRow(
      (unit, time, row) =>
        0.3 * time * Math.tanh(units.x1[unit] + units.x2[unit]) + treatment[row] + noise[row],
    ),
  };
  return { data, options: { ...options, covariates, unit: "unit", time: "time" } };
}

/** @type {import("../context.mjs").Study} */
const speedStudy = {
  name: "panel-speed",
  title: "Staggered adoption beside DoubleML: 10,000 units by 10 periods",
  onRequest: true,
  async run({ settings }) {
    const { estimate, simulate } = await importPackage(settings.packageFolder);
    const panel = largePanel(simulate);
    const start = process.cpuUsage();
    const { effects } = await estimate(panel.data, { ...panel.options, workers: 2 });
    const { user, system } = process.cpuUsage(start);
    const [seconds, megabytes] = [(user + system) / 1e6, process.resourceUsage().maxRSS / 1024];
    const { python, versions } = await preparePython(settings.python);
    const theirs = await withColumnsFile(peerColumns(panel), async (file) => {
      const peer = new LineProcess(python, [peerScript, "panel", file]);
      return peer.read().finally(() => peer.close());
    });
    const rows = [
      ["bnnw, two workers", formatNumber(seconds), formatNumber(effects[0].estimate)],
      [versions, formatNumber(theirs.seconds), formatNumber(theirs.estimate)],
    ];
    const times = theirs.seconds / seconds;
    return {
      blocks: [
        "The true effect is 1.",
        { header: ["Program", "CPU seconds", "Overall effect"], rows },
      ],
      targets: [
        { what: "times as fast", measured: formatNumber(times), reach: "≥ 5", met: times >= 5 },
        {
          what: "peak memory, MB",
          measured: formatNumber(megabytes),
          reach: "≤ 1,000",
          met: megabytes <= 1000,
        },
      ],
    };
  },
};

export const panelStudies = [...variants.map(accuracyStudy), speedStudy];
