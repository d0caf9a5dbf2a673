import { backgroundLaw, drawBackground } from "../confounding.js";
import { type Design, independent } from "../design.js";

const levels = [0, 1, 2];

function chance(level: number, index: number): number {
  const odds = (of: number) => Math.exp(0.6 * of * index);
  return odds(level) / (odds(0) + odds(1) + odds(2));
}

/** Averages 0, 1 and 1.5 at the three levels. */
function effect(level: number, index: number): number {
  return (1.25 * level - 0.25 * level ** 2) * (1 + 0.3 * index);
}

export const confoundedLevels: Design = {
  name: "confounded-levels",
  title: "Three levels of a treatment",
  description:
    "Rows that would do well anyway tend to get higher levels. Levels 1 and 2 truly add 1 and 1.5 to the mean outcome.",
  treatmentType: "discrete",
  model: {
    shape: { levels },
    units: independent((random) => {
      const { covariates, index, baseline } = drawBackground(random);
      const draw = random.uniform();
      const treatment = Number(draw > chance(0, index)) + Number(draw > 1 - chance(2, index));
      return { covariates, treatment, outcome: baseline + effect(treatment, index) };
    }),
    law: (treatment, among) =>
      backgroundLaw({
        shift: (index) => effect(treatment, index),
        chance: (index) => (among === null ? 1 : chance(among, index)),
      }),
  },
};
