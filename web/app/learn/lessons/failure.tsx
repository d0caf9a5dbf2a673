import { plotOverlap } from "bnnw/plot";
import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { formatPercent, Notice } from "../../components/index.js";
import { type Compared, compare, covers, meanEffect } from "../analyses.js";
import { countControl } from "../controls.js";
import { BalanceChart, Chart, Comparison, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

interface Findings extends Compared {
  assumptionsHold: boolean;
}

function explainMiss({ result, assumptionsHold }: Findings): string {
  if (assumptionsHold) return "Both assumptions hold. One 95% interval in twenty misses by chance.";
  return result.warnings.length > 0
    ? "With real data, the diagnostics below would be your only sign of trouble."
    : "The estimator gives no warning. With real data, you would not know.";
}

function Verdict(findings: Findings): VNode {
  const { truth, result } = findings;
  if (covers(meanEffect(result), truth)) {
    return (
      <Notice title="In this sample, the interval holds the truth">
        Only a simulation can tell you that.
      </Notice>
    );
  }
  return (
    <Notice tone="warning" title="The interval misses the truth">
      {explainMiss(findings)}
    </Notice>
  );
}

function View({ findings }: { findings: Findings }): VNode {
  const { result } = findings;
  return (
    <>
      <Comparison {...findings} />
      <div class="stack tight">
        <Verdict {...findings} />
        <Warnings result={result} />
      </div>
      <BalanceChart
        result={result}
        caption="Balance can only be checked on what was recorded. A hidden confounder has no row here."
      />
      <Chart
        title="Overlap"
        caption="Bars at the far right with nothing opposite are treated people who have no one to be compared with."
        data={result}
        plot={plotOverlap}
      />
    </>
  );
}

export const failure = defineLesson({
  slug: "failure",
  title: "When it fails",
  summary: "Break the two assumptions, and see which failure the diagnostics can detect.",
  introduction: [
    "Every estimate rests on two assumptions. No hidden confounder: whatever drives both the treatment and the outcome is among the covariates. Overlap: every kind of person has some chance of each treatment.",
    "No method that adjusts for covariates survives the loss of either. Break them one at a time.",
  ],
  controls: {
    hidden: {
      label: "Hidden confounder",
      hint: "How strongly something unrecorded drives both treatment and outcome.",
      initial: 1,
      min: 0,
      max: 2,
      step: 0.25,
    },
    always: {
      label: "Always treated",
      hint: "The share of people, those highest in x1, who never go untreated.",
      initial: 0,
      min: 0,
      max: 60,
      step: 10,
      format: (percent: number) => formatPercent(percent / 100),
    },
    rows: countControl("Rows", [500, 1000, 5000], 1000),
  },
  async run({ hidden, always, rows, seed }, { signal, show }) {
    const parameters = { hidden, overlap: 1 - always / 100 };
    const compared = await compare(simulate("adjustable", { rows, seed, parameters }), signal);
    show({ ...compared, assumptionsHold: hidden === 0 && always === 0 }, 1);
  },
  View,
  question:
    "With the hidden confounder at 1, go to 5,000 rows. Does more data help? Then set it to 0, and let 40% always be treated. Which of the two failures could you have noticed without knowing the truth?",
  answer:
    "More data only narrows the interval around the wrong value, and the balance looks fine throughout. Only knowing how treatment was really decided can rule out a hidden confounder. Lost overlap does show: in the plot, and in a warning once it is severe. The remedy is to ask about the people who could have had either treatment.",
});
