import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { isUnbounded } from "../../../lib/description/instrument.js";
import { formatPercent } from "../../../lib/description/numbers.js";
import { meanEffect } from "../analyses.js";
import { plotEstimates } from "../charts/against-truth.js";
import { BLUE, GREY, ORANGE, truthLegend } from "../charts/chart.js";
import { type Diagram, node } from "../diagram.js";
import { formatEffect } from "../experiment.js";
import { instrument as experiment, type InstrumentFindings } from "../experiments/instrument.js";
import { Chart, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

function diagram({ strength, leak }: { strength: number; leak: number }): Diagram {
  const letter = node("Letter", "question", 34, 100);
  const plan = node("Plan", "question", 130, 54);
  const savings = node("Savings", "question", 290, 100);
  const keen = node("Thrift", "hidden", 240, 14);
  const arrows = [
    [plan, savings] as const,
    ...[plan, savings].map((to) => [keen, to] as const),
    strength > 0 && ([letter, plan] as const),
    leak > 0 && ([letter, savings] as const),
  ];
  return { arrows: arrows.filter((arrow) => arrow !== false) };
}

function Stage({ findings }: { findings: InstrumentFindings }): VNode {
  const estimates = useMemo(() => {
    const { truth, unadjusted, result } = findings;
    const effect = meanEffect(result);
    const rows = [
      { label: "Members against others", effect: meanEffect(unadjusted), colour: ORANGE },
      { label: "Letter against none", effect: (result.intentionToTreat ?? [])[0], colour: GREY },
      {
        label: `That over the share swayed${isUnbounded(effect) ? " (no limits)" : ""}`,
        effect,
        colour: BLUE,
      },
    ];
    return { truth, across: "Effect on savings", rows };
  }, [findings]);
  return (
    <div class="lesson-plots">
      <Chart
        title="Three comparisons"
        legend={[truthLegend, { label: "95% interval", colour: GREY, mark: "line" }]}
        data={estimates}
        plot={plotEstimates}
      />
    </div>
  );
}

function Details({ findings: { result } }: { findings: InstrumentFindings }): VNode {
  const [[first], [itself]] = [result.firstStage ?? [], result.intentionToTreat ?? []];
  return (
    <>
      <p class="prose">
        In this sample the letter changes savings by {formatEffect(itself.estimate)}, and the share
        who join by {formatPercent(first.estimate, 1)}. The one over the other is{" "}
        {formatEffect(meanEffect(result).estimate)}.
      </p>
      <Warnings result={result} />
    </>
  );
}

export const instrument = defineLesson({
  slug: "instrument",
  title: "An instrument",
  summary:
    "Does a pension plan raise savings? A lottery of letters gets round a cause that nobody recorded.",
  story:
    "Joining a pension plan truly adds 1 to a worker's savings. Thrifty workers join more and save more, and thrift is not in the table. But the firm sent a letter about the plan to half of its workers, chosen by lot. The letter is an instrument.",
  diagram,
  experiment,
  Stage,
  explanation: [
    "Workers with and without a letter are equally thrifty, so any gap in their savings comes from the letter. If it works only by making people join, the whole gap comes from the compliers. Dividing by their share gives the plan's effect on them. It says nothing of those who would join in any case, or never.",
    "A weak instrument divides by a number that may be zero. The estimate then swings wildly, and an honest interval grows until it has no limits. The F statistic measures strength, and under 10 is the usual sign of trouble.",
    "The division magnifies a flaw as well. If the letter also reminds people to save, that small effect is credited to the few compliers. No check can see this: you must argue it from what you know of the letter.",
  ],
  Details,
  question:
    "Lower the strength until the interval loses its limits. Do 8,000 workers bring them back? Then give the letter an effect of its own of 0.2, at strengths of 80% and 20%.",
  answer:
    "With 2,000 workers the limits go at about 4%. Four times the workers halve that, but at 0% no sample is enough. The letter's own effect adds 0.2 over the share swayed: 0.25 at 80%, and 1 at 20%. More workers only narrow the interval around that wrong value.",
});
