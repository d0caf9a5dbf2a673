import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, membership, twoLevels } from "../design.js";
import { normalCdf } from "../math.js";

const effectSd = 0.7;

export const clustered: Design = {
  name: "clustered",
  title: "Rows in clusters",
  description:
    "Clusters of 5 to 15 rows share a taste for the treatment and a shock to the outcome. Intervals that ignore this are too narrow. The true effect is 1.",
  treatmentType: "discrete",
  model: {
    shape: twoLevels,
    options: { cluster: "cluster" },
    *units(random) {
      for (let cluster = 1; ; cluster++) {
        const [taste = 0, shock = 0, gain = 0, trait = 0] = random.normals(4);
        for (let left = 5 + random.below(11); left > 0; left--) {
          const { covariates, index, baseline } = drawBackground(random);
          // A covariate that identifies the cluster lets learners leak across careless folds.
          covariates[7] = trait;
          const treatment = Number(0.6 * index + 0.8 * taste + 0.6 * random.normal() > 0);
          const outcome = baseline + shock + treatment * (1 + effectSd * gain);
          yield { covariates, treatment, outcome, cluster };
        }
      }
    },
    law: (treatment, among) =>
      backgroundLaw({
        shift: () => treatment,
        variance: 1 + treatment * effectSd ** 2,
        chance: (index) => membership(among, normalCdf(0.6 * index)),
      }),
  },
};
