import type { Result } from "bnnw";
import { plotSurvival } from "bnnw/plot";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { plotEstimates } from "../charts/against-truth.js";
import { BLUE, type Drawing, GREY, ORANGE, type Size, truthLegend } from "../charts/chart.js";
import { type Diagram, node } from "../diagram.js";
import { type CensoringFindings, censoring as experiment } from "../experiments/censoring.js";
import { Chart, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

function diagram({ dropout }: { dropout: number }): Diagram {
  const drug = node("Drug", "question", 26, 58);
  const life = node("Months alive", "question", 276, 58);
  const sickness = node("Sickness", "adjusted", 151, 12);
  const leaving = node("Leaving", "bad", 120, 104);
  const recorded = node("Months recorded", "bad", 266, 104);
  const arrows = [
    ...[drug, life].map((to) => [sickness, to] as const),
    ...[life, leaving].map((from) => [from, recorded] as const),
  ];
  return { arrows: dropout > 1 ? [...arrows, [drug, leaving]] : arrows };
}

function Stage({ findings }: { findings: CensoringFindings }): VNode {
  const estimates = useMemo(() => {
    const rows = [
      { label: "The recorded times", effect: findings.asRecorded, colour: ORANGE },
      { label: "Only those who died", effect: findings.deathsOnly, colour: ORANGE },
      { label: "Allowing for censoring", effect: findings.corrected, colour: BLUE },
    ];
    return { truth: 0, across: "Effect on months alive, of the first 36", rows };
  }, [findings]);
  return (
    <div class="lesson-plots">
      <Chart
        title="Adjusted for sickness, and using…"
        legend={[truthLegend, { label: "95% interval", colour: GREY, mark: "line" }]}
        data={estimates}
        plot={plotEstimates}
      />
    </div>
  );
}

const plotCurves = (result: Result, { width }: Size): Drawing =>
  plotSurvival(result, { width, unadjusted: true, percent: true });

function Details({ findings: { result } }: { findings: CensoringFindings }): VNode {
  return (
    <>
      <Chart
        title="Survival curves"
        caption="The adjusted curves run together, though one arm empties faster. The dashed Kaplan–Meier curves allow for censoring but not for sickness, so they still differ."
        data={result}
        plot={plotCurves}
      />
      <Warnings result={result} />
    </>
  );
}

export const censoring = defineLesson({
  slug: "censoring",
  title: "Censoring",
  summary: "Does a new drug shorten life? A time that is only a lower bound.",
  story:
    "A new drug truly does nothing. Sicker patients get it more often, so you adjust for sickness. But those on it also leave the study sooner, and for a patient who leaves alive the table holds only the months until then. That is censoring.",
  diagram,
  experiment,
  Stage,
  explanation: [
    "A censored time is a lower bound. Averaging it as if it were a death cuts lives short, and cuts more in the arm that is followed less.",
    "Dropping the censored rows is no cure. An early death is more likely to be seen than a late one, so the deaths that remain are the early ones, and again more so in that arm.",
    "The cure is to let each patient count for as long as they were followed, and then to let like patients who stayed stand for them. No one is followed for ever, so the question must stop at a horizon: the restricted mean is the time alive within it.",
  ],
  Details,
  question:
    "Let both arms leave equally fast. Are the recorded times right then? Next, go back to 4× and try 5,000 patients.",
  answer:
    "With equal leaving and no effect, both arms are cut short alike, so the difference is near 0; a real effect would be shrunk. More patients only narrow the intervals around the wrong values. The correction has an assumption of its own, which no table can check: those who leave have the same prospects as like patients who stay.",
});
