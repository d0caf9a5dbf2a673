import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Memory } from "../../../web/app/analyse/worker/memory.js";
import { OPTION_NAMES } from "../../../web/lib/description/options.js";
import { EXTRAS } from "../../../web/lib/extras.js";
import { prepare } from "../../../web/lib/prepare/prepare.js";

const rows = 300;

function study(design) {
  const { data, options } = simulate(design, { rows });
  const column = (value) => Float64Array.from({ length: rows }, (_, row) => value(row));
  return {
    data: {
      ...data,
      outcome: column((row) => (row % 29 === 0 ? Number.NaN : data.outcome[row])),
      other: column((row) => +(data.x1[row] + data.x2[row] > 0)),
      high: column((row) => +(data.outcome[row] > 1)),
      side: column((row) => +(data.x3[row] > 0)),
      code: column((row) => row % 3),
      size: column((row) => 1 + (row % 2)),
      site: column((row) => Math.floor(row / 5)),
    },
    options: { ...options, covariates: ["x1", "x2", "side", "code"], folds: 2, bootstrap: 20 },
  };
}

/** Counts the tasks that ran, by their outputs. */
class CountingMemory extends Memory {
  made = 0;

  async open(sample) {
    const { take, keep } = await super.open(sample);
    return { take, keep: (...kept) => ++this.made && keep(...kept) };
  }
}

const answer = ({ data, options }, change, extras) =>
  estimate(data, { ...options, ...change, [EXTRAS]: extras }).catch((error) => {
    if (!error.code || error.code === "internal") throw error;
    return error.message;
  });

/** Other values for each option. Those that do not suit a treatment are refused alike. */
const changes = {
  treatment: ["other"],
  outcome: ["high", ["outcome", "high"]],
  instrument: ["other"],
  randomized: [true, { blocks: "side" }],
  strata: ["code"],
  covariates: [["x1", "x4", "side", "code"]],
  categorical: [["code"], []],
  missingCodes: [{ code: [2] }],
  where: [{ x2: { min: -1 } }],
  event: [0],
  status: ["side"],
  censored: [0],
  horizons: [[1]],
  missingOutcomes: ["drop"],
  duplicates: ["drop"],
  treatmentType: ["continuous"],
  reference: [1],
  curve: ["polynomial", "spline"],
  degree: [2, "bic"],
  link: ["probit"],
  doses: [[0.5, 1.5]],
  method: ["dnnw", "ipw", "goe", "unadjusted"],
  population: ["treated", "overlap"],
  treated: [0],
  subgroups: [["code", "side"], [{ column: "x1", cuts: [0] }], [{ column: "x1", cuts: [0.2] }]],
  benchmarks: [["x2"], ["x2", "x1"], [["x1", "x2"]]],
  oddsBounds: [[1.7], [1.3, 1.7]],
  targeting: [false, true, { cost: 1, covariates: ["x1"] }],
  quantiles: [[0.25], [0.25, 0.5]],
  expectiles: [[0.5], [0.7]],
  thresholds: [[0.5], [1]],
  weights: ["size"],
  frequency: ["size"],
  cluster: ["site"],
  // These need a panel, which has its own test.
  unit: [],
  time: [],
  comparison: [],
  folds: [3],
  repeats: [2],
  bootstrap: [0, 9, 170],
  confidence: [0.6],
  seed: [2],
  tuning: [
    { network: { hidden: [4] } },
    { boosting: { trees: 3 } },
    { calibration: { instruments: "basic" } },
    { balance: { strength: 2 } },
    { bootstrap: { widen: false } },
    { curve: { knots: 3 } },
  ],
  workers: [0, 1],
  signal: [new AbortController().signal],
  onProgress: [() => {}],
};
const singleChanges = Object.entries(changes).flatMap(([name, values]) =>
  values.map((value) => ({ [name]: value })),
);

test("every option is changed below", () => {
  expect(Object.keys(changes).sort()).toEqual([...OPTION_NAMES].sort());
});

const everything = { quantiles: [0.5], subgroups: ["side"], benchmarks: ["x1"] };

