import type { Result } from "bnnw";
import { plotCohorts, plotEventStudy } from "bnnw/plot";
import type { VNode } from "preact";
import { pValueText } from "../../../lib/description/curve.js";
import { meanEffect } from "../analyses.js";
import type { Drawing, Size } from "../charts/chart.js";
import { node } from "../diagram.js";
import { formatEffect } from "../experiment.js";
import { parallelTrends as experiment, type Trends } from "../experiments/parallel-trends.js";
import { Chart, EffectScore, packagePlot, Score, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

const eventStudy = packagePlot(plotEventStudy);
const cohorts = (result: Result, { width }: Size): Drawing => plotCohorts(result, { width });

function Stage({ findings: { truth, result } }: { findings: Trends }): VNode {
  const pValue = result.preTrends?.pValue ?? null;
  return (
    <div class="lesson-plots">
      <Chart title="The event study" data={result} plot={eventStudy} />
      <div class="stats">
        <Score label="True effect" value={formatEffect(truth)} />
        <EffectScore label="Estimate" effect={meanEffect(result)} accent />
        {pValue !== null && <Score label="Test of earlier trends, p" value={pValueText(pValue)} />}
      </div>
    </div>
  );
}

export const parallelTrends = defineLesson({
  slug: "parallel-trends",
  title: "Before and after: parallel trends",
  summary: "Does a railway station bring jobs? What earlier years can show, and what they cannot.",
  story:
    "Half of these towns get a station, in 2017, 2018 or 2019. They had more jobs to begin with, so we compare changes: theirs, against those of towns without one. That is right only under parallel trends.",
  diagram({ drift, boom }) {
    const station = node("Station", "question", 55, 100);
    const jobs = node("Jobs", "question", 275, 100);
    const size = node("Lasting traits", "adjusted", 90, 16);
    const growth = node("Own growth", "hidden", 240, 16);
    const causes = drift === 0 && boom === 0 ? [size] : [size, growth];
    const arrows = causes.flatMap((cause) => [station, jobs].map((to) => [cause, to] as const));
    return { arrows: [[station, jobs], ...arrows] };
  },
  experiment,
  Stage,
  explanation: [
    "Taking each town's change since the year before its station removes all that is lasting about it, whether or not the table records it. Taking off the other towns' change removes what happened everywhere. What is left is the effect, plus any growth that the treated towns would have had anyway.",
    "The event study does the same for earlier years, when there was no station and the answer should be zero. A slope there shows that the towns were already moving apart. Jobs are in thousands.",
  ],
  Details: ({ findings: { result } }) => (
    <>
      <Warnings result={result} />
      <Chart title="Each cohort beside its comparison" data={result} plot={cohorts} />
    </>
  ),
  question:
    "Set the faster growth to 0 and the boom to 0.30. Then go back to faster growth of 0.15 with 100 towns, and draw new data a few times. Does a passed test mean that the estimate is right?",
  answer:
    "No. A boom that starts with the station leaves the earlier years flat, and looks exactly like an effect. And with few towns the test mostly misses a drift that is large enough to matter. Parallel trends is an assumption about what would have happened: argue for it from how the treated were chosen, and report how large a departure would undo the finding.",
});
