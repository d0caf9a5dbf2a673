import { type Design, independent, membership, twoLevels } from "../design.js";
import { type Family, mixture } from "../law.js";
import { dot } from "../math.js";

/** The paper does not give γ. */
const gamma = [0.4, 0.3, 0.2, 0.1];

/** Y = scale · (U ≤ knee ? U²/knee : U), for a uniform U. */
interface Bent {
  weight: number;
  knee: number;
  scale: number;
}

const bend = (treatment: number, propensity: number) =>
  treatment === 1 ? { knee: 1 - propensity, scale: 2 } : { knee: propensity, scale: 1 };

const bentFamily: Family<Bent> = {
  mean: ({ knee, scale }) => scale * (0.5 - knee ** 2 / 6),
  cdf({ knee, scale }, y) {
    const u = Math.min(1, Math.max(0, y / scale));
    return u <= knee ? Math.sqrt(u * knee) : u;
  },
  shortfall({ knee, scale }, y) {
    const u = Math.min(1, Math.max(0, y / scale));
    const inside = u <= knee ? (2 / 3) * u * Math.sqrt(u * knee) : knee ** 2 / 6 + u ** 2 / 2;
    return scale * inside + Math.max(0, y - scale);
  },
};

/** Proportional to the density of Σ widths[j]·Uⱼ: a cubic, differenced once for each uniform. */
function sumDensity(x: number, widths: readonly number[]): number {
  const [width, ...rest] = widths;
  if (width === undefined) return Math.max(0, x) ** (gamma.length - 1);
  return sumDensity(x, rest) - sumDensity(x - width, rest);
}

export const paperBinary: Design = {
  name: "paper-binary",
  title: "The paper's binary design",
  description:
    "Fifty covariates with hardly any confounding: a test of stability in small samples. The true effect is 0.458.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    units: independent((random) => {
      const covariates = Array.from({ length: 50 }, () => 0.3 + 0.4 * random.uniform());
      const propensity = dot(gamma, covariates);
      const treatment = random.bernoulli(propensity);
      const { knee, scale } = bend(treatment, propensity);
      const u = random.uniform();
      return { covariates, treatment, outcome: scale * (u <= knee ? u ** 2 / knee : u) };
    }),
    law(treatment, among) {
      const steps = 1000;
      const members = Array.from({ length: steps }, (_, step) => {
        const sum = (step + 0.5) / steps;
        const propensity = 0.3 + 0.4 * sum;
        const weight = sumDensity(sum, gamma) * membership(among, propensity);
        return { weight, ...bend(treatment, propensity) };
      });
      return mixture(bentFamily, members);
    },
  },
};