describe.each([
  ["confounded-binary", { ...everything, oddsBounds: [1.3] }],
  ["confounded-mixed", { ...everything, curve: "polynomial" }],
])("on %s, reuse changes no bit", (design, asked) => {
  const subject = study(design);

  test("after a change of any one option", async () => {
    const memory = new Memory();
    expect(await answer(subject, asked, { memory })).toHaveProperty("effects");
    let answered = 0;
    for (const change of singleChanges) {
      const options = { ...asked, ...change };
      const fresh = await answer(subject, options);
      expect(await answer(subject, options, { memory }), JSON.stringify(change)).toEqual(fresh);
      if (typeof fresh !== "string") answered++;
    }
    expect(answered).toBeGreaterThan(0.7 * singleChanges.length);
  });

  test("along any series of changes, however little is kept", async () => {
    const series = fc.array(fc.constantFrom(...singleChanges), { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(series, fc.nat(60_000), async (steps, mostBytes) => {
      const memory = new Memory(mostBytes);
      let options = asked;
      for (const change of steps) {
        const next = { ...options, ...change };
        const fresh = await answer(subject, next);
        expect(await answer(subject, next, { memory })).toEqual(fresh);
        expect(memory.bytes).toBeLessThanOrEqual(mostBytes);
        if (typeof fresh !== "string") options = next;
      }
    });
    await fc.assert(property, { seed: 19, numRuns: 5 });
  });
});

test("reuse changes no bit where a large sample makes its draws at once", async () => {
  const subject = simulate("confounded-binary", { rows: 12_000 });
  const memory = new Memory();
  const quick = { covariates: ["x1", "x2"], folds: 2 };
  for (const change of [
    { bootstrap: 80 },
    { bootstrap: 200 },
    { bootstrap: 80, confidence: 0.8 },
  ]) {
    const fresh = await answer(subject, { ...quick, ...change });
    expect(fresh.draws[0]).toHaveLength(change.bootstrap);
    expect(await answer(subject, { ...quick, ...change }, { memory })).toEqual(fresh);
  }
});

test("only the tasks that a change bears on run again", async () => {
  const subject = study("confounded-binary");
  const memory = new CountingMemory();
  const tasksFor = async (change) => {
    memory.made = 0;
    expect(await answer(subject, change, { memory })).toHaveProperty("effects");
    return memory.made;
  };
  const all = await tasksFor({});
  expect(await tasksFor({})).toBe(0);
  // Two folds of the learner, the fit and a block of draws, whatever place the quantile takes.
  expect(await tasksFor({ quantiles: [0.5] })).toBe(4);
  expect(await tasksFor({ quantiles: [0.25, 0.5] })).toBe(4);
  // For each of two groups: the balance, the allowance, the moments, the fit and a block of draws.
  expect(await tasksFor({ subgroups: ["side"] })).toBe(10);
  // The check of a polynomial's shape.
  expect(await tasksFor({ confidence: 0.9 })).toBe(1);
  expect(await tasksFor({ bootstrap: 30 })).toBe(1);
  // Two folds of each of four learners, the dictionary, the balance and the fit.
  expect(await tasksFor({ benchmarks: ["x1"] })).toBe(11);
  expect(await tasksFor({ benchmarks: ["x1", "x2"] })).toBe(11);
  expect(await tasksFor({ oddsBounds: [2] })).toBe(1);
  expect(await tasksFor({ repeats: 3 })).toBeGreaterThan(0);
  expect(await tasksFor({ repeats: 2 })).toBeLessThan(all);
  expect(await tasksFor({ seed: 2 })).toBe(all);
  subject.data.x1[7] += 1e-9;
  expect(await tasksFor({})).toBe(all);
});

test("a cancelled call leaves what it finished to the next", async () => {
  const subject = study("confounded-binary");
  const memory = new CountingMemory();
  const stop = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.5 && stop.abort("enough");
  const cancelled = answer(subject, { signal: stop.signal, onProgress }, { memory });
  await expect(cancelled).rejects.toBe("enough");
  const before = memory.made;
  expect(await answer(subject, {}, { memory })).toEqual(await answer(subject, {}));
  expect(memory.made - before).toBeLessThan(memory.made - 3);
});

test("a full memory drops the largest outputs of the oldest call, and never the running call's", async () => {
  const { data, options } = study("confounded-binary");
  const { sample } = prepare(data, options);
  const memory = new Memory(102_000);
  const [first, second, third] = await Promise.all([1, 2, 3].map(() => memory.open(sample)));
  first.keep("small", new Uint8Array(10_000));
  first.keep("large", new Uint8Array(40_000));
  second.keep("newer", new Uint8Array(45_000));
  third.keep("own", new Uint8Array(30_000));
  third.keep("too much", new Uint8Array(80_000));
  const held = ["small", "large", "newer", "own", "too much"].filter((key) => third.take(key));
  expect(held).toEqual(["small", "newer", "own"]);
});

test.each([
  ["confounded-levels", { repeats: 2, quantiles: [0.5] }],
  ["confounded-mixed", {}],
  ["confounded-binary", { outcome: "high", method: "aipw" }],
])(
  "on %s, the preview comes before the draws, with the result's effects",
  async (design, asked) => {
    const seen = [];
    const onProgress = ({ stage }) => stage === "bootstrap" && seen.push(stage);
    const onPreview = (preview) => seen.push(preview);
    const result = await answer(study(design), { ...asked, onProgress, workers: 1 }, { onPreview });
    const effects = result.effects.filter(({ estimand }) => estimand === "mean");
    expect(seen[0]).toEqual({
      reference: result.settings.reference,
      effects: effects.map(({ treatment, estimate }) => ({ treatment, estimate })),
      isChance: result.diagnostics.binaryOutcome,
      event: result.settings.event,
    });
  },
);

test("in a panel, reuse changes no bit", async () => {
  const subject = simulate("staggered", { rows: 1200 });
  subject.data.reversed = subject.data.unit.map((unit) => -unit);
  subject.data.merged = subject.data.time.map((year) => Math.max(year, 2016));
  const memory = new Memory();
  for (const change of [{}, { comparison: "not-yet" }, { unit: "reversed" }, { time: "merged" }]) {
    const options = { ...change, folds: 2, bootstrap: 20 };
    const fresh = await answer(subject, options);
    expect(fresh).toHaveProperty("cells");
    expect(await answer(subject, options, { memory })).toEqual(fresh);
  }
});
