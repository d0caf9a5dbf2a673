import type { EffectRow, Result } from "bnnw";
import { simulate } from "bnnw/simulate";
import { analyse, meanEffect } from "../analyses.js";
import { countControl } from "../controls.js";
import { defineExperiment, formatEffect, type Job } from "../experiment.js";

const HORIZON = 36;

export interface CensoringFindings {
  /** Effects on the months alive within the horizon. The true one is 0. */
  asRecorded: EffectRow;
  deathsOnly: EffectRow;
  corrected: EffectRow;
  result: Result;
}

export const censoring = defineExperiment({
  controls: {
    dropout: {
      label: "Leaving early",
      hint: "How many times as fast those on the new drug leave the study.",
      initial: 4,
      min: 1,
      max: 6,
      step: 0.5,
      format: (times: number) => `${times}×`,
    },
    rows: countControl("Patients", [500, 2000, 5000], 2000),
  },
  async run({ dropout, rows, seed }, job: Job<CensoringFindings>) {
    const { data } = simulate("short-follow-up", { rows, seed, parameters: { dropout } });
    const { treatment, outcome, status, x1, x2, x3 } = data;
    const table = { Drug: treatment, Months: outcome, Died: status, x1, x2, x3 };
    const options = { treatment: "Drug", outcome: "Months", covariates: ["x1", "x2", "x3"] };
    const within = outcome.map((months) => Math.min(months, HORIZON));
    const capped = { data: { ...table, Months: within }, options };
    const [asRecorded, deathsOnly, result] = await Promise.all([
      analyse(capped, job),
      analyse(capped, job, { where: { Died: 1 } }),
      analyse({ data: table, options }, job, { status: "Died", horizons: [HORIZON] }),
    ]);
    const [corrected] = result.effects.filter(({ estimand }) => estimand === "restricted-mean");
    const [first, second] = [asRecorded, deathsOnly].map(meanEffect);
    job.show({ asRecorded: first, deathsOnly: second, corrected, result }, 1);
  },
  judge({ asRecorded, deathsOnly, corrected }) {
    const estimates = [asRecorded, deathsOnly, corrected].map(({ estimate }) => estimate);
    // Both must show a loss of over two standard errors, and be further off than the correction.
    const claimShows =
      Math.max(estimates[0], estimates[1]) < -Math.max(1.5, Math.abs(estimates[2]));
    const [recorded, deaths, right] = estimates.map(formatEffect);
    const opening = claimShows ? "A drug that does nothing seems to shorten life. " : "";
    return {
      claimShows,
      text: `${opening}The recorded times give ${recorded} months, and the deaths alone ${deaths}. Allowing for censoring gives ${right}, for a true 0.`,
    };
  },
});
