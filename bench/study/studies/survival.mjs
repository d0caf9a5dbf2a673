import { readDataFile } from "../../lib/datasets.mjs";
import { importPackage } from "../../lib/package.mjs";
import { NoR } from "../../lib/r.mjs";
import { formatFigure, formatNumber } from "../../lib/report.mjs";
import { jackknife, mean } from "../../lib/statistics.mjs";
import { RPeers } from "../r-peers.mjs";
import { atMost, nominalCoverage } from "../tables.mjs";

/** @typedef {import("../context.mjs").Study} Study */
/** @typedef {import("bnnw/simulate").Simulation} Simulation */

const designs = /** @type {const} */ ([
  "censored",
  "crossing-hazards",
  "competing-risks",
  "short-follow-up",
]);

/**
 * Analyses each sample of each design in this thread, and keeps what `judge` makes of it.
 * @template Kept
 * @param {import("../context.mjs").Context} context
 * @param {number} usual
 * @param {(result: import("bnnw").Result, drawn: Simulation, seconds: number) => Kept} judge
 */
async function* analysed({ settings }, usual, judge) {
  const bnnw = await importPackage(settings.packageFolder);
  const count = Math.ceil((settings.samples ?? usual) / (settings.quick ? 20 : 1));
  for (const design of designs.filter((name) => settings.designs?.includes(name) ?? true)) {
    const kept = [];
    for (let seed = settings.firstSeed; kept.length < count; seed++) {
      const drawn = bnnw.simulate(design, { rows: settings.rows ?? 1000, seed });
      const options = { ...drawn.options, seed, workers: 0, ...settings.options };
      const before = process.cpuUsage();
      const result = await bnnw.estimate(drawn.data, options);
      const { user, system } = process.cpuUsage(before);
      kept.push(await judge(result, drawn, (user + system) / 1e6));
    }
    yield { design, kept };
  }
}

/**
 * Whether the band holds the true curves at every time that is reported.
 * @param {readonly import("bnnw").CurvePoint[]} points
 * @param {(point: import("bnnw").CurvePoint) => number} truthAt
 */
const bandHolds = (points, truthAt) =>
  points.every((point) => {
    const truth = truthAt(point);
    return Number(point.bandLower) - 1e-9 <= truth && truth <= Number(point.bandUpper) + 1e-9;
  });

/** @type {Study} */
const coverageStudy = {
  name: "survival",
  title: "Times to an event",
  async run(context) {
    const rows = [];
    const targets = [];
    const runs = analysed(context, 400, (result, { truth }) => ({
      effects: result.effects.map((row) => {
        const effect = truth.effect(row);
        const covers = Number(Number(row.lower) <= effect && effect <= Number(row.upper));
        return { estimand: row.estimand, error: row.estimate - effect, covers };
      }),
      bands: /** @type {const} */ (["survival", "incidence"]).map((estimand) =>
        Number(
          bandHolds(result[estimand] ?? [], ({ treatment, time }) =>
            truth.response({ estimand, at: time, treatment }),
          ),
        ),
      ),
      warned: Number(result.warnings.length > 0),
    }));
    for await (const { design, kept } of runs) {
      for (const [at, { estimand }] of kept[0].effects.entries()) {
        const own = kept.map(({ effects }) => effects[at]);
        const errors = own.map(({ error }) => error);
        const covered = own.map(({ covers }) => covers);
        const coverage = jackknife(covered, mean);
        const curve = ["survival", "incidence"].indexOf(estimand);
        const band = jackknife(kept, (some) => mean(some.map(({ bands }) => bands[curve])));
        rows.push([
          design,
          estimand,
          formatFigure(jackknife(errors, mean), 4),
          formatNumber(Math.sqrt(mean(errors.map((error) => error ** 2))), 4),
          formatFigure(coverage, 3),
          curve < 0 ? "" : formatFigure(band, 3),
          formatNumber(mean(kept.map(({ warned }) => warned)), 2),
        ]);
        targets.push(
          ...nominalCoverage(`${design}, ${estimand}: coverage`, coverage),
          ...nominalCoverage(`${design}, ${estimand}: band`, band),
        );
        if (design !== "short-follow-up") continue;
        const significant = { ...coverage, value: 1 - coverage.value };
        targets.push(...atMost(`${design}, ${estimand}: significant`, significant, 0.08));
      }
    }
    const header = ["Design", "Difference in", "Bias", "RMSE", "Coverage", "Band", "Warned"];
    const note = "At 24 months. A band must hold both arms' curves at every time.";
    return { blocks: [note, { header, rows }], targets };
  },
};

