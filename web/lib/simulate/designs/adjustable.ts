import { type Design, independent, type Model, membership, twoLevels } from "../design.js";
import { normalMixture } from "../law.js";
import { findRoot, logistic, normalCdf, normalShortfall } from "../math.js";
import { brokenNormalNodes, normalNodes } from "../quadrature.js";

const bendAt = 0.5;

/** Rows high in x1 gain less. Where they are all treated, nothing in the data shows it. */
function gainBesideAverage(x1: number): number {
  return 2 * (normalShortfall(-bendAt) - Math.max(x1 - bendAt, 0));
}

function createModel(parameters: Record<string, number>): Model {
  const { strength = 0, hidden = 0, overlap = 0, effect = 0, spread = 0 } = parameters;
  const alwaysTreatedAbove = overlap < 1 ? findRoot((z) => normalCdf(z) - overlap, 0) : Infinity;
  const propensity = (x1: number, otherPull: number) =>
    x1 > alwaysTreatedAbove ? 1 : logistic(0.8 * strength * x1 + otherPull);
  const outcomeFromX1 = (treatment: number, x1: number) =>
    x1 + (treatment === 1 ? effect : -gainBesideAverage(x1));
  const noiseSd = (treatment: number) => (treatment === 1 ? spread : 1);
  return {
    shape: twoLevels,
    units: independent((random) => {
      const covariates = random.normals(5);
      const [x1 = 0, x2 = 0] = covariates;
      const unseen = hidden * random.normal();
      const treatment = random.bernoulli(propensity(x1, 0.4 * strength * x2 + unseen));
      const noise = noiseSd(treatment) * random.normal();
      const outcome = outcomeFromX1(treatment, x1) + 0.5 * x2 + unseen + noise;
      return { covariates, treatment, outcome };
    }),
    law(treatment, among) {
      // x2 and the hidden confounder act through two jointly normal sums: a pull on the treatment
      // and a term in the outcome, which is regressed on the pull here.
      const pullSd = Math.hypot(0.4 * strength, hidden);
      const slope = pullSd > 0 ? (0.4 * strength * 0.5 + hidden ** 2) / pullSd : 0;
      const sd = Math.sqrt(0.5 ** 2 + hidden ** 2 - slope ** 2 + noiseSd(treatment) ** 2);
      const pulls = normalNodes();
      return normalMixture(
        brokenNormalNodes([bendAt, alwaysTreatedAbove]).flatMap((x1) => {
          const fromX1 = outcomeFromX1(treatment, x1.z);
          return pulls.map(({ z, weight }) => ({
            weight: x1.weight * weight * membership(among, propensity(x1.z, pullSd * z)),
            mean: fromX1 + slope * z,
            sd,
          }));
        }),
      );
    },
  };
}

export const adjustable: Design = {
  name: "adjustable",
  title: "Confounding that you set",
  description:
    "Five covariates, of which x1 and x2 confound. Parameters set how strongly, and can add a hidden confounder or take overlap away.",
  treatmentType: "discrete",
  parameters: {
    strength: {
      description: "How strongly x1 and x2 decide who is treated",
      min: 0,
      max: 4,
      default: 1,
    },
    hidden: {
      description: "How strongly an unrecorded variable drives treatment and outcome",
      min: 0,
      max: 2,
      default: 0,
    },
    overlap: {
      description: "The share of rows that can go untreated: those lowest in x1",
      min: 0.2,
      max: 1,
      default: 1,
    },
    effect: { description: "The true average effect", min: -5, max: 5, default: 1 },
    spread: {
      description: "The noise's standard deviation under treatment; without, it is 1",
      min: 0.5,
      max: 4,
      default: 1,
    },
  },
  model: createModel,
};
