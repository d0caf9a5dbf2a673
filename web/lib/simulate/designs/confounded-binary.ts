import { confoundingIndex } from "../confounding.js";
import { type Design, independent, membership, twoLevels } from "../design.js";
import { type Normal, normalMixture } from "../law.js";
import { logistic } from "../math.js";
import { normalNodes } from "../quadrature.js";

const curved = (x1: number, x3: number) => Math.sin(2 * x1) + 0.5 * x3 * x3;

export const confoundedBinary: Design = {
  name: "confounded-binary",
  title: "A treatment given or not",
  description:
    "Rows that would do well anyway are more often treated, so the raw difference is about twice the true effect of 1.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    units: independent((random) => {
      const covariates = random.normals(20);
      const [x1 = 0, x2 = 0, x3 = 0] = covariates;
      const index = confoundingIndex(covariates);
      const treatment = random.bernoulli(logistic(index));
      const outcome = treatment * (1 + 0.5 * x2) + 1.5 * index + curved(x1, x3) + random.normal();
      return { covariates, treatment, outcome };
    }),
    law(treatment, among) {
      // Given x1, x3 and the rest of the index, 0.4 x2 + 0.2 x4 + 0.1 x5, the outcome is normal.
      const restSd = Math.hypot(0.4, 0.2, 0.1);
      const x2OnRest = 0.4 / restSd;
      const sd = Math.sqrt(1 + (0.5 * treatment) ** 2 * (1 - x2OnRest ** 2));
      const [fine, coarse] = [normalNodes(0.35), normalNodes(0.8)];
      const members: Normal[] = [];
      for (const x1 of fine) {
        for (const x3 of fine) {
          const bend = curved(x1.z, x3.z);
          for (const rest of coarse) {
            const weight = x1.weight * x3.weight * rest.weight;
            if (weight < 1e-14) continue;
            const index = 0.5 * x1.z + 0.3 * x3.z + restSd * rest.z;
            const mean = treatment * (1 + 0.5 * x2OnRest * rest.z) + 1.5 * index + bend;
            members.push({ weight: weight * membership(among, logistic(index)), mean, sd });
          }
        }
      }
      return normalMixture(members);
    },
  },
};
