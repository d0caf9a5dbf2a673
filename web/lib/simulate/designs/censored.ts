// Times to an event in months, some of them censored. One index of how sick a row is drives the
// treatment and every hazard, so the truths are integrals in one dimension.
import { type Design, independent, type Model, membership, twoLevels } from "../design.js";
import type { EventLaw } from "../law.js";
import { findRoot, logistic } from "../math.js";
import { normalNodes } from "../quadrature.js";
import type { DesignName } from "../types.js";

interface Hazards {
  /** The event's cumulative hazard is (rate × time) to the power `shape`. */
  rate(treatment: number, sickness: number): number;
  shape?(treatment: number): number;
  /** Constant over time, as the next is. */
  competing?(treatment: number, sickness: number): number;
  dropout(treatment: number, sickness: number, covariates: number[]): number;
}

const STUDY_END = 60;
const HORIZON = 24;

/** Standard normal, for standard normal covariates. */
const sicknessOf = ([x1, x2, x3]: number[]): number => (2 * x1 + 2 * x2 + x3) / 3;
const propensity = (sickness: number): number => logistic(0.7 * sickness);
/** Its logarithm bends, so no proportional-hazards line is right. */
const frailty = (sickness: number): number => Math.exp(0.6 * sickness + 0.1 * sickness ** 2 - 0.1);

function eventLaw(hazards: Hazards, treatment: number, among: number | null): EventLaw {
  const shape = hazards.shape?.(treatment) ?? 1;
  const members = normalNodes(0.4).map(({ z, weight }) => ({
    weight: weight * membership(among, propensity(z)),
    rate: hazards.rate(treatment, z),
    competing: hazards.competing?.(treatment, z) ?? 0,
  }));
  const total = members.reduce((sum, { weight }) => sum + weight, 0);
  const free = (time: number, times = (_competing: number) => 1): number =>
    members.reduce(
      (sum, { weight, rate, competing }) =>
        sum + weight * times(competing) * Math.exp(-((rate * time) ** shape) - competing * time),
      0,
    ) / total;
  /** By midpoints in the root of time, since a curve may start steeply. */
  const area = (height: (time: number) => number, end: number): number => {
    const steps = 80;
    let sum = 0;
    for (let k = 0.5; k < steps; k++) sum += height(end * (k / steps) ** 2) * k;
    return (2 * end * sum) / steps ** 2;
  };
  return {
    survival: free,
    "restricted-mean": (horizon) => area(free, horizon),
    incidence: (time) => 1 - free(time) - area((at) => free(at, (rate) => rate), time),
    quantile: (level) => Math.exp(findRoot((log) => 1 - free(Math.exp(log)) - level, 3)),
  };
}

function censoredModel(hazards: Hazards): Model {
  return {
    shape: twoLevels,
    options: { status: "status", ...(hazards.competing && { event: 1 }), horizons: [HORIZON] },
    units: independent((random) => {
      const covariates = random.normals(6);
      const sickness = sicknessOf(covariates);
      const treatment = random.bernoulli(propensity(sickness));
      const [first, second, third] = [0, 1, 2].map(() => -Math.log(random.uniform()));
      // In the order of the status's values.
      const ends = [
        Math.min(STUDY_END, first / hazards.dropout(treatment, sickness, covariates)),
        second ** (1 / (hazards.shape?.(treatment) ?? 1)) / hazards.rate(treatment, sickness),
        third / (hazards.competing?.(treatment, sickness) ?? 0),
      ];
      const outcome = Math.min(...ends);
      return { covariates, treatment, outcome, status: ends.indexOf(outcome) };
    }),
    law: (treatment, among) => eventLaw(hazards, treatment, among),
  };
}

const design = (
  name: DesignName,
  title: string,
  description: string,
  model: Design["model"],
): Design => ({
  name,
  title,
  description,
  treatmentType: "discrete",
  model,
});

/** The sick leave early, and more so under treatment. */
const informative: Hazards["dropout"] = (treatment, sickness, covariates) =>
  0.018 * Math.exp(0.3 * treatment + (0.3 + 0.3 * treatment) * sickness + 0.3 * covariates[3]);

export const censoredDesigns: Design[] = [
  design(
    "censored",
    "Time to an event",
    "The sick are treated more often, and leave the study sooner. Treatment cuts the hazard by a third, which the raw curves hide.",
    censoredModel({
      rate: (treatment, sickness) => 0.03 * frailty(sickness) * (1 - treatment / 3),
      dropout: informative,
    }),
  ),
  design(
    "crossing-hazards",
    "Early harm, late gain",
    "Treatment raises the hazard at first and lowers it later, as surgery may, so the curves cross.",
    censoredModel({
      rate: (treatment, sickness) => (treatment ? 0.02 : 0.035) * frailty(sickness),
      shape: (treatment) => (treatment ? 0.7 : 1.5),
      dropout: informative,
    }),
  ),
  design(
    "competing-risks",
    "Competing events",
    "Treatment lowers the hazard of the event, status 1, and raises that of another, status 2, which rules it out.",
    censoredModel({
      rate: (treatment, sickness) => 0.025 * frailty(sickness) * (1 - 0.4 * treatment),
      competing: (treatment, sickness) => 0.01 * Math.exp(0.4 * treatment - 0.3 * sickness),
      dropout: informative,
    }),
  ),
  {
    ...design(
      "short-follow-up",
      "Shorter follow-up, no effect",
      "Treatment does nothing, but the treated are followed for less time, so their recorded times are shorter.",
      ({ dropout }) =>
        censoredModel({
          rate: (_, sickness) => 0.03 * frailty(sickness),
          dropout: (treatment) => 0.01 * (treatment ? dropout : 1),
        }),
    ),
    parameters: {
      dropout: {
        description: "How many times as fast the treated leave the study.",
        min: 1,
        max: 8,
        default: 4,
      },
    },
  },
];
