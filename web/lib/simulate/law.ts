import type { HorizonEstimand } from "../description/estimands.js";
import { findRoot, normalCdf, normalShortfall } from "./math.js";

/** The distribution of a potential outcome, with a method for each estimand. */
export interface Law {
  mean(): number;
  distribution(threshold: number): number;
  quantile(level: number): number;
  expectile(level: number): number;
}

/** The same for a time to an event. */
export type EventLaw = Record<HorizonEstimand | "quantile", (at: number) => number>;

/** A family of continuous distributions. */
export interface Family<Member> {
  mean(member: Member): number;
  cdf(member: Member, y: number): number;
  /** E max(y − Y, 0). */
  shortfall(member: Member, y: number): number;
}

/** A mixture of members of one family. The weights need not sum to 1. */
export function mixture<Member extends { weight: number }>(
  family: Family<Member>,
  members: readonly Member[],
): Law {
  const total = members.reduce((sum, { weight }) => sum + weight, 0);
  const average = (value: (member: Member) => number) =>
    members.reduce((sum, member) => sum + member.weight * value(member), 0) / total;
  const mean = average(family.mean);
  const distribution = (y: number) => average((member) => family.cdf(member, y));
  return {
    mean: () => mean,
    distribution,
    quantile: (level) => findRoot((y) => distribution(y) - level, mean),
    expectile: (level) =>
      findRoot((y) => {
        const below = average((member) => family.shortfall(member, y));
        const above = below + mean - y;
        return (1 - level) * below - level * above;
      }, mean),
  };
}

export interface Normal {
  weight: number;
  mean: number;
  sd: number;
}

const normalFamily: Family<Normal> = {
  mean: ({ mean }) => mean,
  cdf: ({ mean, sd }, y) => normalCdf((y - mean) / sd),
  shortfall: ({ mean, sd }, y) => sd * normalShortfall((y - mean) / sd),
};

export function normalMixture(members: readonly Normal[]): Law {
  return mixture(normalFamily, members);
}

/** The law of 1(Y > 0). */
export function exceedsZero(latent: Law): Law {
  const chance = 1 - latent.distribution(0);
  return {
    mean: () => chance,
    distribution: (threshold) => (threshold < 0 ? 0 : threshold < 1 ? 1 - chance : 1),
    quantile: (level) => (level <= 1 - chance ? 0 : 1),
    expectile: (level) => (level * chance) / (level * chance + (1 - level) * (1 - chance)),
  };
}
