// Confounded samples whose effect is known for each row. Each seed draws a surface of its own.
import { mean } from "../../lib/statistics.mjs";
import { Draws, logistic } from "../draws.mjs";

/** @typedef {(row: number) => number} Surface */
/** @typedef {{ data: Record<string, Float64Array>, effects: number[], covariates: string[] }} Known */
/** @typedef {(pick: () => Surface, draws: Draws) => Surface} Term */

/** @param {number[]} values */
function standardised(values) {
  const centre = mean(values);
  const spread = Math.sqrt(mean(values.map((value) => (value - centre) ** 2))) || 1;
  return values.map((value) => (value - centre) / spread);
}

/** @type {(shape: (x: number, y: number, shift: number) => number) => Term} */
const termOf = (shape) => (pick, draws) => {
  const [x, y, shift] = [pick(), pick(), 0.5 * draws.normal()];
  return (row) => shape(x(row), y(row), shift);
};

const line = termOf((x) => x);
const step = termOf((x, _, shift) => 2 * Number(x > shift));
const wave = termOf((x, _, shift) => 1.4 * Math.sin(1.5 * x + 3 * shift));
const bowl = termOf((x, _, shift) => 0.6 * (x - shift) ** 2);
const corner = termOf((x, y, shift) => 2.3 * Number(x > shift && y < -shift));
const product = termOf((x, y, shift) => x * (y + shift));
const ridge = termOf((x, y, shift) => 3 * logistic(2 * (x + y - shift)));
const ALL = [line, step, wave, bowl, corner, product, ridge];

/** The kinds of term in an effect, and how many there are. */
export const SURFACES = {
  constant: { terms: [line], count: 0 },
  "one step": { terms: [step], count: 1 },
  "many slopes": { terms: [line], count: 10 },
  smooth: { terms: [wave, bowl, ridge], count: 3 },
  interactions: { terms: [corner, product], count: 3 },
  mixed: { terms: ALL, count: 6 },
};

/**
 * The effect has a mean of 1 and a standard deviation of 0.8, and the noise one of 1.
 * @param {Float64Array[]} columns
 * @param {{ terms: Term[], count: number }} surface
 * @param {Draws} draws
 * @returns {Known}
 */
export function withSurface(columns, { terms, count }, draws) {
  const scaled = columns.map((own) =>
    standardised([...own]).map((value) => Math.max(-3, Math.min(3, value))),
  );

  /** @type {(kinds: Term[], size: number) => number[]} */
  const sumOf = (kinds, size) => {
    const pick = () => {
      const column = draws.pick(scaled);
      return (/** @type {number} */ row) => column[row];
    };
    const parts = Array.from({ length: size }, () => ({
      weight: draws.pick([-1, 1]) * (0.5 + draws.uniform()),
      at: draws.pick(kinds)(pick, draws),
    }));
    return standardised(
      scaled[0].map((_, row) => parts.reduce((sum, { weight, at }) => sum + weight * at(row), 0)),
    );
  };
  const [confounder, others] = [sumOf([line, line, step, ridge], 4), sumOf(ALL, 5)];
  const effects = sumOf(terms, count).map((value) => 1 + 0.8 * value);
  const treatment = Float64Array.from(confounder, (own) =>
    Number(draws.uniform() < logistic(own - 0.3)),
  );
  const outcome = treatment.map(
    (treated, row) => confounder[row] + others[row] + treated * effects[row] + draws.normal(),
  );
  const covariates = columns.map((_, at) => `x${at + 1}`);
  const named = Object.fromEntries(covariates.map((name, at) => [name, columns[at]]));
  return { data: { treatment, outcome, ...named }, effects, covariates };
}

/**
 * On ten covariates: eight that are normal and correlated, and two of 0 and 1.
 * @param {keyof typeof SURFACES} name
 * @param {number} rows
 * @param {number} seed
 */
export function drawSurface(name, rows, seed) {
  const draws = new Draws(seed);
  const shared = draws.normals(rows);
  const columns = Array.from({ length: 10 }, (_, at) =>
    Float64Array.from(shared, (own) => {
      const value = 0.45 * own + 0.9 * draws.normal();
      return at < 8 ? value : Number(value > 0.3);
    }),
  );
  return withSurface(columns, SURFACES[name], draws);
}
