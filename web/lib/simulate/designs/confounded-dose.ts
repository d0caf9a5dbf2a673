import { confoundingIndex } from "../confounding.js";
import { type Design, independent } from "../design.js";
import { normalMixture } from "../law.js";
import { normalNodes } from "../quadrature.js";

export const confoundedDose: Design = {
  name: "confounded-dose",
  title: "A dose with a straight response",
  description:
    "Rows that would do well anyway take higher doses. Each unit of dose truly adds 1 to the mean outcome.",
  treatmentType: "continuous",
  model: {
    shape: { degree: 1 },
    units: independent((random) => {
      const covariates = random.normals(20);
      const [x1 = 0, x2 = 0] = covariates;
      const index = confoundingIndex(covariates);
      const dose = 0.6 * index + random.normal();
      const outcome = 1 + dose * (1 + 0.3 * x2) + 1.5 * index + Math.sin(2 * x1) + random.normal();
      return { covariates, treatment: dose, outcome };
    }),
    law(dose) {
      // Given x1, the outcome is linear in x2 to x5 and the noise.
      const sd = Math.hypot(0.3 * dose + 1.5 * 0.4, 1.5 * 0.3, 1.5 * 0.2, 1.5 * 0.1, 1);
      return normalMixture(
        normalNodes().map(({ z, weight }) => {
          return { weight, mean: 1 + dose + 1.5 * 0.5 * z + Math.sin(2 * z), sd };
        }),
      );
    },
  },
};
