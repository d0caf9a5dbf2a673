import { plotOverlap, plotSensitivity } from "bnnw/plot";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { sensitivityText, shareText } from "../../../lib/description/sensitivity.js";
import { covers, meanEffect } from "../analyses.js";
import { plotEstimates } from "../charts/against-truth.js";
import type { LegendItem } from "../charts/chart.js";
import { BLUE, GREEN, ORANGE, type Size, truthLegend } from "../charts/chart.js";
import { type Diagram, node } from "../diagram.js";
import { failure as experiment, type FailureFindings } from "../experiments/failure.js";
import { BalanceChart, Chart, packagePlot, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

const plotChances = packagePlot(plotOverlap);

type Bounded = NonNullable<FailureFindings["bounded"]>;

const plotStrengths = ({ result, strength }: Bounded, { width }: Size): SVGSVGElement =>
  plotSensitivity(result, { width, confounder: { ...strength, label: "Motivation" } });

const boundsLegend: LegendItem = { label: "Bounds", colour: GREEN, mark: "area" };

function diagram({ hidden }: { hidden: number }): Diagram {
  const surgery = node("Surgery", "question", 45, 58);
  const mobility = node("Mobility", "question", 285, 58);
  const causes = [node("Fitness, income", "adjusted", 165, 13)];
  if (hidden > 0) causes.push(node("Motivation", "hidden", 165, 103));
  const arrows = causes.flatMap((cause) => [surgery, mobility].map((to) => [cause, to] as const));
  return { arrows: [[surgery, mobility], ...arrows] };
}

function Stage({ findings }: { findings: FailureFindings }): VNode {
  const { truth, studies, bounded } = findings;
  const estimates = useMemo(() => {
    const rows = studies.map(({ label, result }) => ({
      label: result.warnings.length > 0 ? `${label} (warned)` : label,
      effect: meanEffect(result),
      colour: covers(meanEffect(result), truth) ? BLUE : ORANGE,
      bounds: result === bounded?.result ? bounded.bounds : undefined,
    }));
    return { truth, across: "Effect on mobility", rows };
  }, [findings]);
  const shown = studies.find(({ lacksOverlap }) => lacksOverlap) ?? studies[studies.length - 1];
  return (
    <div class="lesson-plots">
      <Chart
        title="95% intervals"
        legend={[
          truthLegend,
          { label: "Misses", colour: ORANGE, mark: "dot" },
          ...(bounded ? [boundsLegend] : []),
        ]}
        data={estimates}
        plot={plotEstimates}
      />
      <Chart title={`${shown.label}: the propensities`} data={shown.result} plot={plotChances} />
    </div>
  );
}

function Details({ findings: { studies, bounded } }: { findings: FailureFindings }): VNode {
  const shown = studies.find(({ hides }) => hides) ?? studies[studies.length - 1];
  return (
    <>
      <div class="columns wide">
        {bounded && (
          <Chart
            title="What it would take"
            caption={`${sensitivityText(bounded.result)} Motivation truly has ${shareText(bounded.strength.outcomeShare)} of mobility and ${shareText(bounded.strength.treatmentShare)} of surgery. A real study does not know that, and has to argue for a strength.`}
            data={bounded}
            plot={plotStrengths}
          />
        )}
        <BalanceChart
          result={shown.result}
          caption={`${shown.label}. Balance can only be checked on what was recorded: a hidden confounder has no row here.`}
        />
      </div>
      <div class="stack tight">
        {studies.map(({ label, result }) => (
          <Warnings key={label} result={result} about={label.toLowerCase()} />
        ))}
      </div>
    </>
  );
}

export const failure = defineLesson({
  slug: "failure",
  title: "When it fails",
  summary: "Does knee surgery help? Break two assumptions, and see which failure can be detected.",
  story:
    "Knee surgery truly adds 1 point of mobility. The study can go wrong in two ways. Motivated patients seek surgery and recover better, and no one records it: a hidden confounder. Or the fittest always have surgery, so overlap is lost. Only one of these leaves a trace in the data.",
  diagram,
  experiment,
  Stage,
  explanation: [
    "Every estimate rests on two assumptions. Whatever drives both the treatment and the outcome is among the covariates, and every kind of patient has some chance of each treatment. No method that adjusts for covariates survives the loss of either.",
    "In the plot of propensities, bars at the far right with nothing opposite are patients who had surgery and have no one to be compared with. Here they are the ones who gain least, and nothing in the data shows that. With nothing broken, one interval in twenty still misses by chance.",
    "A hidden confounder cannot be detected, but its harm can be bounded. The green bar holds every effect that a confounder as strong as motivation allows. It reaches the truth and goes beyond, because it allows for the most harmful confounder of that strength, pulling either way.",
  ],
  Details,
  question:
    "Go to 5,000 patients. Does more data help with either failure, or narrow the bounds? Then let only 10% always be treated. Which of the two failures could you have noticed without knowing the truth?",
  answer:
    "More data only narrows the intervals around the wrong values. With motivation hidden the balance looks fine throughout, and the bounds stay as wide: they follow its strength, not the size of the study. Only knowing how treatment was really decided can rule out a hidden confounder. Lost overlap does show: in the plot, and in a warning. The remedy is to ask about the patients who could have had either treatment.",
});
