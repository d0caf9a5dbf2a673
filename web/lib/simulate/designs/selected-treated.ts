import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent, membership, twoLevels } from "../design.js";
import { logistic } from "../math.js";

const propensity = (index: number) => logistic(-0.8 + index);
const effect = (index: number) => 1 + 1.5 * index;

export const selectedTreated: Design = {
  name: "selected-treated",
  title: "The effect on the treated",
  description:
    "Those who gain most choose the treatment, so its effect on the treated is about 1.5 while its effect on everyone is 1.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    options: { population: "treated" },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const treatment = random.bernoulli(propensity(index));
      return { covariates, treatment, outcome: baseline + treatment * effect(index) };
    }),
    law: (treatment, among) =>
      backgroundLaw({
        shift: (index) => treatment * effect(index),
        chance: (index) => membership(among, propensity(index)),
      }),
  },
};
