import type { Result } from "bnnw";
import { plotBootstrap } from "bnnw/plot";
import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount } from "../../components/index.js";
import { analyse, type Compared, compare, meanEffect } from "../analyses.js";
import { type Estimates, plotEstimates } from "../charts/against-truth.js";
import { truthLegend } from "../charts/chart.js";
import { foldLegend, plotFolds } from "../charts/folds.js";
import {
  groupLegend,
  peopleOf,
  plotDensities,
  plotTilt,
  plotWeightsByCovariate,
} from "../charts/sample.js";
import { countControl, strengthControl } from "../controls.js";
import { Chart, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

interface Findings extends Compared {
  /** From the same folds and networks, without calibration. */
  network: Result;
}

const STEP_NAMES = ["Compare", "Split", "Weigh", "Calibrate", "Bootstrap"];

function stepsOf({ sample, network, result }: Findings): { text: string; chart: VNode }[] {
  const { folds, bootstrap } = result.settings;
  const rows = result.rows.used;
  const [before, after] = [peopleOf(sample, network), peopleOf(sample, result)];
  const dots = { legend: groupLegend };
  return [
    {
      text: "The treated are higher in x1, and x1 raises the outcome. So the raw difference between the groups overstates the effect.",
      chart: (
        <Chart title="x1 in each group" {...dots} data={peopleOf(sample)} plot={plotDensities} />
      ),
    },
    {
      text: `A flexible learner partly memorises the rows that it trains on. So the ${formatCount(rows)} rows are dealt into ${folds} folds of about ${formatCount(rows / folds)}. Each round trains a weight network and an outcome model without one fold, and applies them to that fold alone. This is cross-fitting.`,
      chart: <Chart title="The rounds" legend={foldLegend} data={folds} plot={plotFolds} />,
    },
    {
      text: "Every row now has a weight from a network that never saw it. The treated who are low in x1 count for more, as do the untreated who are high in it. The networks only approximate the right weights, so some confounding remains.",
      chart: (
        <Chart
          title="The network's weights"
          {...dots}
          data={before}
          plot={plotWeightsByCovariate}
        />
      ),
    },
    {
      text: `The outcome models say which differences between the groups matter. Calibration tilts the weights as little as it can, until each group's predicted outcomes average what they do in the whole sample. Here that takes ${result.diagnostics.calibration[0].constraints} equations. It removes bias, not chance, so in any one sample the estimate still falls to one side of the truth.`,
      chart: (
        <Chart
          title="How calibration moved each weight"
          {...dots}
          data={{ before, after }}
          plot={plotTilt}
        />
      ),
    },
    {
      text: `How much would the estimate move in another sample? ${formatCount(bootstrap)} times, a random half of the rows counts double and the rest not at all, and calibration and the fit are done again. Nothing is retrained. The middle 95% of the results is the interval.`,
      chart: <Chart title="The bootstrap's estimates" data={result} plot={plotBootstrap} />,
    },
  ];
}

function estimatesAt(step: number, { truth, unadjusted, network, result }: Findings): Estimates {
  const row = (label: string, from: Result, since: number, withInterval = false) => ({
    label,
    effect: meanEffect(from),
    shown: step >= since,
    withInterval,
  });
  return {
    truth,
    rows: [
      row("Unadjusted", unadjusted, 1),
      row("Network weights", network, 3),
      row("Calibrated", result, 4, step >= 5),
    ],
  };
}

function View({ findings, settings }: { findings: Findings; settings: { step: number } }): VNode {
  const { step } = settings;
  const { text, chart } = useMemo(() => stepsOf(findings), [findings])[step - 1];
  const estimates = useMemo(() => estimatesAt(step, findings), [step, findings]);
  return (
    <>
      <div class="stack tight prose" aria-live="polite">
        <h3>
          Step {step} of {STEP_NAMES.length}: {STEP_NAMES[step - 1]}
        </h3>
        <p>{text}</p>
      </div>
      {chart}
      <Chart
        title="The estimate so far"
        legend={[truthLegend]}
        data={estimates}
        plot={plotEstimates}
      />
      <Warnings result={findings.result} />
    </>
  );
}

export const steps = defineLesson({
  slug: "steps",
  title: "Cross-fitting and calibration",
  summary: "Follow one sample through the method, a step at a time.",
  introduction: [
    "BNNW has two safeguards. Cross-fitting keeps the learners from judging rows that they were trained on, and calibration repairs what the weight network gets wrong. Go through the five steps, and watch the estimate move.",
  ],
  controls: {
    step: {
      label: "Step",
      initial: 1,
      viewOnly: true,
      choices: STEP_NAMES.map((name, index) => ({
        value: index + 1,
        label: `${index + 1}. ${name}`,
      })),
    },
    strength: {
      ...strengthControl(1.5),
      min: 0.5,
      hint: "How strongly x1 and x2 decide who is treated.",
    },
    folds: countControl("Folds", [2, 5, 10], 5),
    rows: countControl("Rows", [200, 500, 2000], 500),
  },
  async run({ strength, folds, rows, seed }, { signal, show }) {
    const sample = simulate("adjustable", { rows, seed, parameters: { strength } });
    const [compared, network] = await Promise.all([
      compare(sample, signal, { folds }),
      analyse(sample, signal, { folds, method: "dnnw", bootstrap: 0 }),
    ]);
    show({ ...compared, network }, 1);
  },
  View,
  question:
    "Go to step 4. Choose 2 folds and 200 rows, so that each network learns from only 100, and draw new data a few times. Then choose 10 folds and 2,000 rows. When does calibration have more to do?",
  answer:
    "When the networks have little to learn from. Their weights then correct less, and calibration has to move them further. With more training rows the factors gather closer to 1, and the estimates of steps 3 and 4 draw together.",
});
