import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent } from "../design.js";
import { exceedsZero } from "../law.js";

const shift = (dose: number) => -0.5 + 0.5 * dose;

export const binaryOutcomeDose: Design = {
  name: "binary-outcome-dose",
  title: "A dose and a yes-or-no outcome",
  description:
    "The chance of success follows a probit curve in the dose, which confounding makes look steeper than it is.",
  treatmentType: "continuous",
  model: {
    shape: { degree: 1 },
    options: { link: "probit" },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const dose = 0.6 * index + random.normal();
      return { covariates, treatment: dose, outcome: Number(baseline + shift(dose) > 0) };
    }),
    law: (dose) => exceedsZero(backgroundLaw({ shift: () => shift(dose) })),
  },
};
