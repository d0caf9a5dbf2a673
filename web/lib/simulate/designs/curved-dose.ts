import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent } from "../design.js";

const curve = (dose: number) => 1 + 0.5 * dose - 0.25 * dose ** 2;

export const curvedDose: Design = {
  name: "curved-dose",
  title: "A dose that stops helping",
  description:
    "The true response peaks at a dose of 1 and then falls, but confounding makes higher doses look better than they are.",
  treatmentType: "continuous",
  model: {
    shape: { degree: 2 },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const dose = 0.6 * index + random.normal();
      return { covariates, treatment: dose, outcome: baseline + curve(dose) };
    }),
    law: (dose) => backgroundLaw({ shift: () => curve(dose) }),
  },
};
