import type { Result } from "bnnw";
import { simulate } from "bnnw/simulate";
import { pText } from "../../../lib/description/curve.js";
import { analyse, covers, effectOf, meanEffect, trueEffect } from "../analyses.js";
import { countControl } from "../controls.js";
import { defineExperiment, formatEffect, type Job } from "../experiment.js";

const YEARS = 6;

export interface Trends {
  truth: number;
  result: Result;
}

const perYear = { min: -0.5, max: 0.5, step: 0.05, format: formatEffect };

export const parallelTrends = defineExperiment({
  controls: {
    drift: {
      ...perYear,
      label: "Faster growth all along",
      hint: "What the towns that get a station would gain each year anyway.",
      initial: 0.3,
    },
    boom: {
      ...perYear,
      label: "A boom that starts with it",
      hint: "The same, but only from the year in which the station opens.",
      initial: 0,
    },
    towns: countControl("Towns", [100, 300, 1000, 3000], 1000),
  },
  async run({ drift, boom, towns, seed }, job: Job<Trends>) {
    const parameters = { trend: 0, drift, lateDrift: boom };
    const sample = simulate("staggered", { rows: YEARS * towns, seed, parameters });
    const { treatment, outcome, unit, time } = sample.data;
    const data = { Station: treatment, Jobs: outcome, Town: unit, year: time };
    const options = { treatment: "Station", outcome: "Jobs", unit: "Town", time: "year" };
    const result = await analyse({ data, options: { ...options, covariates: [] } }, job);
    job.show({ truth: trueEffect(sample), result }, 1);
  },
  judge({ truth, result }) {
    const pValue = result.preTrends?.pValue ?? null;
    const isCaught = result.warnings.some(({ code }) => code === "pre-trends");
    const isWrong = pValue !== null && !covers(meanEffect(result), truth);
    const opening = isWrong
      ? isCaught
        ? "The estimate is wrong, and the earlier years give it away. "
        : "The estimate is wrong, and the test has not noticed. "
      : "";
    const test = pValue === null ? "" : ` The test of earlier trends gives ${pText(pValue)}.`;
    return {
      claimShows: isWrong && isCaught,
      text: `${opening}The estimate is ${formatEffect(effectOf(result))}, and the true effect ${formatEffect(truth)}.${test}`,
    };
  },
});
