import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { columnsOf, withColumnsFile } from "../../lib/columns.mjs";
import { acicFiles, readDataFile } from "../../lib/datasets.mjs";
import { LineProcess } from "../../lib/line-process.mjs";
import { importPackage } from "../../lib/package.mjs";
import { root } from "../../lib/paths.mjs";
import { prepareR } from "../../lib/r.mjs";
import { formatFigure, formatNumber } from "../../lib/report.mjs";
import { jackknife, mean } from "../../lib/statistics.mjs";
import { preparePython } from "../../lib/tools.mjs";
import { drawSurface, SURFACES, withSurface } from "../designs/surfaces.mjs";
import { Draws } from "../draws.mjs";
import { atLeast, atMost } from "../tables.mjs";

/** @typedef {import("../context.mjs").Study} Study */
/** @typedef {import("../designs/surfaces.mjs").Known} Known */
/** @typedef {import("bnnw").Targeting} Targeting */
/** @typedef {Parameters<Study["run"]>[0]["settings"]} Settings */
/** @typedef {{ values: number[], seconds: number, version: string }} PeerAnswer */

const names = /** @type {(keyof typeof SURFACES)[]} */ (Object.keys(SURFACES));
const COST = 1;

/** @type {(settings: Settings, usual: number) => number[]} */
const seedsOf = ({ samples, quick, firstSeed }, usual) =>
  Array.from({ length: samples ?? Math.ceil(usual / (quick ? 20 : 1)) }, (_, at) => firstSeed + at);

/** @type {(settings: Settings, known: Known, seed: number) => Promise<Targeting>} */
async function targetOn(settings, { data, covariates }, seed) {
  const { estimate } = await importPackage(settings.packageFolder);
  const roles = { treatment: "treatment", outcome: "outcome", covariates };
  const options = { ...roles, targeting: { cost: COST }, seed, workers: 0, ...settings.options };
  return /** @type {Targeting} */ ((await estimate(data, options)).targeting);
}

/** Starts each peer when it is first needed. Answers are kept under build/, since they take long. */
class Peers {
  /** @type {Map<string, LineProcess>} */
  #started = new Map();

  /** @param {Settings} settings */
  constructor(settings) {
    this.settings = settings;
  }

  /** @type {(peer: "grf" | "econml", question: string, columns: Float64Array[]) => Promise<PeerAnswer>} */
  async ask(peer, question, columns) {
    const script = join(root, "bench/lib", peer === "grf" ? "effects-peer.R" : "effects_peer.py");
    const hash = createHash("sha256").update(readFileSync(script)).update(question);
    for (const column of columns) hash.update(column);
    const kept = join(root, "build/peers", `${hash.digest("hex")}.json`);
    if (!existsSync(kept)) {
      const lines = this.#started.get(peer) ?? new LineProcess(await this.#program(peer), [script]);
      this.#started.set(peer, lines);
      const answer = await withColumnsFile(columns, (file) => lines.ask([question, 1, file]));
      mkdirSync(dirname(kept), { recursive: true });
      writeFileSync(kept, JSON.stringify(answer));
    }
    return JSON.parse(readFileSync(kept, "utf8"));
  }

  /** @param {"grf" | "econml"} peer */
  async #program(peer) {
    return peer === "grf" ? prepareR(["grf"]) : (await preparePython(this.settings.python)).python;
  }

  async close() {
    for (const lines of this.#started.values()) await lines.close();
  }
}

/** @type {(predictions: number[], effects: number[]) => number} */
function trueArea(predictions, effects) {
  const order = [...effects.keys()].sort((a, b) => predictions[b] - predictions[a]);
  let sum = 0;
  const tops = order.map((row, at) => {
    sum += effects[row];
    return sum / (at + 1);
  });
  return mean(tops) - mean(effects);
}

/** @type {(row: import("bnnw").Interval, truth: number) => number} */
const covers = ({ lower, upper }, truth) =>
  Number(Number(lower) <= truth && truth <= Number(upper));

/** @type {Study} */
const sizeStudy = {
  name: "targeting-size",
  title: "Targeting: a constant effect under confounding, 1,000 rows",
  async run({ settings }) {
    const found = [];
    for (const seed of seedsOf(settings, 400))
      found.push(
        await targetOn(settings, drawSurface("constant", settings.rows ?? 1000, seed), seed),
      );
    const rejected = found.map(({ area }) => Number(Number(area.pValue) < 0.05));
    const urged = found.filter(({ rule }) => rule.recommended).length;
    return {
      blocks: [`A rule was recommended in ${urged} of ${found.length} samples.`],
      targets: atMost("the area's test: size", jackknife(rejected, mean), 0.07),
    };
  },
};

/** @type {Study} */
const coverageStudy = {
  name: "targeting-coverage",
  title: "Targeting: effects that differ, 1,000 rows",
  async run({ settings }) {
    /** @type {Record<string, number>[]} */
    const hits = [];
    for (const seed of seedsOf(settings, 200)) {
      const known = drawSurface(
        names[1 + (seed % (names.length - 1))],
        settings.rows ?? 1000,
        seed,
      );
      const { area, predictions, rule } = await targetOn(settings, known, seed);
      const value = mean(known.effects.map((own, row) => Number(rule.choices[row]) * (own - COST)));
      hits.push({
        area: covers(area, trueArea(/** @type {number[]} */ (predictions), known.effects)),
        "rule over no one": covers(rule.value, value),
        "rule over everyone": covers(rule.overEveryone, value - (mean(known.effects) - COST)),
        power: Number(Number(area.pValue) < 0.05),
      });
    }
    const share = (/** @type {string} */ key) =>
      jackknife(
        hits.map((own) => own[key]),
        mean,
      );
    return {
      blocks: [
        `The truths are those of the reported ranking and rule, on the sample's own effects. The test rejected in ${formatFigure(share("power"))} of ${hits.length} samples.`,
      ],
      targets: ["area", "rule over no one", "rule over everyone"].flatMap((key) =>
        atLeast(`${key}: coverage`, share(key), 0.9),
      ),
    };
  },
};

