// Random tables of each kind that is mistaken for a cross-section. Each has its true effect.
import { Random } from "../../../web/lib/simulate/random.js";

const logistic = (x) => 1 / (1 + Math.exp(-x));
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

function person(random) {
  const x = random.normal();
  const treated = random.bernoulli(logistic(0.7 * x));
  return { x, sex: random.below(2), treated };
}

/** Treatment does nothing. Entry is staggered or not, and the treated drop out sooner. */
function followed(random, outcome) {
  const [rate, entry] = [0.02 + 0.04 * random.uniform(), random.below(2) * 40];
  const rows = times(800, () => {
    const own = person(random);
    const event = -Math.log(random.uniform()) / (rate * Math.exp(0.5 * own.x));
    const dropout = -Math.log(random.uniform()) / (0.003 * (1 + 2 * own.treated));
    const end = Math.min(dropout, 60 - entry * random.uniform());
    return { ...own, months: Math.ceil(10 * Math.min(event, end)) / 10, died: Number(event < end) };
  });
  return { rows, outcome, truth: 0 };
}

function copied(random, copiesOf) {
  const rows = times(500, () => {
    const own = person(random);
    const row = { ...own, score: own.treated + own.x + random.normal() };
    return times(copiesOf(row), () => row);
  });
  return { rows: rows.flat(), outcome: "score", truth: 1 };
}

export const KINDS = {
  "a length of follow-up": ["censored-outcome", (random) => followed(random, "months")],
  "a status": ["censored-outcome", (random) => followed(random, "died")],
  "a panel": [
    "panel-data",
    (random) => {
      const periods = 3 + random.below(6);
      const rows = times(60 + random.below(100), (unit) => {
        const { x, sex, treated } = person(random);
        const start = treated ? 1 + random.below(periods - 1) : Infinity;
        const level = x - 2 * treated + random.normal();
        return times(periods, (at) => {
          const on = Number(at >= start);
          const score = level - 0.3 * at + on + random.normal();
          return { county: 1000 + 3 * unit, year: 2001 + at, x, sex, treated: on, score };
        });
      });
      return { rows: rows.flat(), outcome: "score", truth: 1 };
    },
  ],
  "several rows for each person": [
    "repeated-rows",
    (random) => {
      const [most, spread] = [3 + random.below(6), 0.7 + random.uniform()];
      const rows = times(200, (at) => {
        const own = person(random);
        const level = own.treated + own.x + spread * random.normal();
        const row = () => ({ patient: 17 + at, ...own, score: level + random.normal() });
        return times(1 + random.below(most), row);
      });
      return { rows: rows.flat(), outcome: "score", truth: 1 };
    },
  ],
  "duplicated rows": ["repeated-rows", (random) => copied(random, () => 1 + random.below(3))],
  "oversampled rows": [
    "repeated-rows",
    (random) => copied(random, ({ score }) => (score > 2 ? 4 : 1)),
  ],
  "a share with its count": [
    "share-outcome",
    (random) => {
      const [full, digits] = [
        [1, 2],
        [1, 6],
        [100, 1],
      ][random.below(3)];
      const rows = times(300, () => {
        const [own, pupils] = [person(random), 20 + random.below(400)];
        const chance = 0.3 + 0.1 * own.treated + 0.1 * Math.tanh(own.x) + 0.2 * random.uniform();
        const passed = times(pupils, () => random.bernoulli(chance)).filter(Boolean).length;
        return { ...own, pupils, share: Number(((full * passed) / pupils).toFixed(digits)) };
      });
      return { rows, outcome: "share", frequency: "pupils", truth: 0.1 * full };
    },
  ],
  "codes for a status": [
    "codes-as-amounts",
    (random) => {
      const [first, second] = [0.1 + 0.15 * random.uniform(), 0.15 + 0.15 * random.uniform()];
      const rows = times(800, () => {
        const [own, lot] = [person(random), random.uniform()];
        const one = first + 0.15 * own.treated + 0.08 * Math.tanh(own.x);
        return { ...own, status: lot < one ? 1 : lot > 1 - second + 0.1 * own.treated ? 2 : 0 };
      });
      // The first effect is on the share of 0.
      return { rows, outcome: "status", truth: -0.05 };
    },
  ],
};

/** Without `isNamed`, the columns are shuffled and called v1, v2 and so on. */
export function tableOf(make, seed, isNamed) {
  const random = new Random(seed);
  const { rows, outcome, frequency, truth } = make(random);
  const order = Object.keys(rows[0])
    .map((name, at) => ({ name, place: isNamed ? at : random.uniform() }))
    .sort((a, b) => a.place - b.place)
    .map(({ name }) => name);
  const called = (name) => (isNamed ? name : `v${order.indexOf(name) + 1}`);
  const data = Object.fromEntries(
    order.map((name) => [called(name), rows.map((row) => row[name])]),
  );
  const options = {
    treatment: called("treated"),
    outcome: called(outcome),
    covariates: ["x", "sex"].map(called),
    ...(frequency && { frequency: called(frequency) }),
    workers: 0,
  };
  return { data, options, truth };
}

/** Independent rows of a few columns. Many are discrete, so that rows repeat by chance. */
export function soundTable(seed) {
  const random = new Random(seed);
  const shapes = [
    (z) => Number(z > 0.3),
    (z) => Math.max(1, Math.min(5, Math.round(3 + z))),
    (z) => Math.round(45 + 10 * z),
    (z) => Math.floor(Math.exp(0.7 * z)),
    (z) => `level ${Math.round(z)}`,
    (z) => (z < 0 ? 0 : Math.round(50 * Math.exp(z)) * 100),
    (z) => Math.round(1e4 * Math.exp(0.6 * z)),
    (z) => Math.round(10 * z) / 10,
  ];
  const kinds = seed % 2 ? 5 : shapes.length;
  const own = times(1 + random.below(6), () => shapes[random.below(kinds)]);
  const outcomeOf = shapes.toSpliced(4, 1)[random.below(kinds - 1)];
  const rows = times([200, 1000, 3000][random.below(3)], (at) => {
    const causes = random.normals(own.length);
    const index = (causes[0] + (causes[1] ?? 0)) / 2;
    const t = random.bernoulli(logistic(index));
    const y = outcomeOf(0.5 * t + index + 0.7 * random.normal());
    return {
      id: at + 1,
      t,
      y,
      ...Object.fromEntries(own.map((of, j) => [`x${j}`, of(causes[j])])),
    };
  });
  const covariates = own.map((_, j) => `x${j}`).slice(0, 1 + random.below(own.length));
  return { data: rows, options: { treatment: "t", outcome: "y", covariates } };
}
