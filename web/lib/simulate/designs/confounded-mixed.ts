import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent } from "../design.js";
import { logistic } from "../math.js";

const curve = (dose: number) => (dose === 0 ? 0 : 0.5 + 0.5 * dose);

export const confoundedMixed: Design = {
  name: "confounded-mixed",
  title: "No dose, or some dose",
  description:
    "About a third of the rows take nothing, and the rest a dose between 0 and 4. Taking any truly adds 0.5, and each unit 0.5 more.",
  treatmentType: "mixed",
  model: {
    shape: { degree: 1 },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const takesAny = random.bernoulli(logistic(0.7 + index));
      const dose = takesAny * 4 * logistic(0.6 * index + random.normal());
      return { covariates, treatment: dose, outcome: baseline + curve(dose) };
    }),
    law: (dose) => backgroundLaw({ shift: () => curve(dose) }),
  },
};
