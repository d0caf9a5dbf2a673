import type { Result } from "bnnw";
import { simulate } from "bnnw/simulate";
import { isUnbounded, setText } from "../../../lib/description/instrument.js";
import { formatNumber, formatPercent } from "../../../lib/description/numbers.js";
import { analyse, covers, effectOf, meanEffect, type Sample } from "../analyses.js";
import { countControl } from "../controls.js";
import { defineExperiment, formatEffect, type Job } from "../experiment.js";

const EFFECT = 1;

/**
 * The keen save more, and sign up in any case. A letter sways the share `swayed` in the middle, and
 * adds `leak` to savings by itself.
 */
function drawWorkers(rows: number, seed: number, swayed: number, leak: number): Sample {
  // These columns are independent and standard normal.
  const { x3: keen, x4: lot, x5: luck } = simulate("adjustable", { rows, seed }).data;
  const reach = swayed && keen.map(Math.abs).sort()[Math.floor(swayed * rows)];
  const letter = lot.map((one) => Number(one > 0));
  const plan = keen.map((one, row) => Number(one > (letter[row] ? -reach : reach)));
  const savings = plan.map(
    (joined, row) => 5 + EFFECT * joined + keen[row] + leak * letter[row] + 0.5 * luck[row],
  );
  return {
    data: { Letter: letter, Plan: plan, Savings: savings },
    options: { treatment: "Plan", outcome: "Savings", covariates: [] },
  };
}

export interface InstrumentFindings {
  truth: number;
  /** Those who joined against those who did not. */
  unadjusted: Result;
  result: Result;
}

export const instrument = defineExperiment({
  controls: {
    strength: {
      label: "Strength of the letter",
      hint: "The share of workers who join only if they get it: the compliers.",
      initial: 40,
      min: 0,
      max: 80,
      step: 2,
      format: (percent: number) => formatPercent(percent / 100),
    },
    leak: {
      label: "Letter's own effect",
      hint: "What it adds to savings by another path, such as by reminding people to save.",
      initial: 0,
      min: 0,
      max: 0.5,
      step: 0.1,
    },
    rows: countControl("Workers", [500, 2000, 8000], 2000),
  },
  async run({ strength, leak, rows, seed }, job: Job<InstrumentFindings>) {
    const sample = drawWorkers(rows, seed, strength / 100, leak);
    const [unadjusted, result] = await Promise.all([
      analyse(sample, job, { method: "unadjusted" }),
      analyse(sample, job, { instrument: "Letter", randomized: true }),
    ]);
    job.show({ truth: EFFECT, unadjusted, result }, 1);
  },
  judge({ truth, unadjusted, result }) {
    const effect = meanEffect(result);
    const f = result.diagnostics.compliance?.f;
    const strength = typeof f === "number" ? ` (F = ${formatNumber(f, 10)})` : "";
    if (isUnbounded(effect)) {
      return {
        claimShows: false,
        text: `The letter is too weak${strength}: the data allow ${setText(effect)}, and the estimate of ${formatEffect(effect.estimate)} means little.`,
      };
    }
    const claimShows =
      Math.abs(effect.estimate - truth) < Math.abs(effectOf(unadjusted) - truth) / 3;
    const misses = effect.lower !== null && !covers(effect, truth);
    const opening = misses
      ? "The interval misses the truth. "
      : claimShows
        ? "The letter gets round the hidden cause. "
        : "";
    return {
      claimShows,
      text: `${opening}Comparing members with others gives ${formatEffect(effectOf(unadjusted))}, for a true ${formatEffect(truth)}. The instrument${strength} gives ${formatEffect(effect.estimate)}.`,
    };
  },
});
