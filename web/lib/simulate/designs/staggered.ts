import { BnnwError } from "../../error.js";
import { type Design, type Model, twoLevels } from "../design.js";
import { normalMixture } from "../law.js";
import { brokenNormalNodes, normalNodes } from "../quadrature.js";

const FIRST_YEAR = 2015;
const PERIODS = [0, 1, 2, 3, 4, 5];
/** Units that are high in the index start sooner, and gain more. */
const COHORTS = [
  { start: 2, pull: 0.9, gain: 1.2 },
  { start: 3, pull: 0.7, gain: 1 },
  { start: 4, pull: 0.5, gain: 0.6 },
];
type Cohort = (typeof COHORTS)[number];

const indexOf = (x1: number, x2: number): number => 0.6 * x1 + 1.2 * (Math.abs(x2) - 0.8);

/** Of each cohort. The rest are never treated. */
function chancesAt(index: number): number[] {
  const odds = COHORTS.map(({ pull }) => Math.exp(pull * index) / 3);
  const total = odds.reduce((sum, each) => sum + each, 1);
  return odds.map((each) => each / total);
}

function createModel(parameters: Record<string, number>): Model {
  const { trend = 0, drift = 0, lateDrift = 0, effect = 0 } = parameters;
  const expected = (x1: number, x2: number, period: number, cohort?: Cohort, isOn = false) => {
    const index = indexOf(x1, x2);
    // In the last two years x1 matters more, so no one function of the covariates gives every trend.
    const path = index * period + (period >= 4 ? 0.5 * x1 : 0);
    const untreated = 10 + 0.2 * period + index + trend * path;
    if (!cohort) return untreated;
    const since = Math.max(0, period - cohort.start + 1);
    const gain = isOn ? effect * cohort.gain * (0.6 + 0.2 * since) : 0;
    return untreated + 1 + drift * period + lateDrift * since + gain;
  };
  return {
    shape: twoLevels,
    options: { unit: "unit", time: "time", population: "treated" },
    rows: 6000,
    *units(random) {
      for (let unit = 1; ; unit++) {
        const covariates = random.normals(4);
        const [x1 = 0, x2 = 0] = covariates;
        let lot = random.uniform();
        const chances = chancesAt(indexOf(x1, x2));
        const cohort = COHORTS.find((_, at) => {
          lot -= chances[at];
          return lot < 0;
        });
        const level = random.normal();
        let noise = random.normal();
        for (const period of PERIODS) {
          noise = 0.6 * noise + 0.8 * random.normal();
          const isOn = cohort !== undefined && period >= cohort.start;
          const outcome = expected(x1, x2, period, cohort, isOn) + level + noise;
          yield { covariates, treatment: Number(isOn), outcome, unit, time: FIRST_YEAR + period };
        }
      }
    },
    law(treatment, among) {
      if (among !== 1) {
        const message = 'A panel has a truth only for its treated periods. Leave out "population".';
        throw new BnnwError("invalid-option", message);
      }
      const points = normalNodes().flatMap((x1) => brokenNormalNodes([0]).map((x2) => [x1, x2]));
      const members = points.flatMap(([x1, x2]) =>
        chancesAt(indexOf(x1.z, x2.z)).flatMap((chance, at) =>
          PERIODS.slice(COHORTS[at].start).map((period) => ({
            weight: x1.weight * x2.weight * chance,
            mean: expected(x1.z, x2.z, period, COHORTS[at], treatment === 1),
            sd: Math.SQRT2,
          })),
        ),
      );
      return normalMixture(members);
    },
  };
}

const perYear = { min: -1, max: 1, default: 0 };

export const staggered: Design = {
  name: "staggered",
  title: "A panel with staggered adoption",
  description:
    "Units are seen in six years, and half of them start the treatment in 2017, 2018 or 2019. Those were on steeper trends, which x1 and a V in x2 explain. The effect grows with time, and is larger for those that start sooner.",
  treatmentType: "discrete",
  parameters: {
    trend: { ...perYear, description: "How strongly the covariates drive trends", default: 0.3 },
    drift: { ...perYear, description: "What treated units would gain each year anyway" },
    lateDrift: { ...perYear, description: "The same, but only from their first treated year" },
    effect: { description: "The size of the effect", min: -5, max: 5, default: 1 },
  },
  model: createModel,
};
