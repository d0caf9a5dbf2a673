import { type Design, independent, membership, twoLevels } from "../design.js";
import { normalMixture } from "../law.js";
import { dot, logistic } from "../math.js";
import { normalNodes } from "../quadrature.js";

const onTreatment = [-1, 0.5, -0.25, -0.1];
const onOutcome = [27.4, 13.7, 13.7, 13.7];

export const kangSchafer: Design = {
  name: "kang-schafer",
  title: "Kang and Schafer's hard case",
  description:
    "The four confounders are seen only through distorting transformations, and the outcome has almost no noise to hide a bias in. The true effect is 10.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    units: independent((random) => {
      const latent = random.normals(4);
      const [z1 = 0, z2 = 0, z3 = 0, z4 = 0] = latent;
      const treatment = random.bernoulli(logistic(dot(onTreatment, latent)));
      const outcome = 210 + 10 * treatment + dot(onOutcome, latent) + random.normal();
      const covariates = [
        Math.exp(z1 / 2),
        z2 / (1 + Math.exp(z1)) + 10,
        ((z1 * z3) / 25 + 0.6) ** 3,
        (z2 + z4 + 20) ** 2,
      ];
      return { covariates, treatment, outcome };
    }),
    law(treatment, among) {
      // The outcome is normal given the log odds of treatment.
      const logOddsSd = Math.hypot(...onTreatment);
      const slope = dot(onTreatment, onOutcome) / logOddsSd;
      const sd = Math.sqrt(dot(onOutcome, onOutcome) - slope ** 2 + 1);
      return normalMixture(
        normalNodes().map(({ z, weight }) => ({
          weight: weight * membership(among, logistic(logOddsSd * z)),
          mean: 210 + 10 * treatment + slope * z,
          sd,
        })),
      );
    },
  },
};