/** @type {Study} */
const peerStudy = {
  name: "peers-survival",
  title: "Times to an event beside grf",
  onRequest: true,
  async run(context) {
    const peers = new RPeers();
    const rows = [];
    const targets = [];
    const runs = analysed(context, 30, async (result, drawn, seconds) => {
      const [effect] = result.effects.filter(({ estimand }) => estimand === "restricted-mean");
      const theirs = await peers.answer("survival", drawn, result.settings.seed);
      const truth = drawn.truth.effect(effect);
      return [effect.estimate - truth, theirs.estimate - truth, seconds, theirs.seconds];
    });
    try {
      for await (const { design, kept } of runs) {
        /** @type {(some: readonly number[][], at: number) => number} */
        const rmse = (some, at) => Math.sqrt(mean(some.map((row) => row[at] ** 2)));
        /** @type {(some: readonly number[][], at: number) => number} */
        const time = (some, at) => mean(some.map((row) => row[at]));
        const ratio = jackknife(kept, (some) => rmse(some, 0) / rmse(some, 1));
        const share = jackknife(kept, (some) => time(some, 2) / time(some, 3));
        const cells = [rmse(kept, 0), rmse(kept, 1), time(kept, 2), time(kept, 3)];
        rows.push([design, ...cells.map((cell) => formatNumber(cell, 3))]);
        targets.push(
          ...atMost(`${design}: RMSE over grf's`, ratio, 1),
          ...atMost(`${design}: CPU time over grf's`, share, 0.2),
        );
      }
    } catch (error) {
      if (!(error instanceof NoR)) throw error;
      return { blocks: [], skipped: `needs R with grf and dbarts, and ${error.message}.` };
    } finally {
      await peers.close();
    }
    const note =
      "The difference in restricted means at 24 months, on the same samples. grf is `causal_survival_forest` with its defaults, on one thread.";
    const header = ["Design", "RMSE", "grf's", "CPU seconds", "grf's"];
    return { blocks: [note, { header, rows }], targets };
  },
};

/** @type {Study} */
const rotterdamStudy = {
  name: "rotterdam",
  title: "Hormone therapy in the Rotterdam tumour bank",
  files: ["rotterdam.csv", "rotterdam_competing.csv"],
  async run({ settings }) {
    const bnnw = await importPackage(settings.packageFolder);
    const covariates = ["age", "meno", "size", "grade", "nodes", "pgr", "er"];
    const death = { outcome: "dtime", status: "death" };
    const first = { outcome: "etime", status: "event" };
    const where = { nodes: { min: 1 } };
    /** @type {[string, string, Partial<import("bnnw").EstimateOptions> & { outcome: string }][]} */
    const questions = [
      ["Death, with nodes", "rotterdam.csv", { ...death, where }],
      ["Death, the treated", "rotterdam.csv", { ...death, population: "treated" }],
      ["Recurrence, with nodes", "rotterdam_competing.csv", { ...first, event: 1, where }],
      ["Death first, with nodes", "rotterdam_competing.csv", { ...first, event: 2, where }],
    ];
    const rows = [];
    for (const [label, file, options] of questions) {
      const asked = { treatment: "hormon", covariates, horizons: [1826], ...options };
      const { effects } = await bnnw.estimate(await readDataFile(bnnw, file), asked);
      for (const { estimand, estimate, stdError } of effects) {
        rows.push([label, estimand, formatFigure({ value: estimate, error: Number(stdError) }, 3)]);
      }
    }
    return { blocks: [{ header: ["Question", "Difference at 1,826 days in", "Estimate"], rows }] };
  },
};

export const survivalStudies = [coverageStudy, rotterdamStudy, peerStudy];
