import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent, membership, twoLevels } from "../design.js";
import { logistic } from "../math.js";

/** The sample's mean of two traits that are standard normal in the population. */
const oversampling = 0.4;

export const survey: Design = {
  name: "survey",
  title: "A survey with sampling weights",
  description:
    "The survey over-samples those who gain most. The effect is 1.4 in the sample, and 1 in the population that the weights restore.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    options: { weights: "weight" },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      // One trait is a covariate; only the weights know the other.
      const recorded = oversampling + random.normal();
      const traits = recorded + oversampling + random.normal();
      covariates[7] = recorded;
      const treatment = random.bernoulli(logistic(index));
      const outcome = baseline + treatment * (1 + 0.5 * traits);
      const weight = 1000 * Math.exp(oversampling ** 2 - oversampling * traits);
      return { covariates, treatment, outcome, weight };
    }),
    law: (treatment, among) =>
      backgroundLaw({
        shift: () => treatment,
        variance: 0.5 * treatment,
        chance: (index) => membership(among, logistic(index)),
      }),
  },
};
