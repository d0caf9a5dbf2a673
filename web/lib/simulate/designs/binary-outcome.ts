import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent, membership, twoLevels } from "../design.js";
import { exceedsZero } from "../law.js";
import { logistic } from "../math.js";

const shift = (treatment: number) => -0.6 + 0.8 * treatment;

export const binaryOutcome: Design = {
  name: "binary-outcome",
  title: "A yes-or-no outcome",
  description:
    "Rows that are likely to succeed anyway are more often treated. Treatment truly raises the chance of success from 35% to 55%.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const treatment = random.bernoulli(logistic(index));
      return { covariates, treatment, outcome: Number(baseline + shift(treatment) > 0) };
    }),
    law: (treatment, among) =>
      exceedsZero(
        backgroundLaw({
          shift: () => shift(treatment),
          chance: (index) => membership(among, logistic(index)),
        }),
      ),
  },
};