/** @type {Study} */
const errorStudy = {
  name: "targeting-peers",
  title: "Targeting: the error of each row's effect, beside grf and EconML, 1,000 rows",
  onRequest: true,
  files: [acicFiles.covariates],
  async run({ settings }) {
    const rows = settings.rows ?? 1000;
    const acic = await readDataFile(
      await importPackage(settings.packageFolder),
      acicFiles.covariates,
    );
    const [treatment, outcome, ...covariates] = [
      "x_1",
      "x_1",
      ...acic.columns.map(({ name }) => name),
    ];
    const real = columnsOf(acic, { treatment, outcome, covariates }).slice(2);
    /** @type {[string, (seed: number) => Known][]} */
    const designs = names.map((name, at) => [
      name,
      (seed) => drawSurface(name, rows, 100 * seed + at),
    ]);
    for (const [at, name] of /** @type {const} */ (["interactions", "mixed"]).entries()) {
      const columns = real.map((column) => column.slice(0, rows));
      designs.push([
        `ACIC 2016's covariates, ${name}`,
        (seed) => withSurface(columns, SURFACES[name], new Draws(100 * seed + at)),
      ]);
    }
    const versions = new Set(["bnnw"]);
    const errors = [];
    const peers = new Peers(settings);
    for (const [, draw] of designs) {
      /** @type {number[][]} */
      const own = [];
      for (const seed of seedsOf(settings, 3)) {
        const known = draw(seed);
        const all = [/** @type {number[]} */ ((await targetOn(settings, known, seed)).predictions)];
        for (const peer of /** @type {const} */ (["grf", "econml"])) {
          const { values, version } = await peers.ask(peer, "effects", Object.values(known.data));
          versions.add(version);
          all.push(values);
        }
        own.push(
          all.map((values) =>
            Math.sqrt(mean(values.map((value, row) => (value - known.effects[row]) ** 2))),
          ),
        );
      }
      errors.push(own);
    }
    await peers.close();
    const means = (/** @type {number[][]} */ some) =>
      [0, 1, 2].map((at) => mean(some.map((own) => own[at])));
    const [ours, ...theirs] = means(errors.flat());
    const labels = [...designs.map(([name]) => name), "All"];
    const table = [...errors, errors.flat()].map((some, at) => [
      labels[at],
      ...means(some).map((value) => formatNumber(value)),
    ]);
    const best = Math.min(...theirs);
    return {
      blocks: [{ header: ["Root mean square error", ...versions], rows: table }],
      targets: [
        {
          what: "mean error",
          measured: formatNumber(ours),
          reach: `< ${formatNumber(best)}`,
          met: ours < best,
        },
      ],
    };
  },
};

/** @type {Study} */
const hillstromStudy = {
  name: "targeting-hillstrom",
  title: "Targeting: Hillstrom's e-mail for women's goods, on visits",
  onRequest: true,
  files: ["hillstrom.csv"],
  async run({ settings }) {
    const bnnw = await importPackage(settings.packageFolder);
    const table = await readDataFile(bnnw, "hillstrom.csv");
    const covariates = ["recency", "history", "mens", "womens", "zip_code", "newbie", "channel"];
    const roles = { treatment: "segment", outcome: "visit", covariates };
    const start = process.cpuUsage();
    const result = await bnnw.estimate(table, {
      ...roles,
      where: { segment: ["none", "womens"] },
      randomized: true,
      targeting: { cost: 0.04 },
      workers: 0,
    });
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6;
    const { area, rule } = /** @type {Targeting} */ (result.targeting);
    // The segments are numbered in alphabetical order: mens, none, womens.
    const all = columnsOf(table, roles);
    const columns = all.map((own) => own.filter((_, row) => all[0][row] > 0));
    columns[0] = columns[0].map((segment) => segment - 1);
    const peers = new Peers(settings);
    const grf = await peers.ask("grf", "area", columns).finally(() => peers.close());
    const gap = Math.abs(area.estimate - grf.values[0]) / grf.values[1];
    const times = grf.seconds / seconds;
    const line = (/** @type {(number | null)[]} */ figures) =>
      figures.map((own) => formatNumber(Number(own), 4));
    return {
      blocks: [
        {
          header: ["Program", "AUTOC", "Standard error", "CPU seconds"],
          rows: [
            ["bnnw", ...line([area.estimate, area.stdError, seconds])],
            [grf.version, ...line([...grf.values, grf.seconds])],
          ],
        },
        `At a cost of 0.04: ${rule.text}`,
      ],
      targets: [
        {
          what: "gap, in grf's standard errors",
          measured: formatNumber(gap),
          reach: "< 2",
          met: gap < 2,
        },
        { what: "times as fast", measured: formatNumber(times), reach: "≥ 10", met: times >= 10 },
      ],
    };
  },
};

export const targetingStudies = [sizeStudy, coverageStudy, errorStudy, hillstromStudy];
